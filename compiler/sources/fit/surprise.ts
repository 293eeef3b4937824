// Ranks readings that all fit. The surprise of a record is about the bits that it takes to write it
// down, for someone who knows the layout. The right layout makes that least.

import type { Element } from "../../layouts/element-types.ts";
import type { CodePage } from "../../text/code-page.ts";
import type { SampledRecord } from "./record.ts";
import { isChoice, type Shape } from "./shape.ts";
import { digitsOf, isText, kindsIn, usedEnd, type CharacterKind } from "./values.ts";

const CHARACTER_BITS: Readonly<Record<CharacterKind, number>> = {
  blank: 3,
  digit: 3.8,
  upper: 4.7,
  lower: 4.7,
  sign: 6,
  rare: 11,
  control: 12,
};

const BITS = {
  misfit: 60,
  digit: 3.3,
  emptyText: 3,
  nullNumber: 7,
  absentField: 3,
  /** Blanks before text, or several within it, as where one field lies across two. */
  gap: 10,
  /** A letter beside a digit, a capital after a small letter, or a word that two fields share. */
  seam: 3,
  /** A binary number that its picture cannot hold, or that spells text. */
  oddBinary: 12,
  /** For each byte of data where the layout has FILLER or nothing. */
  undescribed: 2,
};

/** The surprise of the bytes from `start` to `end`, which the shape describes. */
export function surpriseOf(
  record: SampledRecord,
  shape: Shape,
  start: number,
  end: number,
): number {
  let [bits, next, shift] = [0, start, 0];
  for (const item of shape) {
    if (isChoice(item)) {
      const to = item === shape.at(-1) ? end : item.end - shift;
      bits += Math.min(...item.alternatives.map((one) => surpriseOf(record, one.shape, next, to)));
      next = Math.max(next, to);
      continue;
    }
    const at = record.offsetOf(item);
    if (record.verdictOn(item).startsWith("bad")) bits += BITS.misfit;
    if (Number.isNaN(at)) continue;
    bits += ofUndescribed(record, next, at) + ofElement(record, item, at);
    next = Math.max(next, at + item.field.length);
    shift = item.offset - at;
  }
  return bits + ofUndescribed(record, next, end);
}

function ofElement(record: SampledRecord, element: Element, at: number): number {
  const { bytes, page } = record;
  const { field } = element;
  const { storage, length, pictureDigits = Infinity } = field;
  const end = Math.min(at + length, bytes.length);
  if (end <= at) return BITS.absentField;
  if (storage.kind === "char") return ofText(bytes, at, end, page);
  if (end < at + length) return BITS.absentField + 8 * (end - at);
  const isEmpty = usedEnd(bytes, at, end, page) === at;
  if (storage.kind === "edited") return isEmpty ? BITS.nullNumber : BITS.digit * length;
  if (storage.kind === "hex" || storage.kind === "float") return 8 * length;
  const size = Math.abs(digitsOf(field, bytes, at, page));
  if (Number.isNaN(size)) return isEmpty ? BITS.nullNumber : 8 * length;
  const bits = Math.log2(size + 1) + Math.log2(2 * length);
  if (storage.kind !== "binary") return bits;
  const spellsText = length > 1 && size > 1 && isText(bytes, at, end, page);
  return bits + BITS.oddBinary * (Number(size >= 10 ** pictureDigits) + Number(spellsText));
}

function ofText(bytes: Uint8Array, start: number, end: number, page: CodePage): number {
  const used = usedEnd(bytes, start, end, page);
  if (used === start) return BITS.emptyText;
  const kinds = kindsIn(page);
  let bits = used === end ? 1 : Math.log2(end - start) + 1;
  if (start > 0 && isLetter(kinds[bytes[start - 1]]) && isLetter(kinds[bytes[start]])) {
    bits += kinds[bytes[start]] === "lower" ? BITS.seam : BITS.seam / 3;
  }
  let [previous, blanks]: [CharacterKind, number] = ["blank", 1];
  for (let at = start; at < used; at++) {
    const kind = kinds[bytes[at]];
    const isBlank = kind === "blank" || bytes[at] === 0;
    blanks = isBlank ? blanks + 1 : 0;
    if (blanks < 2) bits += CHARACTER_BITS[kind] + (isSeam(previous, kind) ? BITS.seam : 0);
    else if (blanks === 2) bits += BITS.gap;
    previous = kind;
  }
  return bits;
}

function ofUndescribed({ bytes, page }: SampledRecord, start: number, end: number): number {
  const used = usedEnd(bytes, start, Math.min(end, bytes.length), page);
  if (used <= start) return 0;
  let filled = 0;
  for (let at = start; at < used; at++) filled += Number(bytes[at] !== page.blank && bytes[at] > 0);
  return ofText(bytes, start, used, page) + BITS.undescribed * filled + BITS.gap;
}

function isLetter(kind: CharacterKind): boolean {
  return kind === "upper" || kind === "lower";
}

function isSeam(previous: CharacterKind, kind: CharacterKind): boolean {
  if (previous === "digit" || kind === "digit") return isLetter(previous) || isLetter(kind);
  return previous === "lower" && kind === "upper";
}
