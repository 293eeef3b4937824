import { KEY_AT } from "../../../../runtime/memory/entry.ts";
import { apply, nullOf } from "../../../functions/table.ts";
import type { Column, Expr } from "../../../ir/expr.ts";
import { BOOLEAN } from "../../../ir/types.ts";
import { columnsIn, memoized } from "../../../ir/walk.ts";
import { type Binding, ROW } from "../../../js/bindings.ts";
import { all, type Code, identifier, imported, js } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import {
  isWhole,
  type JoinOperator,
  type RowForm,
  type ScanOperator,
  type WholeForm,
} from "../../../plan/physical.ts";
import {
  type Entry,
  EntryLayout,
  type Extent,
  readSlot,
  type Slot,
} from "../../expressions/entry-layout.ts";
import { newRow } from "../../expressions/new-row.ts";
import type { Reading } from "../../expressions/reading.ts";
import type { Row } from "../../expressions/row.ts";
import type { WholeRecord } from "../../expressions/value.ts";
import { recordIn } from "../../records/framed-record.ts";
import { RecordCopy, wholeRecordOf, writeColumn } from "../carried.ts";
import { type JoinInput, openRow, type Rows } from "../rows.ts";
import { CarriedRecord, type Carrier } from "./carried-record.ts";
import type { JoinKey } from "./key.ts";

/** The values that test whether their side is present. It is not, if a later join lacks its rows. */
const optional = new WeakSet<Expr>();

/**
 * One input of a join: how its rows become entries, and how the joined rows read those. An entry
 * holds just what the joined rows have asked for, and what they can compute is computed by them.
 */
export class JoinSide implements Carrier {
  readonly name: "left" | "right";
  readonly layout: EntryLayout;
  readonly sequence: Extent;
  /** The batch of this side's entries. */
  readonly rows: Code;
  /** Absent if every joined row has an entry of this side. */
  readonly isPresent?: Code;
  readonly entry: Required<Entry>;
  private readonly input: Rows;
  private readonly form: RowForm;
  private readonly verbatim: ReturnType<JoinKey["verbatim"]>;
  /** A row of the input that is only asked what it has. Its code is never used. */
  private readonly sample: Row;
  /** Its input's columns, and those that their definitions read. */
  private readonly columns: Set<Column>;
  /** A condition that tells whether a joined row has an entry of this side. */
  private readonly presence: Column;
  private readonly records = new Map<ScanOperator, CarriedRecord>();
  private readonly decoded = new Map<Column, { slot: Slot; stored?: Extent }>();
  private whole?: RecordCopy;

  constructor(
    side: number,
    join: JoinOperator,
    key: JoinKey,
    { rows, payload }: JoinInput,
    module: Module,
  ) {
    const name = (this.name = side === 0 ? "left" : "right");
    this.layout = new EntryLayout(KEY_AT + key.length);
    this.sequence = this.layout.endKey();
    this.rows = identifier(name);
    const [bytes, view, base] = ["Bytes", "View", "At"].map((part) => identifier(name + part));
    this.entry = { bytes, view, base };
    if (key.keeps[1 - side]) this.isPresent = js`${base} !== ${imported("MISSING")}`;
    this.input = rows;
    this.form = payload.form;
    this.verbatim = key.verbatim(side);
    this.sample = newRow(module, rows.makeLoop);
    this.presence = {
      kind: "column",
      id: 0,
      name: `has ${name}`,
      type: BOOLEAN,
      nullable: false,
      fallible: false,
    };
    this.columns = new Set([...join.sides[side], this.presence]);
    const { scan } = this.sample.loop;
    // A scan's entries are ordered by their origins, even if nothing else of them is read.
    if (scan) this.recordOf(scan);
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

  /** Whether all its entries have the same size. */
  get isFixed(): boolean {
    return !this.whole?.varies;
  }

  /** If it is a scan's side, where an entry has a copy of the record in which fields slide. */
  get recordOffset(): number | undefined {
    const { scan } = this.sample.loop;
    return scan && this.recordOf(scan).recordOffset;
  }

  has(column: Column): boolean {
    return this.columns.has(column);
  }

  readonly definitionOf = memoized((column: Column): Expr | undefined => {
    const value = column === this.presence ? undefined : this.sample.loop.definitionOf?.(column);
    for (const part of value ? columnsIn(value) : []) this.columns.add(part);
    if (!value || !this.isPresent || value.kind === "column" || optional.has(value)) return value;
    const own = apply("CASE", [this.presence, value, nullOf(value.type)], value.type);
    optional.add(own);
    return own;
  });

  scanOf(column: Column): ScanOperator | undefined {
    return column === this.presence ? undefined : this.sample.loop.scanOf?.(column);
  }

  recordOf(scan: ScanOperator): CarriedRecord {
    const record =
      this.records.get(scan) ?? new CarriedRecord(scan, this, this.sample.loop, this.verbatim);
    this.records.set(scan, record);
    return record;
  }

  /** Reads a column that is no field of a carried record. It is decoded before the join. */
  read(column: Column): Reading {
    const { isPresent, layout } = this;
    if (column === this.presence)
      return { kind: "scalar", type: BOOLEAN, code: js`(${isPresent} ? 1 : 0)`, canBeNull: false };
    let held = this.decoded.get(column);
    if (!held) {
      const own = this.sample.read(column);
      const slot = layout.plainSlot(
        own.type,
        own.kind === "text" ? !!own.isPresent : own.canBeNull,
      );
      const stored =
        this.form === "stored" && own.kind === "scalar" && own.stored
          ? layout.bytes(own.stored.length)
          : undefined;
      this.decoded.set(column, (held = { slot, stored }));
    }
    const reading = readSlot(held.slot, this.entry, held.stored);
    if (!isPresent) return reading;
    return reading.kind === "text"
      ? { ...reading, isPresent: all([isPresent, reading.isPresent]) }
      : { ...reading, code: js`(${isPresent} ? ${reading.code} : NaN)`, canBeNull: true };
  }

  wholeRecord(form: WholeForm): WholeRecord {
    return (this.whole ??= new RecordCopy(wholeRecordOf(this.sample, form), this.layout)).in(
      this.entry,
    );
  }

  /**
   * Gives the body of the loop that makes the entries, as far as its filters, with the size of an
   * entry and the statements that fill it after its key. Nothing more can be read after this.
   */
  finish(): { row: Row; size: Code | number; fill: Code } {
    const { layout, form } = this;
    const row = openRow(this.input, this.sample.module);
    const records = [...this.records].map(([scan, record]) =>
      record.fill(recordIn(row, scan), row),
    );
    const columns = [...this.decoded].map(([column, { slot, stored }]) =>
      writeColumn(column, row.value(column), slot, stored),
    );
    const whole = isWhole(form) ? this.whole?.write(wholeRecordOf(row, form)) : undefined;
    Object.freeze(layout);
    return {
      row,
      size: whole?.size ?? layout.size,
      fill: js`${[...records, ...columns, whole?.write]}`,
    };
  }
}
