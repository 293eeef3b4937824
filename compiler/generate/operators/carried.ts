import type { Expr } from "../../ir/expr.ts";
import { BYTES, ENTRIES, VIEW } from "../../js/bindings.ts";
import { call, comment, js, type Code } from "../../js/code.ts";
import { roundToWords } from "../expressions/bytes.ts";
import {
  copyStored,
  placeIn,
  readSlot,
  writeSlot,
  type Entry,
  type EntryLayout,
  type Extent,
  type Slot,
} from "../expressions/entry-layout.ts";
import type { Reading } from "../expressions/reading.ts";
import type { LoopMaker, Row } from "../expressions/row.ts";
import { indexOf, type WholeRecord } from "../expressions/value.ts";
import { CURRENT_ENTRY, entryLoop, NEW_ENTRY, type Payload } from "./rows.ts";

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
  if (form === "record" || form === "framed") return carryRecord(wholeRecordOf(row, form), layout);
  const { write, readings } = carryColumns(payload, layout, row, CURRENT_ENTRY, inKey);
  return { size: layout.size, write, makeLoop: () => entryLoop(readings) };
}

/** `later` is the entry as the later pipeline sees it. */
export function carryColumns(
  { form, columns }: Payload,
  layout: EntryLayout,
  row: Row,
  later: Entry,
  inKey?: ReadonlyMap<Expr, Slot>,
): { write: Code; readings: Map<Expr, Reading> } {
  const readings = new Map<Expr, Reading>();
  const writes: (Code | undefined)[] = [];
  for (const column of columns) {
    const value = row.value(column);
    let slot = inKey?.get(column);
    if (!slot) {
      slot = layout.plainSlot(value.type, !!value.isNull);
      writes.push(comment(column.name), writeSlot(slot, value, NEW_ENTRY));
    }
    let stored: Extent | undefined;
    if (form === "stored" && value.kind === "scalar" && value.stored) {
      stored = layout.bytes(value.stored.length);
      writes.push(copyStored(value, placeIn(NEW_ENTRY, stored)));
    }
    readings.set(column, readSlot(slot, later, stored));
  }
  return { write: js`${writes}`, readings };
}

export function wholeRecordOf({ loop }: Row, form: "record" | "framed"): WholeRecord {
  if (!loop.wholeRecord) throw new Error("these rows have no whole record");
  return loop.wholeRecord(form);
}

function carryRecord(record: WholeRecord, layout: EntryLayout): Carried {
  const [number, length] = [layout.bytes(8), layout.bytes(4)];
  const start = { offset: layout.size, length: 0 };
  const to = (extent: Extent): Code => indexOf(placeIn(NEW_ENTRY, extent));
  const from = (extent: Extent): Code => indexOf(placeIn(CURRENT_ENTRY, extent));
  const carried: WholeRecord = {
    bytes: BYTES,
    view: VIEW,
    at: from(start),
    length: js`${VIEW}.getInt32(${from(length)}, true)`,
    number: js`${VIEW}.getFloat64(${from(number)}, true)`,
  };
  return {
    size:
      typeof record.length === "number"
        ? layout.size + roundToWords(record.length)
        : js`(${layout.size + 3} + ${record.length}) & ~3`,
    write: js`entries.setFloat64(${to(number)}, ${record.number}, true);
      entries.setInt32(${to(length)}, ${record.length}, true);
      ${call("copyWords", record.view, record.at, ENTRIES, to(start), record.length)};`,
    makeLoop: () => entryLoop(new Map(), { wholeRecord: () => carried }),
  };
}
