import { Chain, hasOwnRdw, HEADER } from "../chain.ts";
import { misfitIn } from "../framed.ts";
import { viewOf } from "../memory.ts";
import type { Sample } from "../sample.ts";
import type { Recfm, SourceSpec } from "../source.ts";
import { splitLines, unicodeOf } from "./text.ts";

/** How many records detection looks at. */
const MOST_RECORDS = 500;

export interface Chained {
  /** Their data, without headers, and with segments joined. */
  readonly records: readonly Uint8Array[];
  /** Whether they are all of the file, are followed by a fault, or are only as many as were seen. */
  readonly outcome: "whole" | "broken" | "partial";
}

/** Follows a variable framing through a sample. */
export function chainedRecords({ bytes, size }: Sample, recfm: Recfm): Chained {
  const chain = new Chain(recfm);
  const view = viewOf(bytes);
  const records: Uint8Array[] = [];
  let isWhole = false;
  const misfit = misfitIn(() => {
    for (let at = 0; records.length < MOST_RECORDS;) {
      const parts: Uint8Array[] = [];
      const end = chain.next(view, at, bytes.length, {
        block() {},
        segment: (start, length) => parts.push(bytes.subarray(start, start + length)),
      });
      if (end < 0) {
        isWhole = size === bytes.length;
        return isWhole ? chain.finish(at, bytes.length) : undefined;
      }
      records.push(parts.length === 1 ? parts[0] : Buffer.concat(parts));
      at = end;
    }
  });
  return { records, outcome: misfit ? "broken" : isWhole ? "whole" : "partial" };
}

export type Framing = Pick<SourceSpec, "recfm" | "lrecl" | "isEbcdic" | "countsHeader" | "probes">;

/**
 * A sample's first records, with fields at their layout's offsets. Lines are not padded, and
 * those in Unicode have only the low byte of each character.
 */
export function sampleRecords(sample: Sample, framing: Framing): readonly Uint8Array[] {
  const { recfm, lrecl } = framing;
  if (recfm === "TEXT") return linesOf(sample.bytes, framing.isEbcdic);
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

function linesOf(bytes: Uint8Array, isEbcdic: boolean): Uint8Array[] {
  const form = unicodeOf(bytes)?.form;
  const text = form ? new TextDecoder(form).decode(bytes) : Buffer.from(bytes).toString("latin1");
  const lines = splitLines(text, isEbcdic && !form, MOST_RECORDS);
  return lines.map((line) => Buffer.from(line, "latin1"));
}
