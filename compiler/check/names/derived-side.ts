import * as messages from "../../diagnostics/messages/check.ts";
import { projected } from "../../functions/columns.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import { memoized } from "../../ir/walk.ts";
import type { Field } from "../../layouts/layout.ts";
import type { ColumnName } from "../../syntax/tree.ts";
import { UNICODE } from "../../text/code-page.ts";
import { columnOf, computed, type Operand } from "./operand.ts";
import type { QueryResult, Setting } from "./scope.ts";
import type { DerivedSide, Naming } from "./side.ts";
import type { StatementState } from "./statement-state.ts";

/** Gives a query's columns the names in the list after its alias. */
export function renamed(
  result: QueryResult | undefined,
  { columns: names = [] }: { columns?: readonly ColumnName[] },
  { state }: Setting,
): QueryResult | undefined {
  if (!result) return undefined;
  const { length } = result.columns;
  if (names.length <= length) {
    return {
      ...result,
      columns: result.columns.map((column, at) => ({
        ...column,
        name: names[at]?.name ?? column.name,
      })),
    };
  }
  state.context.diagnostics.report(messages.tooManyNames(names.length, length), names[length].span);
  return undefined;
}

/** Makes a query's rows one of the things that another query reads. */
export function derivedSide(
  result: QueryResult,
  named: Naming,
  state: StatementState,
): DerivedSide {
  // A row that an outer join makes up has NULL in every column, even in a constant one.
  const nullables = new Map<Column, Expr>();
  const outward = memoized((operand: Operand): Operand => {
    if (!named.isOptional)
      return operand.kind === "aggregate" ? computed(operand.value, operand.name) : operand;
    const value = state.columns.make({ ...columnOf(operand), nullable: true });
    nullables.set(value, operand.value);
    return operand.kind === "field" ? { ...operand, value } : computed(value, operand.name);
  });
  const operands = new Map(
    result.columns.map(({ name, operand }, at) => [madeUpField(name, at), outward(operand)]),
  );
  const fields = [...operands.keys()];
  const layout = {
    name: named.alias ?? "the query",
    length: fields.length,
    fields,
    conditions: [],
    attributes: new Map(),
    countsHeader: false,
  };
  const relation = projected(result.relation, nullables);
  return {
    kind: "derived",
    ...named,
    layout,
    relation,
    operands,
    records: named.isOptional ? [] : result.records,
  };
}

/** It counts as stored, so that a column such as `A.N(1)` is found by each part of its name. */
function madeUpField(name: string, offset: number): Field {
  const stored = { page: UNICODE, float: "ieee", nuls: "keep" } as const;
  return {
    name,
    groups: [],
    offset,
    length: 1,
    storage: { kind: "hex" },
    tables: [],
    isGroup: false,
    inStar: true,
    stored,
  };
}
