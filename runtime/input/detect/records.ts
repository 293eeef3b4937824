// Takes records from a sample.

import type { ReaderSpec, Sample } from "../../core/reader.ts";
import { splitLines, unicodeOf } from "../text/encodings.ts";
import { hasOwnRdw, HEADER } from "../variable/record-chain.ts";
import { chainedRecords, MOST_RECORDS } from "../variable/sampling.ts";

export type Framing = Pick<ReaderSpec, "recfm" | "lrecl" | "isEbcdic" | "countsHeader" | "probes"> &
  Partial<Pick<ReaderSpec, "datasets">>;

/**
 * A sample's first records, with fields at their layout's offsets. Lines are not padded, and
 * those in Unicode have only the low byte of each character.
 */
export function sampleRecords(sample: Sample, framing: Framing): readonly Uint8Array[] {
  const { recfm, lrecl } = framing;
  IF_TEXT: if (recfm === "TEXT") return linesOf(sample.bytes, framing);
  // Only generated code can tell where a stream's later records start.
  IF_STREAM: if (recfm === "STREAM") return [sample.bytes.subarray(0, lrecl)];
  if (recfm === "FB") {
    const length = Math.min(MOST_RECORDS, Math.floor(sample.bytes.length / lrecl));
    return Array.from({ length }, (_, n) => sample.bytes.subarray(n * lrecl, (n + 1) * lrecl));
  }
  const { records } = chainedRecords(sample, recfm);
  if (!framing.countsHeader || records.every(hasOwnRdw)) return records;
  return records.map((data) => {
    const length = data.length + HEADER;
    return Buffer.concat([Uint8Array.of(length >> 8, length, 0, 0), data]);
  });
}

function linesOf(bytes: Uint8Array, { isEbcdic, lrecl }: Framing): Uint8Array[] {
  const form = unicodeOf(bytes)?.form;
  const text = form ? new TextDecoder(form).decode(bytes) : Buffer.from(bytes).toString("latin1");
  // Among full lines that end in CRLF, another line end is data.
  const full = text.split(isEbcdic && !form ? /\r[\x15%]/ : "\r\n", MOST_RECORDS + 1).slice(0, -1);
  const areFull = full.length > 0 && full.every(({ length }) => length === lrecl);
  const lines = areFull ? full : splitLines(text, isEbcdic && !form, MOST_RECORDS);
  return lines.map((line) => Buffer.from(line, "latin1"));
}
