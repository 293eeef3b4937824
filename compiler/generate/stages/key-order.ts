import type { FieldOperand } from "../../ir/operand.ts";
import { call, js, type Code } from "../code.ts";
import { EntryLayout, writeSlot } from "../entry-layout.ts";
import type { Row } from "../row.ts";

/** Gives the record's key to a `KeyOrder`, and gives that watcher's name. */
export function watchOrder(clause: string, keys: readonly FieldOperand[], row: Row): Code {
  const values = keys.map((key) => row.comparable(key));
  const layout = new EntryLayout(0);
  const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
  const create = call("keyOrder", js`thread`, clause, keys[0].side, layout.size);
  const order = row.invariant(`${clause} order`, create);
  const entry = { bytes: js`${order}.view`, view: js`${order}.view`, base: js`${order}.next` };
  row.add(...values.map((value, index) => writeSlot(slots[index], value, entry)));
  return order;
}
