// Tells which sampled records a query reads, by running its own conditions on them.

import { conjunctsOf, hasAssertion, predicatesOf } from "../functions/conditions.ts";
import { isTrue } from "../generate/expressions/conditions.ts";
import type { Column, Expr } from "../ir/expr.ts";
import type { Relation, Scan } from "../ir/relation.ts";
import { columnsIn, exprsOf, memoized, nodesIn, partsOf, provides } from "../ir/walk.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import { recordFunction } from "./evaluate.ts";
import { holdsOrFails, MapSelection } from "./map-selection.ts";

/** The conditions that a statement puts on the records of one scan. */
export class ScanFilter {
  readonly selection: MapSelection;
  private readonly scan: Scan;
  private readonly statement: Relation;
  private found?: { readonly nodes: readonly Relation[]; readonly terms: readonly Expr[] };
  private readonly testOf = memoized((term: Expr) =>
    recordFunction<boolean>(this.scan, (row) => isTrue(term, row)),
  );

  constructor(scan: Scan, statement: Relation) {
    this.selection = new MapSelection(scan);
    this.scan = scan;
    this.statement = statement;
  }

  /** Whether a record gets past the conditions, or stops the job in one of them. */
  passes(record: SampledRecord): boolean {
    const { selection } = this;
    const { type } = this.scan.source;
    if (!selection.describes(record) || (type && selection.typeOf(record) !== type)) return false;
    return this.parts().terms.every((term) => holdsOrFails(this.testOf(term), record));
  }

  /** Whether a condition that `passes` cannot run, such as that of a CASE, reads one of these. */
  mayTest(columns: readonly Column[]): boolean {
    const { nodes, terms } = this.parts();
    const derived = new Set(columns);
    const reads = (expr: Expr) => columnsIn(expr).some((column) => derived.has(column));
    // The second round reaches the readers of a shared table.
    for (const node of [...nodes.toReversed(), ...nodes.toReversed()]) {
      if (node.kind !== "project" && node.kind !== "union" && node.kind !== "reread") continue;
      for (const [column, value] of node.columns) {
        if ([value].flat().some(reads)) derived.add(column);
      }
    }
    const run = new Set(terms.flatMap(predicatesOf));
    const isUntried = (part: Expr) =>
      part.type.kind === "boolean" && predicatesOf(part).some((one) => !run.has(one) && reads(one));
    const { fromKey, toKey } = this.scan;
    const bounds = [fromKey, toKey].flatMap((bound) => bound?.key ?? []);
    const groups = nodes.flatMap((node) => (node.kind === "aggregate" ? node.keys : []));
    const parts = partsOf(nodes.flatMap(exprsOf));
    return (
      [...bounds, ...groups].some(reads) ||
      parts.some((part) => isUntried(part) || (part.kind === "subquery" && reads(part)))
    );
  }

  /** All the statement's nodes, and the terms in them that read nothing but the scan's record. */
  private parts() {
    if (!this.found) {
      const nodes = allNodes(this.statement);
      const conditions = nodes.filter(({ kind }) => kind === "filter" || kind === "join");
      const terms = conditions.flatMap(exprsOf).flatMap((condition) => conjunctsOf(condition));
      this.found = { nodes, terms: terms.filter((term) => this.canRun(term)) };
    }
    return this.found;
  }

  private canRun(term: Expr): boolean {
    const { columns, places } = this.scan;
    const isOutside = (part: Expr) => {
      if (part.kind === "call") return part.function === "TODAY";
      if (part.kind !== "column") return part.kind !== "literal";
      const place = places?.get(part);
      return (
        (place ?? columns.get(part))?.ancestor !== undefined || place?.function === "FILE_NAME"
      );
    };
    const isOwn = columnsIn(term).length > 0 && provides(this.scan, term);
    return isOwn && !hasAssertion(term) && !partsOf([term]).some(isOutside);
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
