import { type ColumnMaker, projected } from "../../functions/columns.ts";
import { keyOf } from "../../functions/rewriting.ts";
import { apply } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall, Relation } from "../../ir/relation.ts";

/**
 * An aggregate of DISTINCT values first groups by those values too. If the calls differ in that,
 * each kind reads the input by itself, and their groups are joined.
 *
 *     Aggregate COUNT(DISTINCT X) by K        Aggregate COUNT(X) by K
 *       Scan T                           →      Aggregate by K, X
 *                                                 Scan T
 */
export function splitDistinctAggregates(node: Relation, columns: ColumnMaker): Relation {
  if (node.kind !== "aggregate" || !node.calls.some(({ distinct }) => distinct)) return node;
  const values = new Map<Column, Expr>();
  const byKey = new Map<string, Column>();
  const columnFor = (value?: Expr): Column | undefined => {
    if (!value || value.kind === "column") return value;
    const column = byKey.get(keyOf(value)) ?? columns.computed(value);
    byKey.set(keyOf(value), column);
    values.set(column, value);
    return column;
  };
  // The calls, by the column whose distinct values they take.
  const kinds = new Map<Column | undefined, AggregateCall[]>();
  for (const one of node.calls) {
    const argument = columnFor(one.argument);
    const kind = one.distinct ? argument : undefined;
    kinds.set(kind, [
      ...(kinds.get(kind) ?? []),
      { ...one, argument, filter: columnFor(one.filter), distinct: false },
    ]);
  }
  const table = projected(node.input, values);
  const grouped = (
    input: Relation,
    keys: readonly Column[],
    calls: AggregateCall[],
    distinct?: Column,
  ): Relation => ({
    kind: "aggregate",
    input: distinct
      ? { kind: "aggregate", input, keys: [...new Set([...keys, distinct])], calls: [] }
      : input,
    keys,
    calls,
  });
  if (kinds.size === 1)
    return [...kinds].map(([distinct, calls]) => grouped(table, node.keys, calls, distinct))[0];

  const name = { text: "rows to group" };
  const branches = [...kinds].map(([distinct, calls], index) => {
    const read = [
      ...new Set([...node.keys, ...calls.flatMap((one) => one.argument ?? one.filter ?? [])]),
    ] as Column[];
    // The first branch gives the keys of the result.
    const copies = new Map(
      read.map((column) => [column, index === 0 ? column : columns.held([column], column.name)]),
    );
    const copy = (value?: Expr) => copies.get(value as Column);
    const input: Relation = {
      kind: "reread",
      name,
      columns: new Map([...copies].map(([own, held]) => [held, own])),
    };
    const keys = node.keys.flatMap((key) => copy(key) ?? []);
    const own = calls.map((one) => ({
      ...one,
      argument: copy(one.argument),
      filter: copy(one.filter),
    }));
    return { relation: grouped(input, keys, own, copy(distinct)), keys };
  });
  const input = branches.slice(1).reduce<Relation>((left, { relation: right, keys }) => {
    const on = keys.map((key, at) => apply("SAME", [node.keys[at], key]));
    return { kind: "join", type: "inner", left, right, on, keepsOrder: true };
  }, branches[0].relation);
  return { kind: "with", name, table, input };
}
