import { KEY_AT, SEQUENCE_LENGTH } from "../../../runtime/memory/entry.ts";
import { NARROW_DIGITS } from "../../../runtime/values/numbers/exact.ts";
import { asDecimal, type ScalarType, type Type } from "../../ir/types.ts";
import { call, type Code, hex, js, not } from "../../js/code.ts";
import { copyBytes, roundToWords, slice } from "./bytes.ts";
import type { Reading } from "./reading.ts";
import { indexOf, type Memory, type Place, type ScalarValue, type Value } from "./value.ts";

/** An entry in a buffer. */
export interface Entry extends Memory {
  readonly base?: Code;
}

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

/** Room for a value, in a form whose bytes sort as the values do. NULL is all zeros. */
export interface Slot extends Extent {
  readonly type: Type;
  readonly canBeNull: boolean;
  /** Whether the slot holds a plain double, which is quicker but does not sort as bytes. */
  readonly isPlain?: boolean;
}

/** Lays out an entry from left to right, in whole words. */
export class EntryLayout {
  size: number;
  keyLength = 0;

  constructor(size = KEY_AT) {
    this.size = size;
  }

  bytes(length: number): Extent {
    const offset = this.size;
    this.size += roundToWords(length);
    return { offset, length };
  }

  slot(type: Type, canBeNull: boolean): Slot {
    const flag = type.kind === "text" && canBeNull ? 4 : 0;
    return { ...this.bytes(flag + slotLength(type)), type, canBeNull };
  }

  /** Adds a slot for a value that is only carried along, and so need not sort. */
  plainSlot(type: Type, canBeNull: boolean): Slot {
    const slot = this.slot(type, canBeNull);
    return { ...slot, isPlain: type.kind !== "text" && slot.length === 8 };
  }

  /** Lets what follows start at a multiple of eight bytes. */
  align(): number {
    return (this.size += this.size % 8);
  }

  /**
   * Adds room that a Float64Array can address, provided that the entries' sizes are aligned too.
   */
  doubles(count: number): Extent {
    this.align();
    return this.bytes(8 * count);
  }

  /** Ends the key, and gives the place of the sequence. */
  endKey(): Extent {
    this.keyLength = this.size - KEY_AT;
    return this.bytes(SEQUENCE_LENGTH);
  }
}

function slotLength(type: Type): number {
  if (type.kind === "text") return roundToWords(type.length);
  if (type.kind === "float") return 8;
  const { digits } = asDecimal(type);
  if (digits <= 9) return 4;
  if (digits <= NARROW_DIGITS) return 8;
  return Math.max(12, 4 * Math.ceil((digits * Math.log2(10) + 2) / 32));
}

export function placeIn(entry: Entry, { offset, length }: Extent): Place {
  return { bytes: entry.bytes, view: entry.view, base: entry.base, offset, length };
}

export function writeSlot(slot: Slot, value: Value, entry: Entry): Code {
  const place = placeIn(entry, slot);
  if (value.kind === "scalar" && slot.isPlain) {
    return js`${place.view}.setFloat64(${indexOf(place)}, ${value.code}, true);`;
  }
  if (value.kind === "scalar") return writeScalar(place, slot.type, value.code);
  const { blank } = value.type.page;
  if (!slot.canBeNull) return writeText(value.place, place, blank);
  const present = js`${place.view}.setInt32(${indexOf(place)}, 1);
    ${writeText(value.place, slice(place, 4), blank)}`;
  return value.isNull
    ? js`if (${value.isNull}) ${fillWords(place, 0)}\nelse {\n${present}\n}`
    : present;
}

export function writeScalar(place: Place, type: Type, value: Code): Code {
  const { view, length } = place;
  const at = indexOf(place);
  if (length > 8) return js`${call("writeWideKey", view, at, value, length)};`;
  const write =
    type.kind === "float" ? "writeFloatKey" : length === 4 ? "writeShortKey" : "writeKey";
  return js`${call(write, view, at, value)};`;
}

/** Copies text, and pads it with blanks to the end of `to`. */
function writeText(from: Place, to: Place, blank: number): Code {
  const whole = from.length & ~3;
  const used = roundToWords(from.length);
  const last = whole < used && paddedWord(slice(from, whole), blank);
  return js`${[
    whole > 0 ? copyBytes(slice(from, 0, whole), to) : undefined,
    last ? js`${to.view}.setInt32(${indexOf(to, whole)}, ${last}, true);` : undefined,
    used < to.length ? fillWords(slice(to, used), Math.imul(blank, 0x01010101)) : undefined,
  ]}`;
}

/** Up to four bytes of text, as the word that its slot has for them. */
export function paddedWord(text: Place, blank: number): Code {
  const word = js`${text.view}.getInt32(${indexOf(text)}, true)`;
  if (text.length === 4) return word;
  // Words are copied little-endian, which costs no swap, so their first bytes are the low ones.
  const mask = 2 ** (8 * text.length) - 1;
  return js`(${word} & ${hex(mask)}) | ${hex(Math.imul(blank, 0x01010101) & ~mask, 4)}`;
}

export function fillWords(place: Place, word: number): Code {
  const value = word >>> 0 > 9 ? hex(word, 4) : word;
  return js`${call("fillWords", place.view, indexOf(place), place.length, value)};`;
}

export function readSlot(slot: Slot, entry: Entry, stored?: Extent): Reading {
  const { type, canBeNull } = slot;
  const place = placeIn(entry, slot);
  if (type.kind === "text") {
    const isPresent = canBeNull ? js`${place.view}.getInt32(${indexOf(place)}) !== 0` : undefined;
    return { kind: "text", type, isPresent, place: slice(place, canBeNull ? 4 : 0, type.length) };
  }
  const code = slot.isPlain
    ? js`${place.view}.getFloat64(${indexOf(place)}, true)`
    : readScalar(place, type);
  return { kind: "scalar", type, code, canBeNull, stored: stored && placeIn(entry, stored) };
}

export function readScalar(place: Place, type: ScalarType): Code {
  const { view, length } = place;
  const at = indexOf(place);
  if (length > 8) return call("readWideKey", view, at, length);
  return call(
    type.kind === "float" ? "readFloatKey" : length === 4 ? "readShortKey" : "readKey",
    view,
    at,
  );
}

/** Copies a field's own bytes, which a NULL does not have. */
export function copyStored({ stored, isNull }: ScalarValue, to: Place): Code | undefined {
  const copy = stored && copyBytes(stored, to);
  return copy && isNull ? js`if (${not(isNull)}) {\n${copy}\n}` : copy;
}
