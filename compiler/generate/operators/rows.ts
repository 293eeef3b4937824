import type { Expr } from "../../ir/expr.ts";
import { AT, BYTES, ENTRIES, ROW, STARTS, VIEW } from "../../js/bindings.ts";
import { type Code, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Payload, Pipeline } from "../../plan/physical.ts";
import type { Entry } from "../expressions/entry-layout.ts";
import { newRow } from "../expressions/new-row.ts";
import type { Reading } from "../expressions/reading.ts";
import type { ColumnReader, Loop, LoopMaker, Row } from "../expressions/row.ts";

/** The rows of one pipeline before its sink, which adds its own statements to their loop. */
export interface Rows {
  readonly makeLoop: LoopMaker;
  /** Adds the statements that skip the rows which do not reach the sink. */
  filter?(row: Row): void;
  /** Declares the pipeline's source. The sink calls it last, when it is known what the rows hold. */
  declare(): Code;
}

/** An input of a join. */
export interface JoinInput {
  readonly rows: Rows;
  readonly payload: Payload;
}

/** The same rows, with some columns that are computed. */
export function projecting(makeLoop: LoopMaker, projection: Pipeline["projection"]): LoopMaker {
  if (projection.size === 0) return makeLoop;
  return () => {
    const loop = makeLoop();
    const inner = loop.definitionOf?.bind(loop);
    const scanOf = loop.scanOf?.bind(loop);
    loop.definitionOf = (column) => projection.get(column) ?? inner?.(column);
    loop.scanOf = (column) => (projection.has(column) ? undefined : scanOf?.(column));
    return loop;
  };
}

/** Starts the body of a loop over some rows. */
export function openRow(rows: Rows, module: Module): Row {
  const row = newRow(module, rows.makeLoop);
  rows.filter?.(row);
  return row;
}

/** The current entry of a loop over entries, and a new entry that a loop writes. */
export const CURRENT_ENTRY: Entry = { bytes: BYTES, view: VIEW, base: AT };
export const NEW_ENTRY: Entry = { bytes: ENTRIES, view: ENTRIES, base: js`entry` };

/** The statements that add an entry to `out`. `fill` writes all but its size. */
export function appendEntry(size: Code | number, fill: readonly (Code | undefined)[]): Code {
  return js`${[
    js`const entry = out.reserve(${size});`,
    js`const entries = out.view;`,
    js`entries.setInt32(entry, ${size}, true);`,
    ...fill,
    js`out.end = entry + (${size});`,
  ]}`;
}

/** Reads columns that have been decoded already, and put in an entry. */
export function entryColumns(readings: ReadonlyMap<Expr, Reading>): ColumnReader {
  return {
    read(column) {
      const reading = readings.get(column);
      if (!reading) throw new Error(`the rows do not hold ${column.name}`);
      return reading;
    },
  };
}

export function entryLoop(readings: ReadonlyMap<Expr, Reading>, extras?: Partial<Loop>): Loop {
  return {
    batch: { name: js`rows`, type: "Batch" },
    columns: entryColumns(readings),
    bindings: () => ({ outer: [[BYTES], [VIEW], [STARTS]], inner: [[AT, js`${STARTS}[${ROW}]`]] }),
    ...extras,
  };
}
