// Tells which sampled records a query reads, by running its own conditions on them.

import type { Batch } from "../../runtime/core/batch.ts";
import { conjunctsOf, hasAssertion, predicatesOf } from "../functions/conditions.ts";
import { isTrue } from "../generate/expressions/conditions.ts";
import { declareForRow } from "../generate/expressions/loop.ts";
import { newRow } from "../generate/expressions/new-row.ts";
import { RecordLoop } from "../generate/records/record-loop.ts";
import type { Column, Expr } from "../ir/expr.ts";
import type { Relation, Scan } from "../ir/relation.ts";
import { columnsIn, exprsOf, nodesIn, partsOf, provides } from "../ir/walk.ts";
import { data } from "../js/code.ts";
import { Module } from "../js/module.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import { batchOf, evaluate } from "./evaluate.ts";

/** The conditions that a statement puts on the records of one scan. */
export class ScanFilter {
  private readonly scan: Scan;
  private readonly nodes: readonly Relation[];
  /** The terms that read nothing but the scan's own record. */
  private readonly terms: readonly Expr[];
  private readonly needs = { scratchLength: 0, keepsStored: false, usesNumbers: false };
  private tests?: ((records: Batch) => boolean)[];

  constructor(scan: Scan, statement: Relation) {
    this.scan = scan;
    this.nodes = allNodes(statement);
    const conditions = this.nodes.filter(({ kind }) => kind === "filter" || kind === "join");
    const terms = conditions.flatMap(exprsOf).flatMap((condition) => conjunctsOf(condition));
    this.terms = terms.filter((term) => this.canRun(term));
  }

  /** Whether a record gets past the conditions, or stops the job in one of them. */
  passes(record: SampledRecord): boolean {
    const { length } = record.bytes;
    const tests = (this.tests ??= this.compile());
    const room = Math.max(length, this.needs.scratchLength, this.scan.source.layout.length);
    const records = batchOf(record.bytes, 2 * room);
    Object.assign(records, { scratch: room, firstRecord: record.number });
    return tests.every((test) => {
      let isInvalid = false;
      records.invalid = () => ((isInvalid = true), NaN);
      return test(records) || isInvalid;
    });
  }

  /** Whether a condition that `passes` cannot run, such as that of a CASE, reads one of these. */
  mayTest(columns: readonly Column[]): boolean {
    const derived = new Set(columns);
    const reads = (expr: Expr) => columnsIn(expr).some((column) => derived.has(column));
    // The second round reaches the readers of a shared table.
    for (const node of [...this.nodes.toReversed(), ...this.nodes.toReversed()]) {
      if (node.kind !== "project" && node.kind !== "union" && node.kind !== "reread") continue;
      for (const [column, value] of node.columns) {
        if ([value].flat().some(reads)) derived.add(column);
      }
    }
    const run = new Set(this.terms.flatMap(predicatesOf));
    const isUntried = (part: Expr) =>
      part.type.kind === "boolean" && predicatesOf(part).some((one) => !run.has(one) && reads(one));
    const { fromKey, toKey } = this.scan;
    const bounds = [fromKey, toKey].flatMap((bound) => bound?.key ?? []);
    const groups = this.nodes.flatMap((node) => (node.kind === "aggregate" ? node.keys : []));
    const parts = partsOf(this.nodes.flatMap(exprsOf));
    return (
      [...bounds, ...groups].some(reads) ||
      parts.some((part) => isUntried(part) || (part.kind === "subquery" && reads(part)))
    );
  }

  private canRun(term: Expr): boolean {
    const isOutside = (part: Expr) =>
      part.kind === "subquery" ||
      part.kind === "parameter" ||
      (part.kind === "call" && part.function === "TODAY") ||
      (part.kind === "column" && this.scan.places?.get(part) === "FILE_NAME");
    const isOwn = columnsIn(term).length > 0 && provides(this.scan, term);
    return isOwn && !hasAssertion(term) && !partsOf([term]).some(isOutside);
  }

  private compile(): ((records: Batch) => boolean)[] {
    const module = new Module();
    const used = [...this.scan.columns.keys()];
    const scan = { ...this.scan, id: 0, used, settled: [], seeks: false };
    const names = this.terms.map((term) => {
      const row = newRow(module, () => new RecordLoop(scan, this.needs)).fork("ignore");
      return declareForRow(row, "passes", "Tests a record.", isTrue(term, row)).name;
    });
    return evaluate(data(names), module) as ((records: Batch) => boolean)[];
  }
}

/** A relation's nodes, and those of its subqueries. */
function allNodes(relation: Relation): Relation[] {
  const nodes = nodesIn(relation);
  const inner = partsOf(nodes.flatMap(exprsOf)).flatMap((part) =>
    part.kind === "subquery" ? allNodes(part.relation) : [],
  );
  return [...nodes, ...inner];
}
