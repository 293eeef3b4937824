import { KEY_AT } from "../../../../runtime/memory/entry.ts";
import type { Column } from "../../../ir/expr.ts";
import { ROW, type Binding } from "../../../js/bindings.ts";
import { all, identifier, imported, js, type Code } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import { EntryLayout, type Entry } from "../../expressions/entry-layout.ts";
import type { ColumnReader, Row } from "../../expressions/row.ts";
import { carryColumns } from "../carried.ts";
import { entryColumns, openRow, type Payload, type Rows } from "../rows.ts";
import type { JoinKey } from "./key.ts";

/** One input of a join: how its rows become entries, and how the joined rows read those. */
export abstract class JoinSide {
  readonly name: "left" | "right";
  readonly layout: EntryLayout;
  /** The batch of this side's entries. */
  readonly rows: Code;
  /** Absent if every joined row has an entry of this side. */
  readonly isPresent?: Code;
  protected readonly entry: Required<Entry>;
  /** Where an entry has a copy of its whole record, if it has one. */
  recordOffset?: number;

  constructor(side: number, key: JoinKey) {
    const name = (this.name = side === 0 ? "left" : "right");
    this.layout = new EntryLayout(KEY_AT + key.length);
    this.layout.endKey();
    this.rows = identifier(name);
    const [bytes, view, base] = ["Bytes", "View", "At"].map((part) => identifier(name + part));
    this.entry = { bytes, view, base };
    if (key.keeps[1 - side]) this.isPresent = js`${base} !== ${imported("MISSING")}`;
  }

  /** What a loop over the joined rows declares for this side. */
  get bindings(): { outer: Binding[]; inner: Binding[] } {
    const { rows, entry } = this;
    const outer: Binding[] = [
      [entry.bytes, js`${rows}.bytes`],
      [entry.view, js`${rows}.view`],
    ];
    return {
      outer: this.name === "right" ? [[rows], ...outer] : outer,
      inner: [[entry.base, js`${rows}.starts[${ROW}]`]],
    };
  }

  abstract has(column: Column): boolean;

  /** Gives a new reader of this side's columns, for one loop over the joined rows. */
  abstract columns(): ColumnReader;

  /**
   * Gives the body of the loop that makes the entries, as far as its filters, and the statements
   * that fill an entry after its key. Call it only after all the column readers have been used.
   */
  abstract finish(): { row: Row; fill: Code };
}

/** The rows of another operator, whose columns are decoded before the join. */
export class DecodedSide extends JoinSide {
  private readonly row: Row;
  private readonly carried: ReturnType<typeof carryColumns>;

  constructor(side: number, key: JoinKey, input: Rows, payload: Payload, module: Module) {
    super(side, key);
    this.row = openRow(input, module);
    this.carried = carryColumns(payload, this.layout, this.row, this.entry);
  }

  has(column: Column): boolean {
    return this.carried.readings.has(column);
  }

  columns(): ColumnReader {
    const { isPresent } = this;
    const { read } = entryColumns(this.carried.readings);
    if (!isPresent) return { read };
    return {
      read(...args) {
        const reading = read(...args);
        return reading.kind === "text"
          ? { ...reading, isPresent: all([isPresent, reading.isPresent]) }
          : { ...reading, code: js`(${isPresent} ? ${reading.code} : NaN)`, canBeNull: true };
      },
    };
  }

  finish(): { row: Row; fill: Code } {
    return { row: this.row, fill: this.carried.write };
  }
}
