import { canYieldNull } from "../../functions/conditions.ts";
import type { Expr } from "../../ir/expr.ts";
import { construct, joined, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { UnionOperator } from "../../plan/physical.ts";
import { EntryLayout, readSlot } from "../expressions/entry-layout.ts";
import { declareLoop, OUT } from "../expressions/loop.ts";
import { writeColumn } from "./carried.ts";
import { appendEntry, CURRENT_ENTRY, entryLoop, openRow, type Rows } from "./rows.ts";

/** The rows of each input in turn. */
export function unionRows(
  { columns }: UnionOperator,
  inputs: readonly Rows[],
  module: Module,
): Rows {
  const layout = new EntryLayout();
  const slots = new Map(
    [...columns.keys()].map((column) => [
      column,
      layout.plainSlot(column.type, canYieldNull(column)),
    ]),
  );
  const declared = inputs.map((input, index) => {
    const row = openRow(input, module);
    const writes = [...slots].map(([column, slot]) =>
      writeColumn(column, row.comparable(columns.get(column)?.[index] as Expr), slot),
    );
    row.add(appendEntry(layout.size, writes));
    const write = declareLoop(
      row,
      "add to union",
      `Passes on each row of query ${index + 1} of a union.`,
      OUT,
    );
    return js`[${input.declare()}, ${write}]`;
  });
  const union = module.object("union", construct("Union", js`[${joined(declared, ", ")}]`));
  const readings = new Map(
    [...slots].map(([column, slot]) => [column, readSlot(slot, CURRENT_ENTRY)]),
  );
  return { makeLoop: () => entryLoop(readings), declare: () => union };
}
