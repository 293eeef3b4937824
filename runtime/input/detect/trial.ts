// Advice is tried on the sample before it is given.

import type { Sample } from "../../core/reader.ts";
import { sampleRecords, type Framing } from "./records.ts";

/** A header, a trailer and a few bad values do not make a reading wrong. */
const TOLERATED_SHARE = 0.1;

type Outcome = "fits" | "fails" | "unproved";

/** Whether the sample's records fit the layout in this framing. Only numbers can prove a fit. */
export function tryReading(sample: Sample, framing: Framing): Outcome {
  return tryRecords(sampleRecords(sample, framing), framing);
}

export function tryRecords(
  records: readonly Uint8Array[],
  { probes = [], isEbcdic }: Framing,
): Outcome {
  let [badNumbers, badTexts, hasNumbers] = [0, 0, false];
  const isControl = (byte: number) =>
    byte > 0 && byte < (isEbcdic ? 0x40 : 0x20) && !"\t\n\r".includes(String.fromCharCode(byte));
  for (const record of records) {
    let [hasBadNumber, hasBadText] = [false, false];
    for (const [kind, offset, length] of probes) {
      const bytes = record.subarray(offset, offset + length);
      if (kind === "text") hasBadText ||= bytes.some(isControl);
      else if (kind !== "other" && bytes.length === length && !isEmpty(bytes)) {
        hasNumbers = true;
        hasBadNumber ||= !isNumber(kind, bytes, isEbcdic);
      }
    }
    badNumbers += Number(hasBadNumber);
    badTexts += Number(hasBadText);
  }
  // Text fields often hold flags, so they count only where there are no numbers to go by.
  if ((hasNumbers ? badNumbers : badTexts) > TOLERATED_SHARE * records.length) return "fails";
  return hasNumbers ? "fits" : "unproved";
}

/** Whether fixed records of another length would be read rightly. */
export function fitsLength(sample: Sample, framing: Framing, lrecl: number): boolean {
  const outcome = tryReading(sample, { ...framing, recfm: "FB", lrecl });
  if (outcome === "fails" || (sample.size ?? 0) % lrecl !== 0) return false;
  // Bytes repeat within a record too, so a length that loses fields needs more evidence.
  const losesFields = framing.probes?.some(([, offset]) => offset >= lrecl) ?? false;
  return !losesFields || (2 * lrecl > framing.lrecl && outcome === "fits");
}

export function isEmpty(bytes: Uint8Array): boolean {
  return [0, 0x20, 0x40].some((filler) => bytes.every((byte) => byte === filler));
}

export function isNumber(kind: "packed" | "zoned", bytes: Uint8Array, isEbcdic: boolean): boolean {
  const digits = Buffer.from(bytes).toString("hex");
  if (kind === "packed") return /^\d+[cdf]$/.test(digits);
  if (isEbcdic) return /^(40)*(f\d)*[cdf]\d$/.test(digits);
  return /^ *\d*[\d{}A-Rp-y]$/.test(Buffer.from(bytes).toString("latin1"));
}
