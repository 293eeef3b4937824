// Makes records as values and as bytes together, so that the model never decodes anything.
//
// An element is a Map from each child of a container to its value. A container's value is a list of
// elements, which is empty for an absent section or another type.

import { binary, ebcdic, join, packed, withRdw, zoned } from "../../support/bytes.js";
import { longest } from "./layouts.js";

export const INVALID = Symbol("invalid");

const FOUR_BILLION = 4_000_000_000;

/** Bytes that are no number and none of the texts, for the places that must not be read. */
const junk = (length) => Buffer.alloc(length, 0xee);

const fitted = (bytes, length) => join(bytes, junk(length)).subarray(0, length);

/** One element, as it is written from its first byte on. */
class Draft {
  element = new Map();
  bytes = Buffer.alloc(0);
  /** The offset of each field. */
  offsets = new Map();
  /** Only plain fields lie past this, so the bytes may be cut there. */
  shortest = 0;

  write(...parts) {
    this.bytes = join(this.bytes, parts);
  }

  /** Cuts or pads the bytes. Text keeps what is left of it, and other fields that are cut are NULL. */
  resize(length) {
    for (const [field, offset] of this.offsets) {
      const left = length - offset;
      if (left >= field.length) continue;
      const isPadded = field.storage === "text" && left > 0;
      const value = this.element.get(field);
      this.element.set(field, isPadded ? value.slice(0, left) : null);
    }
    this.bytes = fitted(this.bytes, length);
  }
}

class Writer {
  /** `damage` is the chance of each fault. */
  constructor(dice, damage) {
    Object.assign(this, { dice, damage });
  }

  /** Gives a value and its bytes. */
  value({ storage, length, isFlag }) {
    const { dice } = this;
    const text = isFlag ? dice.pick(["N", "A", "B"]) : dice.text(0, Math.min(length, 2), "ABC");
    const number = dice.int(-3, 12);
    if (storage === "text") return [text, ebcdic(text, length)];
    if (storage === "binary") return [number, binary(number, length)];
    const isDamaged = dice.chance(this.damage);
    if (storage === "varchar") {
      const stored = binary(isDamaged ? dice.pick([length + 1, -1]) : text.length, 2);
      return [isDamaged ? INVALID : text, join(stored, fitted(ebcdic(text), length))];
    }
    if (isDamaged) return [INVALID, junk(length)];
    if (dice.chance(0.1)) return [null, ebcdic("", length)];
    return [number, { zoned, packed }[storage](number, length)];
  }

  field(draft, field, [value, bytes] = this.value(field)) {
    const isHidden = field.nullWhen && draft.element.get(field.nullWhen) === "N";
    draft.offsets.set(field, draft.bytes.length);
    draft.element.set(field, value);
    draft.write(isHidden ? junk(bytes.length) : bytes);
    if (field.storage === "varchar") draft.shortest = draft.bytes.length;
  }

  /** Tells whether its count is damaged. */
  table(draft, table) {
    const { dice } = this;
    const { isVarying, max, within } = table;
    const items = dice.list(isVarying ? 0 : max, max, () => this.fill(new Draft(), table.children));
    const isDamaged = isVarying && within.kind !== "table" && dice.chance(this.damage);
    if (isVarying) draft.write(ebcdic(isDamaged ? dice.pick(["9", "X"]) : String(items.length)));
    draft.write(items.map(({ bytes }) => bytes));
    draft.element.set(table, isDamaged ? INVALID : items.map(({ element }) => element));
    draft.shortest = draft.bytes.length;
    return isDamaged;
  }

  /** Writes the triplet. It gives a function that writes the section at the end of the draft. */
  section(draft, section) {
    const { dice } = this;
    const { isPointed, hasLength, isCounted, max } = section;
    const items = dice.list(dice.int(0, 1), max, () => this.fill(new Draft(), section.children));
    const most = (measure) => Math.max(1, ...items.map(measure));
    const [shortest, whole] = [most((item) => item.shortest), most((item) => item.bytes.length)];
    const length = dice.chance(0.5) ? whole : dice.int(shortest, whole + 2);
    if (hasLength) for (const item of items) item.resize(length);
    const tripletAt = draft.bytes.length;
    draft.write(junk(10));
    return () => {
      if (isPointed) draft.write(junk(dice.int(0, 2)));
      const triplet = { at: draft.bytes.length, length, count: items.length };
      const faults = [
        { at: FOUR_BILLION },
        ...(hasLength ? [{ length: 60_000 }] : []),
        ...(isCounted ? [{ count: FOUR_BILLION }] : []),
        ...(isCounted && hasLength ? [{ length: 0 }] : []),
      ];
      const fault = isPointed && items.length > 0 && dice.chance(this.damage) && dice.pick(faults);
      const stored = { ...triplet, ...fault };
      const bytes = join(binary(stored.at, 4), binary(stored.length, 2), binary(stored.count, 4));
      bytes.copy(draft.bytes, tripletAt);
      draft.write(items.map((item) => item.bytes));
      draft.element.set(section, fault ? INVALID : items.map(({ element }) => element));
      draft.shortest = draft.bytes.length;
    };
  }

  fill(draft, nodes) {
    const pointed = [];
    let isLost = false;
    for (const node of nodes) {
      const wasLost = isLost;
      if (node.kind === "field") this.field(draft, node);
      else if (node.kind === "table") isLost = this.table(draft, node) || isLost;
      else if (node.isPointed) pointed.push(this.section(draft, node));
      else if (node.kind === "section") this.section(draft, node)();
      // What follows a table with a bad count has no known place.
      if (wasLost) draft.element.set(node, INVALID);
      if (isLost) draft.shortest = draft.bytes.length;
    }
    for (const write of pointed) write();
    return draft;
  }

  record({ record, header, types, recfm }, number) {
    const { dice } = this;
    const [kind, mark, sequence] = header;
    const type = dice.chance(0.93) ? dice.pick([...types, ...types.slice(1)]) : undefined;
    const text = (value) => [value, ebcdic(value)];
    const draft = new Draft();
    this.field(draft, kind, text(type?.letter ?? "Z"));
    this.field(draft, mark, text(dice.chance(0.1) ? "X" : dice.pick(["A", "B"])));
    this.field(draft, sequence, dice.chance(0.5) ? [number, packed(number, 2)] : undefined);
    // A type's offsets count from its own start, and an untyped body's from the record's.
    draft.shortest = draft.bytes.length;
    const body = type
      ? this.fill(new Draft(), type.children)
      : this.fill(draft, record.children.slice(header.length));
    if (recfm === "VB" && dice.chance(0.3)) body.resize(dice.int(body.shortest, body.bytes.length));
    for (const other of types) draft.element.set(other, other === type ? [body.element] : []);
    if (type) draft.write(body.bytes);
    return { number, type, element: draft.element, bytes: draft.bytes };
  }
}

/** The records of one file. Each has its `number`, `type`, `element` and `bytes`. */
export function makeRecords(dice, layout, count, damage) {
  const writer = new Writer(dice, damage);
  return Array.from({ length: count }, (_, at) => writer.record(layout, at + 1));
}

/** The length of a fixed record that holds any of `records`. */
export function lreclOf(layout, records) {
  if (layout.isCopybook) return longest(layout.record.children);
  return Math.max(...records.map(({ bytes }) => bytes.length));
}

export function fileOf({ recfm }, records, lrecl) {
  return join(records.map(({ bytes }) => (recfm === "FB" ? fitted(bytes, lrecl) : withRdw(bytes))));
}
