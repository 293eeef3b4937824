import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { projected } from "../../functions/columns.ts";
import { apply } from "../../functions/table.ts";
import { widestType } from "../../functions/typing.ts";
import type { Column } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import type { Query, SetOperation } from "../../syntax/tree.ts";
import { allValid } from "../expressions/clause.ts";
import { inOnePage, withPage } from "../expressions/code-pages.ts";
import { flexible } from "../expressions/subquery.ts";
import { unify } from "../expressions/unify.ts";
import { computed } from "../names/operand.ts";
import { type QueryResult, Scope, type Setting } from "../names/scope.ts";
import { distinctRows } from "./select.ts";

/** The rows of a set operation, before its ORDER BY and LIMIT. Its columns have the first query's names. */
export function checkSetOperation(
  { operator, operands }: SetOperation,
  setting: Setting,
): QueryResult | undefined {
  const results = allValid(operands.map((query) => setting.checkQuery(query, setting)));
  if (!results || results.length === 1) return results?.[0];
  const scope = new Scope(setting, []);
  const [first] = results;
  const odd = results.findIndex(({ columns }) => columns.length !== first.columns.length);
  if (odd >= 0) {
    return scope.report(
      messages.unlikeColumns(operator, first.columns.length, results[odd].columns.length),
      operands[odd].span,
    );
  }
  const values = allValid(
    first.columns.map(({ name }, at) => {
      const given = results.map(({ columns }, index) => ({
        ...flexible(columns[at].operand),
        span: spanOf(operands[index], at),
      }));
      return unify(given, `column ${at + 1} of ${operator}`, scope)?.map(
        (value) => withPage(computed(value, name), scope).value,
      );
    }),
  )?.map((all) => (all[0].type.kind === "text" ? inOnePage(all, true) : all));
  if (!values) return undefined;

  const { columns: maker } = setting.state;
  const named = (columns: readonly Column[]) =>
    columns.map((column, at) => ({
      name: first.columns[at].name,
      operand: computed(column, column.name),
    }));
  if (operator === "UNION" || operator === "UNION ALL") {
    const columns = values.map((all, at) =>
      maker.held(all, first.columns[at].name, widestType(all.map(({ type }) => type))),
    );
    const inputs = results.map(({ relation }) => relation);
    const union: Relation = {
      kind: "union",
      inputs,
      columns: new Map(columns.map((column, at) => [column, values[at]])),
    };
    return {
      relation: operator === "UNION" ? distinctRows(union, columns) : union,
      columns: named(columns),
      records: [],
    };
  }
  const own = new Map(
    values.map(([value], at) => [maker.computed(value, first.columns[at].name), value]),
  );
  const columns = [...own.keys()];
  let relation = distinctRows(projected(first.relation, own), columns);
  for (const [index, { relation: right }] of [...results.entries()].slice(1)) {
    const on = columns.map((column, at) => apply("SAME", [column, values[at][index]]));
    relation = {
      kind: "join",
      type: operator === "EXCEPT" ? "anti" : "semi",
      left: relation,
      right,
      on,
      keepsOrder: true,
    };
  }
  return { relation, columns: named(columns), records: [] };
}

function spanOf(query: Query, column: number): Span {
  const items = query.kind === "select" && query.select.kind === "items" ? query.select.items : [];
  return items.every(({ kind }) => kind === "item") ? (items[column] ?? query).span : query.span;
}
