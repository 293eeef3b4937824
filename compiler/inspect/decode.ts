// One field's value, by the decoders that a job would call for it.

import { Batch, type FieldInfo, SLACK } from "../../runtime/batch.ts";
import * as values from "../../runtime/values/index.ts";
import { editedStyle, zonedStyle } from "../ir/number-styles.ts";
import type { Field, StoredTraits } from "../layouts/layout.ts";

export type Encoding = Pick<StoredTraits, "page" | "float">;

interface Stored extends Encoding {
  readonly field: Field;
  /** Has the field's bytes at 0. */
  readonly rows: Batch;
}

/**
 * A number without its decimal point, or a date as yyyyddd. NaN is NULL, and undefined means that
 * the bytes are invalid.
 */
export function decode(
  field: Field,
  bytes: Uint8Array,
  { page, float }: Encoding,
): values.Exact | undefined {
  const rows = new Batch(new Uint8Array(bytes.length + SLACK));
  rows.bytes.set(bytes);
  let isValid = true;
  rows.invalid = () => ((isValid = false), NaN);
  const stored = { field, rows, page, float };
  const info = { name: field.name, offset: 0, length: field.length, type: "", blank: page.blank };
  const value = field.date
    ? values.checkedDate(dateOf(stored, field.date), rows, 0, info)
    : numberOf(stored, info);
  if (!isValid) return undefined;
  const trailingPs = "scale" in field.storage ? -field.storage.scale : 0;
  return trailingPs > 0 && !values.isNull(value) ? values.scaleUp(value, trailingPs) : value;
}

function numberOf({ field, rows, page, float }: Stored, info?: FieldInfo): values.Exact {
  const { storage, length } = field;
  switch (storage.kind) {
    case "binary":
      return values.wideBinary(rows.view, 0, length, storage.signed);
    case "packed": {
      const { shortPacked, packed, widePacked } = values;
      return (length <= 4 ? shortPacked : length <= 8 ? packed : widePacked)(rows, 0, length, info);
    }
    case "zoned":
      return values.styledZoned(rows, 0, length, zonedStyle(storage, page), info);
    case "edited": {
      const { characters } = page;
      const marked = storage.decimalComma ? values.withDecimalComma(characters) : characters;
      return values.edited(rows, 0, { ...editedStyle(storage), characters: marked }, info);
    }
    case "float":
      return float === "ieee"
        ? values.ieeeFloat(rows, 0, length, info)
        : values.ibmFloat(rows.view, 0, length);
    default:
      return values.unsignedPacked(rows, 0, length);
  }
}

function dateOf(stored: Stored, pattern: string): number {
  const { field, rows, page } = stored;
  if (pattern === "TOD") return values.clockDate(rows, 0, page.blank);
  if (pattern === "DSCB") return values.dscbDate(rows.view, 0);
  const isText = field.storage.kind === "char";
  const digits = isText ? digitsOfText(stored, pattern) : Number(numberOf(stored));
  return dateOfDigits(digits, pattern.replace(/[^CYMD]/g, ""));
}

function digitsOfText({ rows, page }: Stored, pattern: string): number {
  const byteOf = (character: string) => page.byteOf(character) ?? 0;
  const zeros = Uint8Array.from(pattern.replace(/[CYMD]/g, "0"), byteOf);
  return values.dateDigits(rows.bytes, 0, new DataView(zeros.buffer), byteOf("0"));
}

function dateOfDigits(digits: number, order: string): number {
  if (order === "YYYYDDD") return values.ordinalDate(digits);
  if (order === "CYYDDD") return values.centuryDate(digits);
  if (!(digits > 0 && digits < 10 ** order.length)) return digits === 0 ? 0 : NaN;
  const text = String(digits).padStart(order.length, "0");
  const part = (letter: string) =>
    Number(text.slice(order.indexOf(letter), order.lastIndexOf(letter) + 1));
  return order.includes("M")
    ? values.calendarDate(part("Y"), part("M"), part("D"))
    : values.ordinalDate(part("Y") * 1000 + part("D"));
}
