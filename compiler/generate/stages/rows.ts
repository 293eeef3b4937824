import type { Operand } from "../../ir/operand.ts";
import { js, type Code } from "../code.ts";
import type { Entry } from "../entry-layout.ts";
import type { Form } from "../formats/form.ts";
import { LoopRow, type Loop, type LoopMaker } from "../loop.ts";
import type { Module } from "../module.ts";
import type { Reading } from "../reading.ts";

/** The rows that come out of one stage, which the next stage's loop goes through. */
export interface Rows {
  readonly makeLoop: LoopMaker;
  /** Adds the statements that skip the rows which this stage does not give. */
  filter?(row: LoopRow): void;
  /** Declares the runtime's operator. It comes last, when it is known what the rows must hold. */
  declare(): Code;
}

/** What the output needs of each row. */
export interface Needs {
  readonly reads: Form["reads"];
  readonly operands: readonly Operand[];
}

/** Starts the body of a loop over some rows. */
export function openRow(rows: Rows, module: Module): LoopRow {
  const row = new LoopRow(module, rows.makeLoop);
  rows.filter?.(row);
  return row;
}

/** The entry in hand of a loop over entries, and a new entry that a loop writes. */
export const ENTRY_IN_HAND: Entry = { bytes: js`bytes`, view: js`view`, base: js`at` };
export const NEW_ENTRY: Entry = { bytes: js`entries`, view: js`entries`, base: js`entry` };

/** A loop over entries that hold these operands. */
export function entryLoop(readings: ReadonlyMap<Operand, Reading>, extras?: Partial<Loop>): Loop {
  return {
    batch: { name: js`rows`, type: "Batch" },
    operands: {
      read(operand) {
        const reading = readings.get(operand);
        if (!reading) throw new Error(`the rows do not hold ${operand.name}`);
        return reading;
      },
    },
    bindings: () => ({
      outer: [[js`bytes`], [js`view`], [js`starts`]],
      inner: [[js`at`, js`starts[row]`]],
    }),
    ...extras,
  };
}
