import { counted, hexDigits, hexLiteral } from "../../runtime/core/wording.ts";
import { shown } from "../../runtime/format/alphabet.ts";
import { dateValue } from "../../runtime/format/objects.ts";
import { floatText } from "../../runtime/values/numbers/float.ts";
import { timestampText, timeText } from "../../runtime/values/times.ts";
import type { NumberedRecord } from "../advice/evaluate.ts";
import { fieldType } from "../ir/storage.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { UNICODE } from "../text/code-page.ts";
import { numberText, textOf } from "../text/spelling.ts";
import type { Cell } from "./cells.ts";
import { aligned } from "./wording.ts";

export interface ShownRecord {
  readonly cells: readonly Cell[];
  /** Whether a query of all the fields would read a cell. */
  isRead(cell: Cell): boolean;
  /** Its type in words, if its map has types. */
  readonly type?: string;
}

/** A longer field goes on over several lines, each with its text beside its bytes. */
const BYTES_A_LINE = 16;
const MOST_LINES = 16;

/** A record field by field. `>` marks the invalid ones, and parentheses those that `*` leaves out. */
export function showRecord(
  { number, bytes }: NumberedRecord,
  { cells, isRead, type }: ShownRecord,
  attributes: Attributes,
): string[] {
  const rows = cells.flatMap((cell) => rowsOf(cell, isRead(cell), attributes));
  const table = aligned([[" ", "OFFSET", "FIELD", "HEX", "VALUE"], ...rows], { right: 1 });
  return [
    [`Record ${number}`, counted(bytes.length, "byte"), type].filter(Boolean).join(", "),
    ...table,
  ];
}

function rowsOf(cell: Cell, isRead: boolean, attributes: Attributes): string[][] {
  const { element, offset, bytes, content } = cell;
  const { field } = element;
  if (content.kind === "section") return [["", `${offset}`, `SECTION ${element.name}`]];
  const mark = content.kind === "invalid" && isRead ? ">" : "";
  const name = isRead ? element.name : `(${element.name})`;
  const lines = Math.ceil(lengthShown(bytes) / BYTES_A_LINE);
  const startOf = (line: number): number => {
    let at = line * BYTES_A_LINE;
    // A line does not end within a character of UTF-8.
    while (
      field.stored?.page === UNICODE &&
      line > 0 &&
      at % BYTES_A_LINE < 3 &&
      bytes[at] >> 6 === 2
    )
      at++;
    return at;
  };
  const rows = Array.from({ length: Math.min(lines, MOST_LINES) }, (_, line) => {
    const part = bytes.subarray(startOf(line), startOf(line + 1));
    const value = line === 0 || content.kind === "text" ? valueOf(cell, part, attributes) : "";
    return [...(line === 0 ? [mark, `${offset}`, name] : ["", "", ""]), hexDigits(part), value];
  });
  const rest = bytes.subarray(startOf(rows.length));
  if (rest.length === 0) return rows;
  const kind = lines > MOST_LINES ? "" : ` of ${hexLiteral(rest.subarray(0, 1))}`;
  return [...rows, ["", "", "", `and ${counted(rest.length, "more byte")}${kind}`]];
}

/** Lines that would have nothing but padding are left out. */
function lengthShown(bytes: Uint8Array): number {
  const last = bytes[bytes.length - 1];
  if (![0x00, 0x20, 0x40].includes(last)) return bytes.length;
  return Math.max(1, bytes.findLastIndex((byte) => byte !== last) + 1);
}

function valueOf({ element, content }: Cell, part: Uint8Array, attributes: Attributes): string {
  const type = fieldType(element.field, attributes);
  if (content.kind === "invalid") return `invalid ${content.expected}`;
  if (content.kind === "null") return "NULL";
  if (type.kind === "text") return type.isHex ? "" : shown(textOf(part, type.page));
  const value = content.kind === "scalar" ? content.value : NaN;
  if (type.kind === "date") return dateValue(Number(value)) ?? "no date";
  if (type.kind === "float") return floatText(Number(value), type.precision);
  if (type.kind === "boolean") return String(value === 1);
  if (type.kind === "time") return timeText(Number(value), type.scale, type.trimsZeros);
  if (type.kind === "timestamp") return timestampText(value, type.scale, type.trimsZeros);
  return numberText(value, type.scale);
}
