// Advice on invalid values.

import type { FieldInfo } from "../../core/batch.ts";
import type { InputFile, Sample } from "../../core/reader.ts";
import { counted } from "../../core/wording.ts";
import { lastBytes } from "../files/sample.ts";
import { judgeText } from "../text/encodings.ts";
import { HEADER } from "../variable/record-chain.ts";
import { familyAdvice, otherFramings, repairOf, STRIPPED_RDWS, TEXT_TRANSFER } from "./advice.ts";
import { howToSet } from "./how-to-set.ts";
import { likelyLength } from "./length.ts";
import { skipHeadings } from "./lines.ts";
import { sampleRecords, type Framing } from "./records.ts";
import { isEmpty, isNumber } from "./trial.ts";

/** The distances by which a field may be misplaced, nearest first. */
const SHIFTS = [1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8, -8];

/** Suggests why a field's bytes are invalid, and how to fix that. Usually it finds no reason. */
export function explainInvalid(
  sample: Sample,
  framing: Framing,
  field: FieldInfo,
  bytes: Uint8Array,
  isLast = false,
): string[] {
  const { recfm, isEbcdic } = framing;
  const isPacked = field.type.includes("packed");
  const records = sampleRecords(sample, framing);
  const validShare = (shift: number) => shareValid(records, field, shift, isEbcdic);
  const repair = repairOf(sample, framing);
  if (repair) return [repair];
  const isInFirst = records.slice(0, 3).some((record) => holds(record, field, bytes));
  const heading = isInFirst && skipHeadings(sample, framing);
  if (heading) return [heading];
  if (isLast && records.length > 2) return [`if it has a trailer, ${howToSet("skip-last", 1)}`];
  // One bad value among good ones needs no explanation.
  if (records.length >= 8 && validShare(0) > 0.9) return [];

  const family = judgeText(sample.bytes);
  const isAscii = family ? family === "ascii" : !isEbcdic;
  const others = recfm === "FB" && sample.bytes.length > 0 ? otherFramings(sample, framing) : [];
  if (others.length > 0) return others;
  const shift = validShare(0) < 0.5 ? SHIFTS.find((by) => validShare(by) === 1) : undefined;
  if (shift && records.length >= 3) return shifted(field, shift, framing);
  const isAdrift = recfm === "FB" && !isAscii && records.length >= 8 && validShare(0) < 0.5;
  if (isAdrift && likelyLength(sample) !== framing.lrecl)
    return ["its bytes do not repeat as those of fixed records do", STRIPPED_RDWS];
  if (isPacked) return recfm === "TEXT" || isAscii ? [TEXT_TRANSFER] : [];
  const hasForeignDigits = bytes.length > 1 && isNumber("zoned", bytes, !isEbcdic);
  return hasForeignDigits || (recfm !== "TEXT" && isAscii === isEbcdic)
    ? familyAdvice(sample, framing)
    : [];
}

/** Whether a file of variable records or lines has these bytes in what may be its last record. */
export function isNearEnd(
  { path, size, dataset }: InputFile,
  { lrecl }: Framing,
  bytes: Uint8Array,
): boolean {
  if (size === undefined || dataset.skipLast) return false;
  try {
    const tail = Buffer.from(lastBytes(path, size - (dataset.trailerBytes ?? 0), lrecl + 2));
    // A short line was padded with blanks.
    return tail.includes(
      Buffer.from(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x20) + 1)),
    );
  } catch {
    return false;
  }
}

/** Whether a record has these bytes in a field. A line is padded with blanks. */
function holds(record: Uint8Array, { offset }: FieldInfo, bytes: Uint8Array): boolean {
  return record.subarray(offset, offset + bytes.length).every((byte, at) => byte === bytes[at]);
}

function shifted({ name, offset }: FieldInfo, shift: number, framing: Framing): string[] {
  const distance = counted(Math.abs(shift), "byte");
  const found =
    `${name} is valid in every sampled record at offset ${offset + shift}, ` +
    `${distance} ${shift > 0 ? "later" : "earlier"} than the layout says`;
  const fix =
    shift === -HEADER && !framing.countsHeader
      ? "if the layout's offsets count an RDW, remove that field, or give a map ORIGIN=RDW"
      : "check the sizes of the fields before it with `mqflc layout`";
  return [found, fix];
}

/** The fraction of the records in which a packed or zoned field would hold a number. */
function shareValid(
  records: readonly Uint8Array[],
  { type, offset, length, slides }: FieldInfo,
  shift: number,
  isEbcdic: boolean,
): number {
  const start = offset + shift;
  if (start < 0 || slides || !/packed|zoned/.test(type)) return NaN;
  const values = records
    .map((record) => record.subarray(start, start + length))
    .filter((value) => value.length === length && !isEmpty(value));
  const isValid = (value: Uint8Array) =>
    isNumber(type.includes("packed") ? "packed" : "zoned", value, isEbcdic);
  return values.length >= records.length / 2 ? values.filter(isValid).length / values.length : NaN;
}
