import { isCall } from "../functions/table.ts";
import type { Column } from "../ir/expr.ts";
import type { Output } from "../ir/output.ts";
import type { Statement } from "../ir/program.ts";
import type { Filter, Join, Relation, Scan } from "../ir/relation.ts";
import { needsTranslation } from "../ir/types.ts";
import { columnsIn, inputsOf, provides } from "../ir/walk.ts";
import { joinKeys, promisesOrder } from "./joins.ts";
import {
  sinkReads,
  type Breaker,
  type JoinOperator,
  type Pipeline,
  type Plan,
  type RowForm,
  type ScanOperator,
} from "./physical.ts";
import { applyRules } from "./rules/index.ts";

/** Applies the rules to a statement, and divides its tree into pipelines. */
export function planStatement(statement: Statement, reads = rowFormOf(statement.output)): Plan {
  const steps = applyRules(statement.relation);
  const { relation } = steps[steps.length - 1];
  const payload = reads === "columns" || reads === "stored" ? statement.columns : [];
  const builder = new PipelineBuilder();
  // A limit at the top needs no pipeline of its own: the output just stops.
  const [input, limit] = relation.kind === "limit" ? [relation.input, relation.count] : [relation];
  builder.add(
    input,
    { kind: "output", limit },
    payload.map(({ value }) => value),
  );
  return { statement, pipelines: builder.pipelines, reads };
}

function rowFormOf({ kind }: Output): RowForm {
  return kind === "records"
    ? "stored"
    : kind === "dump"
      ? "record"
      : kind === "copy"
        ? "framed"
        : "columns";
}

class PipelineBuilder {
  readonly pipelines: Pipeline[] = [];
  private scanCount = 0;

  /** Adds the pipeline that takes a relation's rows to a sink, after those below it. Gives its index. */
  add(relation: Relation, sink: Pipeline["sink"], wanted: readonly Column[], side = 0): number {
    const payload = [...new Set(wanted)].filter((column) => provides(relation, column));
    const filters: Filter[] = [];
    for (; relation.kind === "filter"; relation = relation.input) filters.unshift(relation);
    const reads = [...payload, ...sinkReads(sink, side), ...filters.map((one) => one.condition)];
    const needed = [...new Set(reads.flatMap(columnsIn))];
    const source =
      relation.kind === "scan"
        ? this.scan(relation, needed, filters)
        : this.breaker(relation, needed);
    return this.pipelines.push({ source, filters, sink, payload }) - 1;
  }

  private scan(scan: Scan, needed: readonly Column[], filters: readonly Filter[]): ScanOperator {
    const { source, fromKey, toKey } = scan;
    const keys = [fromKey, toKey].flatMap((bound) => (bound ? columnsIn(bound.key) : []));
    const checksOrder = filters.some(({ condition }) => isCall(condition, "ASCENDING"));
    return {
      ...scan,
      id: this.scanCount++,
      used: [...new Set([...keys, ...needed])],
      seeks: source.attributes.recfm === "FB" && !!fromKey?.isDeclaredKey.includes(true),
      sequential: checksOrder ? "all files" : toKey && "each file",
    };
  }

  private breaker(node: Exclude<Relation, Scan | Filter>, needed: readonly Column[]): Breaker {
    const inputs: number[] = [];
    const operator = { ...(node.kind === "join" ? joinOperator(node) : node), inputs };
    const wanted = node.kind === "aggregate" ? [] : needed;
    for (const [side, input] of inputsOf(node).entries()) {
      inputs.push(this.add(input, operator, wanted, side));
    }
    return operator;
  }
}

/** Two sources that are both in key order are merged. Otherwise the right one makes a hash table. */
function joinOperator(join: Join): Omit<JoinOperator, "inputs"> {
  const { type, writtenAs } = join;
  const keys = joinKeys(join);
  const merges = inputsOf(join).every(promisesOrder);
  const sortsRight =
    merges && keys.some(([left, right]) => needsTranslation(right.type, left.type));
  return { kind: merges ? "merge join" : "hash join", type, writtenAs, keys, sortsRight };
}
