import type { Column, Expr } from "../../ir/expr.ts";
import { ENTRIES } from "../../js/bindings.ts";
import { call, type Code, comment, js } from "../../js/code.ts";
import { isWhole, type Payload, type WholeForm } from "../../plan/physical.ts";
import {
  copyStored,
  type Entry,
  type EntryLayout,
  type Extent,
  placeIn,
  readSlot,
  type Slot,
  writeSlot,
} from "../expressions/entry-layout.ts";
import type { Reading } from "../expressions/reading.ts";
import type { LoopMaker, Row } from "../expressions/row.ts";
import { indexOf, type Value, type WholeRecord } from "../expressions/value.ts";
import { CURRENT_ENTRY, entryLoop, NEW_ENTRY } from "./rows.ts";

/** The part of an entry that takes a row's payload to a later pipeline. */
export interface Carried {
  /** The size of the whole entry. */
  readonly size: Code | number;
  readonly write: Code;
  readonly makeLoop: LoopMaker;
}

/** Decodes the payload, and lays it out after the key. `inKey` has what the key holds already. */
export function carry(
  payload: Payload,
  layout: EntryLayout,
  row: Row,
  inKey?: ReadonlyMap<Expr, Slot>,
): Carried {
  const { form } = payload;
  if (isWhole(form)) {
    const record = wholeRecordOf(row, form);
    const copy = new RecordCopy(record, layout);
    return {
      ...copy.write(record),
      makeLoop: () => entryLoop(new Map(), { wholeRecord: () => copy.in(CURRENT_ENTRY) }),
    };
  }
  const readings = new Map<Expr, Reading>();
  const writes = payload.columns.map((column) => {
    const value = row.value(column);
    const own = inKey?.has(column) ? undefined : layout.plainSlot(value.type, !!value.isNull);
    const stored =
      form === "stored" && value.kind === "scalar" && value.stored
        ? layout.bytes(value.stored.length)
        : undefined;
    readings.set(column, readSlot(own ?? (inKey?.get(column) as Slot), CURRENT_ENTRY, stored));
    return writeColumn(column, value, own, stored);
  });
  return {
    size: layout.size,
    write: js`${writes.filter(({ isEmpty }) => !isEmpty)}`,
    makeLoop: () => entryLoop(readings),
  };
}

/** Writes a column to the new entry: its value, and its own bytes, where each has room. */
export function writeColumn({ name }: Column, value: Value, slot?: Slot, stored?: Extent): Code {
  const bytes =
    stored && value.kind === "scalar" ? copyStored(value, placeIn(NEW_ENTRY, stored)) : undefined;
  return js`${[slot && comment(name), slot && writeSlot(slot, value, NEW_ENTRY), bytes]}`;
}

export function wholeRecordOf(row: Row, form: WholeForm): WholeRecord {
  if (!row.loop.wholeRecord) throw new Error("these rows have no whole record");
  const record = row.loop.wholeRecord(form);
  row.add(record.prepare);
  return record;
}

/** A whole record in an entry. One whose length varies comes last. */
export class RecordCopy {
  readonly varies: boolean;
  private readonly layout: EntryLayout;
  private readonly number: Extent;
  private readonly length: Extent;
  private readonly bytes?: Extent;

  constructor({ length }: WholeRecord, layout: EntryLayout) {
    this.layout = layout;
    this.number = layout.bytes(8);
    this.length = layout.bytes(4);
    this.varies = typeof length !== "number";
    if (typeof length === "number") this.bytes = layout.bytes(length);
  }

  in(entry: Entry): WholeRecord {
    const { bytes, view, base } = entry;
    const at = (extent: Extent): Code => indexOf(placeIn(entry, extent));
    const length = js`${view}.getInt32(${at(this.length)}, true)`;
    return {
      bytes,
      view,
      at: this.bytes
        ? at(this.bytes)
        : js`(${base} + ${view}.getInt32(${base}, true) - ((${length} + 3) & ~3))`,
      length: this.bytes?.length ?? length,
      number: js`${view}.getFloat64(${at(this.number)}, true)`,
    };
  }

  /** Call this when the layout is complete. */
  write(record: WholeRecord): Pick<Carried, "size" | "write"> {
    const { size } = this.layout;
    const to = (extent: Extent): Code => indexOf(placeIn(NEW_ENTRY, extent));
    return {
      size: this.bytes ? size : js`(${size + 3} + ${record.length}) & ~3`,
      write: js`entries.setFloat64(${to(this.number)}, ${record.number}, true);
        entries.setInt32(${to(this.length)}, ${record.length}, true);
        ${call("copyWords", record.view, record.at, ENTRIES, to(this.bytes ?? { offset: size, length: 0 }), record.length)};`,
    };
  }
}
