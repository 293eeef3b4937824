import type { Operand } from "../../ir/operand.ts";
import { roundToWords } from "../bytes.ts";
import { call, comment, js, type Code } from "../code.ts";
import { copyStored, placeIn, readSlot, writeSlot } from "../entry-layout.ts";
import type { EntryLayout, Extent, Slot } from "../entry-layout.ts";
import type { WholeRecord } from "../formats/form.ts";
import type { LoopMaker, LoopRow } from "../loop.ts";
import type { Reading } from "../reading.ts";
import { indexOf } from "../value.ts";
import { ENTRY_IN_HAND, entryLoop, NEW_ENTRY, type Needs } from "./rows.ts";

/** The part of an entry that takes a row's values, or its whole record, to the output. */
export interface Carried {
  /** Of the whole entry. */
  readonly size: Code;
  readonly write: Code;
  readonly makeLoop: LoopMaker;
}

/** Decodes what the output needs, and lays it out after the key. `inKey` is there already. */
export function carry(
  needs: Needs,
  layout: EntryLayout,
  row: LoopRow,
  inKey: ReadonlyMap<Operand, Slot> = new Map(),
): Carried {
  const { reads } = needs;
  if (reads === "record" || reads === "framed")
    return carryRecord(wholeRecordOf(row, reads), layout);
  const readings = new Map<Operand, Reading>();
  const writes: (Code | undefined)[] = [];
  for (const operand of new Set(needs.operands)) {
    const value = row.value(operand);
    let slot = inKey.get(operand);
    if (!slot) {
      slot = layout.plainSlot(value.type, !!value.isNull);
      writes.push(comment(operand.name), writeSlot(slot, value, NEW_ENTRY));
    }
    let stored: Extent | undefined;
    if (reads === "stored" && value.kind === "scalar" && value.stored) {
      stored = layout.bytes(value.stored.length);
      writes.push(copyStored(value, placeIn(NEW_ENTRY, stored)));
    }
    readings.set(operand, readSlot(slot, ENTRY_IN_HAND, stored));
  }
  return { size: js`${layout.size}`, write: js`${writes}`, makeLoop: () => entryLoop(readings) };
}

export function wholeRecordOf({ loop }: LoopRow, reads: "record" | "framed"): WholeRecord {
  if (!loop.wholeRecord) throw new Error("these rows have no whole record");
  return loop.wholeRecord(reads);
}

function carryRecord(record: WholeRecord, layout: EntryLayout): Carried {
  const [number, length] = [layout.bytes(8), layout.bytes(4)];
  const start = { offset: layout.size, length: 0 };
  const to = (extent: Extent): Code => indexOf(placeIn(NEW_ENTRY, extent));
  const from = (extent: Extent): Code => indexOf(placeIn(ENTRY_IN_HAND, extent));
  const fixedLength = Number(record.length.text);
  const carried: WholeRecord = {
    bytes: js`bytes`,
    view: js`view`,
    at: from(start),
    length: js`view.getInt32(${from(length)}, true)`,
    number: js`view.getFloat64(${from(number)}, true)`,
  };
  return {
    size: fixedLength
      ? js`${layout.size + roundToWords(fixedLength)}`
      : js`(${layout.size + 3} + ${record.length}) & ~3`,
    write: js`entries.setFloat64(${to(number)}, ${record.number}, true);
      entries.setInt32(${to(length)}, ${record.length}, true);
      ${call("copyWords", record.view, record.at, js`entries`, to(start), record.length)};`,
    makeLoop: () => entryLoop(new Map(), { wholeRecord: () => carried }),
  };
}
