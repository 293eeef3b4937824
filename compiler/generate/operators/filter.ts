import {
  canFail,
  canFailOnValid,
  fallibleColumns,
  hasAssertion,
  predicatesOf,
  withoutAsDate,
} from "../../functions/conditions.ts";
import { exprText } from "../../functions/print.ts";
import { FUNCTIONS, isCall } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Filter } from "../../ir/relation.ts";
import { THREAD } from "../../js/bindings.ts";
import { any, call, comment, js, not, type Code } from "../../js/code.ts";
import { declareReader, describe, isTrue, MOST_TERMS } from "../expressions/conditions.ts";
import { EntryLayout, writeSlot } from "../expressions/entry-layout.ts";
import type { Row } from "../expressions/row.ts";
import { nameRuleOf } from "../expressions/tables.ts";
import { textArguments } from "../expressions/value.ts";

/** Adds the statements that skip the current row unless it passes a filter. */
export function applyFilter({ condition, isPrefilter }: Filter, row: Row): void {
  const terms = isCall(condition, "AND") ? condition.args : [condition];
  if (isPrefilter) return applyPrefilter(terms, row);
  const isLong = terms.length > MOST_TERMS && !hasAssertion(condition);
  for (const term of isLong ? [condition] : terms) {
    row.add(describe(term));
    if (isCall(term, "ASCENDING")) requireAscent(term.args, row);
    else if (isCall(term, "DSNAME", "VOLSER")) requireName(term.function, term.args[0], row);
    else {
      decodeFirst(term, row);
      row.add(js`if (${not(isTrue(term, row))}) continue;`);
    }
  }
}

function applyPrefilter(terms: readonly Expr[], row: Row): void {
  row.add(comment("A row with an invalid or NULL value here is tested after the join instead."));
  row.guardedBlock((guard) => {
    for (const term of terms) {
      row.add(describe(term));
      fallibleColumns(term).forEach(guard);
      row.add(js`if (${not(isTrue(term, row))}) continue;`);
    }
  });
}

/** Decodes the numbers that a condition is sure to need, so that later code need not do it again. */
function decodeFirst(condition: Expr, row: Row): void {
  const [first] = predicatesOf(condition);
  if (FUNCTIONS[first.function].isLenient || canFailOnValid(first)) return;
  for (const arg of first.args)
    if (arg.kind === "column" && arg.type.kind !== "text") row.value(arg);
}

function requireAscent(keys: readonly Expr[], row: Row): void {
  const order = watchOrder("NOSORT", keys.map(withoutAsDate), row);
  const fallible = keys.filter(canFail);
  const readKeys = fallible.length > 0 ? declareReader(fallible, row) : undefined;
  row.add(js`${call(js`${order}.requireAscent`, row.loop.batch.name, readKeys)};`);
}

/** Gives the current record's key to a `KeyOrder`, and gives that object's name. */
export function watchOrder(clause: string, keys: readonly Expr[], row: Row): Code {
  const values = keys.map((key) => row.comparable(key));
  const layout = new EntryLayout(0);
  const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
  const create = call("keyOrder", THREAD, clause, row.loop.scanId, layout.size);
  const order = row.invariant(`${clause} order`, create);
  const entry = { bytes: js`${order}.view`, view: js`${order}.view`, base: js`${order}.next` };
  row.add(...values.map((value, index) => writeSlot(slots[index], value, entry)));
  return order;
}

const NAME_TYPES = { DSNAME: "data set name", VOLSER: "volume serial" };

function requireName(kind: keyof typeof NAME_TYPES, field: Expr, row: Row): void {
  const value = row.value(field);
  const where = field.kind === "column" && row.loop.columns.locate?.(field, row, NAME_TYPES[kind]);
  if (value.kind !== "text" || !where) throw new Error(`${exprText(field)} is no text in a record`);
  const rule = nameRuleOf(kind, value.type.page, row.module);
  const isRefused = any([value.isNull, js`!${rule}.accepts(${textArguments(value)})`]);
  const refuse = call(js`${rule}.refuse`, where.rows, where.at, where.field, value.isNull);
  row.add(js`if (${isRefused}) ${refuse};`);
}
