import {
  canFail,
  canFailOnValid,
  fallibleColumns,
  hasAssertion,
  predicatesOf,
  withoutAsDate,
} from "../../functions/conditions.ts";
import { exprText, listed } from "../../functions/print.ts";
import { apply, isCall } from "../../functions/table.ts";
import type { Call, Column, Expr } from "../../ir/expr.ts";
import { SETTINGS, THREAD } from "../../js/bindings.ts";
import { any, call, type Code, comment, equal, js, not } from "../../js/code.ts";
import type { FilterStep } from "../../plan/physical.ts";
import { declareReader, describe, isField, isTrue, MOST_TERMS } from "../expressions/conditions.ts";
import { EntryLayout, writeSlot } from "../expressions/entry-layout.ts";
import { declareForRow } from "../expressions/loop.ts";
import type { Row } from "../expressions/row.ts";
import { siteOf } from "../expressions/sites.ts";
import { nameRuleOf } from "../expressions/tables.ts";
import { textArguments } from "../expressions/value.ts";

/** Adds the statements that skip the current row unless it passes a filter. */
export function applyFilter({ condition, isPrefilter }: FilterStep, row: Row): void {
  const terms = isCall(condition, "AND") ? condition.args : [condition];
  if (isPrefilter) return applyPrefilter(terms, row);
  const isLong = terms.length > MOST_TERMS && !hasAssertion(condition);
  for (const term of isLong ? [condition] : terms) {
    row.add(describe(term));
    if (isCall(term, "ASCENDING")) requireAscent(term.args, row);
    else if (isCall(term, "DSNAME", "VOLSER")) requireName(term, row);
    else {
      if (!predicatesOf(term)[0]?.args.some((arg) => isCall(arg, "AS_DATE"))) row.decodeFor(term);
      row.add(js`if (${not(isTrue(term, row))}) continue;`);
    }
  }
}

function applyPrefilter(terms: readonly Expr[], row: Row): void {
  row.add(comment("A row with an invalid or NULL value here is tested after the join instead."));
  row.guardedBlock((guard) => {
    for (const term of terms) {
      row.add(describe(term));
      const columns = fallibleColumns(term);
      if (canFailOnValid(term) || !columns.every((column) => isField(column, row))) {
        row.add(js`if (${isTrue(apply("REJECTS", [term]), row)}) continue;`);
        continue;
      }
      columns.forEach(guard);
      row.add(js`if (${not(isTrue(term, row))}) continue;`);
    }
  });
}

/** Under `--on-invalid skip`, drops a record before it is joined if a column of it is invalid. */
export function skipIfInvalid(columns: readonly Column[], row: Row): void {
  if (columns.length === 0) return;
  const own = row.fork();
  for (const column of columns) own.value(column);
  tryWhenSkipping(
    own,
    listed(columns, ", ", ({ name }) => name),
    row,
  );
}

/** Under `--on-invalid skip`, first runs a body that only reads. `what` says what that reads. */
export function tryWhenSkipping(reading: Row, what: string, row: Row): void {
  const doc = `Reads ${what}, so that an invalid value skips its record.`;
  const skips = row.invariant("skips", equal(js`${SETTINGS}.onInvalid`, "skip"));
  row.add(js`if (${skips}) ${declareForRow(reading, "check record", doc, js`true`).call};`);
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
  const create = call("keyOrder", THREAD, clause, row.loop.scan?.id, layout.size);
  const order = row.invariant(`${clause} order`, create);
  const entry = { bytes: js`${order}.view`, view: js`${order}.view`, base: js`${order}.next` };
  row.add(...values.map((value, index) => writeSlot(slots[index], value, entry)));
  return order;
}

const NAME_TYPES = { DSNAME: "data set name", VOLSER: "volume serial" };

function requireName(assertion: Call & { function: keyof typeof NAME_TYPES }, row: Row): void {
  const { function: kind, args } = assertion;
  const field = row.unaliased(args[0]);
  const value = row.value(field);
  const where =
    field.kind === "column" &&
    isField(field, row) &&
    row.loop.columns.locate?.(field, row, NAME_TYPES[kind]);
  if (value.kind !== "text") throw new Error(`${exprText(field)} is no text`);
  const rule = nameRuleOf(kind, value.type.page, row.module);
  const isRefused = any([value.isNull, js`!${rule}.accepts(${textArguments(value)})`]);
  const refuse = where
    ? js`${call(js`${rule}.refuse`, where.rows, where.at, where.field, value.isNull)};`
    : js`${siteOf(assertion, row)}.fail(${`is given what is no ${NAME_TYPES[kind]}`});`;
  row.add(js`if (${isRefused}) ${refuse}`);
}
