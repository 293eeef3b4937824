// Judges the bytes of one field.

import { Batch, SLACK } from "../../../runtime/core/batch.ts";
import { isEmpty } from "../../../runtime/values/invalid.ts";
import { isMinus } from "../../../runtime/values/numbers/packed.ts";
import { styledZoned } from "../../../runtime/values/numbers/zoned.ts";
import type { Field, Storage } from "../../layouts/layout.ts";
import type { CodePage } from "../../text/code-page.ts";

/** Only a `number` is proof of a reading. Text, binary and NULLs are `plain`: many bytes would do. */
export type Verdict = "number" | "plain" | "bad number" | "bad text";

export type CharacterKind = "blank" | "digit" | "upper" | "lower" | "sign" | "rare" | "control";

const KIND_PATTERNS: readonly [CharacterKind, RegExp][] = [
  ["blank", / /],
  ["digit", /\d/],
  ["upper", /[A-Z]/],
  ["lower", /[a-z]/],
  ["sign", /[!-~]/],
  ["rare", /[\t\n\x85\ufffd]|\P{Cc}/u],
];

const HIGH_VALUE = 0xff;
const kindTables = new Map<CodePage, readonly CharacterKind[]>();

/** The kind of each byte in a code page. Free text may have tabs and line breaks. */
export function kindsIn(page: CodePage): readonly CharacterKind[] {
  const kinds =
    kindTables.get(page) ??
    Array.from(
      page.characters,
      (character) => KIND_PATTERNS.find(([, pattern]) => pattern.test(character))?.[0] ?? "control",
    );
  kindTables.set(page, kinds);
  return kinds;
}

export function isPadding(byte: number, { blank }: CodePage): boolean {
  return byte === blank || byte === 0 || byte === HIGH_VALUE;
}

/** Where some bytes end, less the padding after them. */
export function usedEnd(bytes: Uint8Array, start: number, end: number, page: CodePage): number {
  while (end > start && isPadding(bytes[end - 1], page)) end--;
  return end;
}

/** Whether the bytes hold no control characters but padding. */
export function isText(bytes: Uint8Array, start: number, end: number, page: CodePage): boolean {
  const kinds = kindsIn(page);
  for (let at = usedEnd(bytes, start, end, page) - 1; at >= start; at--) {
    const isLineBreak = bytes[at] === 0x0d && page.characters[bytes[at + 1]] === "\n";
    if (kinds[bytes[at]] === "control" && !isLineBreak) return false;
  }
  return true;
}

/** Judges a field that starts at `at`. A short record may hold only a part of it, or none. */
export function judge(field: Field, record: Uint8Array, at: number, page: CodePage): Verdict {
  const { storage, length, date } = field;
  const end = Math.min(at + length, record.length);
  if (storage.kind === "char") {
    return date === "DSCB" || date === "TOD" || isText(record, at, end, page)
      ? "plain"
      : "bad text";
  }
  if (end < at + length || isEmpty(record, at, length, page.blank)) return "plain";
  switch (storage.kind) {
    case "packed":
    case "zoned":
      return Number.isNaN(digitsOf(field, record, at, page)) ? "bad number" : "number";
    case "edited":
      return isEdited(storage, record.subarray(at, end), page) ? "plain" : "bad number";
    default:
      return "plain";
  }
}

/** The digits of a packed, zoned or binary field as a double, or NaN. */
export function digitsOf(field: Field, record: Uint8Array, at: number, page: CodePage): number {
  const { storage, length } = field;
  if (at + length > record.length) return NaN;
  if (storage.kind === "packed") return packedDigits(record, at, at + length);
  if (storage.kind === "zoned") return zonedDigits(storage, record, at, length, page);
  if (storage.kind !== "binary") return NaN;
  let value = storage.signed ? (record[at] << 24) >> 24 : record[at];
  for (let next = at + 1; next < at + length; next++) value = value * 256 + record[next];
  return value;
}

function packedDigits(record: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const [high, low] = [record[at] >> 4, record[at] & 15];
    if (high > 9 || low > 9 !== (at === end - 1)) return NaN;
    value = low > 9 ? value * 10 + high : value * 100 + high * 10 + low;
  }
  return isMinus(record[end - 1] & 15) ? 0 - value : value;
}

/** The runtime's decoder reads from a batch. No zoned field is longer than this one. */
const scratch = new Batch(new Uint8Array(64 + SLACK));

function zonedDigits(
  { sign, blankIsZero }: Storage & { kind: "zoned" },
  record: Uint8Array,
  at: number,
  length: number,
  page: CodePage,
): number {
  for (let index = 0; index < length; index++) scratch.bytes[index] = record[at + index];
  const [leading, separate] = [sign.startsWith("leading"), sign.endsWith("separate")];
  const style = { ascii: !page.isEbcdic, leading, separate, blankIsZero };
  return Number(styledZoned(scratch, 0, length, style));
}

/** Looks only for what no edited number has: letters other than its picture's and a sign's. */
function isEdited(storage: Storage & { kind: "edited" }, bytes: Uint8Array, page: CodePage) {
  const kinds = kindsIn(page);
  if (bytes.some((byte) => kinds[byte] === "control")) return false;
  const letters = bytes.filter((byte) => kinds[byte] === "upper" || kinds[byte] === "lower");
  return letters.length <= (/CR|DB/.test(storage.picture) ? 2 : 1);
}
