import type { Column } from "../../ir/expr.ts";
import { construct } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Payload, RereadOperator, ShareOperator } from "../../plan/physical.ts";
import { EntryLayout } from "../expressions/entry-layout.ts";
import { declareLoop, OUT } from "../expressions/loop.ts";
import { carry } from "./carried.ts";
import { appendEntry, openRow, type Rows } from "./rows.ts";

/** Keeps the rows of a table, and gives what makes the rows of each of its readers. */
export function sharedRows(
  { name }: ShareOperator,
  input: Rows,
  payload: Payload,
  module: Module,
): (reread: RereadOperator) => Rows {
  const row = openRow(input, module);
  const { size, write, makeLoop } = carry(payload, new EntryLayout(), row);
  row.add(appendEntry(size, [write]));
  const keep = declareLoop(
    row,
    "keep rows",
    `Keeps each row of ${name}, which is read more than once.`,
    OUT,
  );
  const table = module.object(name, construct("SharedTable", input.declare(), keep));
  return ({ columns }) => ({
    makeLoop() {
      const loop = makeLoop();
      return {
        ...loop,
        columns: {
          read: (column, ...rest) => loop.columns.read(columns.get(column) as Column, ...rest),
        },
      };
    },
    declare: () => module.object("reread", construct("Reread", table)),
  });
}
