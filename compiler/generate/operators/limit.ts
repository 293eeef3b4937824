import type { Window } from "../../ir/relation.ts";
import { type Code, construct, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Payload } from "../../plan/physical.ts";
import { EntryLayout } from "../expressions/entry-layout.ts";
import { declareLoop, OUT } from "../expressions/loop.ts";
import { newRow } from "../expressions/new-row.ts";
import type { LoopMaker, Row } from "../expressions/row.ts";
import { carry } from "./carried.ts";
import { appendEntry, openRow, type Rows } from "./rows.ts";

/** The first rows of the input. */
export function limitRows(
  { offset, count }: Window,
  input: Rows,
  payload: Payload,
  module: Module,
): Rows {
  const end = offset + count;
  const { write, makeLoop } = declareEntryWriter(
    input,
    payload,
    end < Infinity ? end : undefined,
    module,
  );
  const limited = module.object(
    "limited",
    construct("Limit", input.declare(), write, end, offset || undefined),
  );
  return { makeLoop, declare: () => limited };
}

/** Declares a loop that writes each row's payload to `out` as an entry. */
export function declareEntryWriter(
  input: Rows,
  payload: Payload,
  limit: number | undefined,
  module: Module,
): { write: Code; makeLoop: LoopMaker } {
  const row = openCountedRow(input, limit, module);
  const { size, write, makeLoop } = carry(payload, new EntryLayout(), row);
  row.add(appendEntry(size, [write]));
  const doc = "Passes on each row, to be taken in order on one thread.";
  return { write: declareCounted(row, limit, doc), makeLoop };
}

/** Starts a loop that writes to `out`. Under LIMIT 0 it must look at no row. */
export function openCountedRow(rows: Rows, limit: number | undefined, module: Module): Row {
  if (limit !== 0) return openRow(rows, module);
  const row = newRow(module, rows.makeLoop);
  row.add(js`if (out.rows === 0) return;`);
  return row;
}

/** Ends a loop that `openCountedRow` began: it counts the row, and stops at the limit. */
export function declareCounted(row: Row, limit: number | undefined, doc: string): Code {
  row.add(limit === undefined ? js`out.rows++;` : js`if (++out.rows === ${limit}) return;`);
  return declareLoop(row, "write rows", doc, OUT);
}
