// Cuts the ends of a file into records.

import { isUtf8 } from "node:buffer";
import { splitLines, unicodeOf } from "../../../runtime/input/text/encodings.ts";
import { hasOwnRdw, HEADER } from "../../../runtime/input/variable/record-chain.ts";
import { chainedRecords } from "../../../runtime/input/variable/sampling.ts";
import { CONVINCING, follow, lastChain, stepOf, type Step } from "./chains.ts";
import { endsBetween, endsWithin, headSample, type Ends } from "./ends.ts";
import type { Reading } from "./reading.ts";
import { SampledRecord } from "./record.ts";

export interface Cut {
  /** The first records, and then the last, less those that the reading passes over. */
  readonly records: readonly SampledRecord[];
  /** Whether the last of them is the file's last. */
  readonly reachesEnd: boolean;
  /** How many bytes follow the last whole record. It is Infinity if many do. */
  readonly leftOver: number;
}

interface Pieces {
  readonly first: readonly Uint8Array[];
  /** It is empty if `first` has all the records, and absent if the end is unknown. */
  readonly last?: readonly Uint8Array[];
  readonly leftOver: number;
}

const RECORDS_A_PLACE = 40;

/** Takes up to about `most` records from each end. */
export function cut(file: Ends, reading: Reading, most: number): Cut {
  const { page, margins } = reading;
  const { skip = 0, skipLast = 0 } = margins;
  const { first, last, leftOver } = piecesOf(endsWithin(file, margins), reading, most);
  const all = [
    ...first.map((bytes, at) => new SampledRecord(bytes, page, at + 1)).slice(skip),
    ...(last ?? []).map((bytes, at, { length }) => new SampledRecord(bytes, page, at - length)),
  ];
  const records = last ? all.slice(0, Math.max(0, all.length - skipLast)) : all;
  return { records, reachesEnd: last !== undefined && leftOver === 0, leftOver };
}

/** Records from places between the ends of a file, in case it is sorted by type. They have no numbers. */
export function recordsBetween(path: string, file: Ends, reading: Reading): SampledRecord[] {
  const margins = { headerBytes: reading.margins.headerBytes };
  return endsBetween(path, file).flatMap((part) =>
    cut(part, { ...reading, margins }, RECORDS_A_PLACE)
      .records.filter(({ number }) => number < -1)
      .map(({ bytes, page }) => new SampledRecord(bytes, page)),
  );
}

function piecesOf(ends: Ends, reading: Reading, most: number): Pieces {
  if (reading.recfm === "FB") return fixedPieces(ends, reading.lrecl, most);
  if (reading.recfm === "TEXT") return lines(ends, reading, most);
  const step = stepOf(reading);
  return step ? chainedPieces(ends, reading, step, most) : { first: [], leftOver: 0 };
}

function fixedPieces({ head, tail, size }: Ends, lrecl: number, most: number): Pieces {
  const take = (bytes: Uint8Array, start: number, length: number) =>
    Array.from({ length }, (_, n) => bytes.subarray(start + n * lrecl, start + (n + 1) * lrecl));
  const first = take(head, 0, Math.min(most, Math.floor(head.length / lrecl)));
  if (!tail || size === undefined) return { first, leftOver: 0 };
  const leftOver = size % lrecl;
  const end = tail.length - leftOver;
  const others = Math.floor(size / lrecl) - first.length;
  const count = Math.min(most, others, Math.floor(end / lrecl));
  const last = count > 0 || others === 0 ? take(tail, end - count * lrecl, count) : undefined;
  return { first, last, leftOver };
}

function chainedPieces(ends: Ends, reading: Reading, step: Step, most: number): Pieces {
  const { head, tail } = ends;
  const bounds = follow(step, head, 0);
  const reach = bounds[bounds.length - 1];
  const isWhole = head === tail;
  const all = recordsIn(head, bounds, reading, isWhole ? Infinity : most);
  if (isWhole) return { ...bothEnds(all, most), leftOver: head.length - reach };
  const isBroken = reach + HEADER <= head.length / 2 || all.length === 0;
  if (isBroken || !tail) return { first: all, leftOver: isBroken ? Infinity : 0 };

  const longest = bounds.reduce((max, end, at) => Math.max(max, end - (bounds[at - 1] ?? 0)), 0);
  const chain = lastChain(step, tail, Math.max(4 * longest, reading.layout.length + HEADER));
  if (!chain) return { first: all, leftOver: 0 };
  const leftOver = tail.length - chain[chain.length - 1];
  // The first of them may be a later segment of a spanned record.
  const links = chain.slice(-most - 1);
  const tries = links.slice(0, CONVINCING).map((_, at) => links.slice(at));
  const from = tries.find((some) => recordsIn(tail, some, reading, 1).length > 0);
  const last = from && recordsIn(tail, from, reading, Infinity).slice(-most);
  return { first: all, last, leftOver };
}

function recordsIn(bytes: Uint8Array, bounds: number[], reading: Reading, most: number) {
  const { recfm, layout } = reading;
  if (recfm === "STREAM") {
    return bounds.slice(1, most + 1).map((end, at) => bytes.subarray(bounds[at], end));
  }
  const part = headSample({ head: bytes.subarray(bounds[0], bounds.at(-1)) });
  const { records } = chainedRecords(part, recfm, most);
  if (!layout.countsHeader || records.every(hasOwnRdw)) return records;
  return records.map((data) => {
    const length = data.length + HEADER;
    return Buffer.concat([Uint8Array.of(length >> 8, length, 0, 0), data]);
  });
}

function lines({ head, tail }: Ends, reading: Reading, most: number): Pieces {
  const { page, lrecl } = reading;
  const ascii = head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1);
  const form = unicodeOf(head)?.form ?? (!page.isEbcdic && isUtf8(ascii) ? "utf-8" : undefined);
  const linesIn = (bytes: Uint8Array) => {
    const text = form ? new TextDecoder(form).decode(bytes) : Buffer.from(bytes).toString("latin1");
    const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
    // Among full lines that end in CRLF, a bare LF is data.
    const full = body.split("\r\n").filter((line) => line !== "");
    const areFull = full.length > 2 && full.slice(1, -1).every((line) => line.length === lrecl);
    return areFull ? full : splitLines(body, page.isEbcdic && !form);
  };
  const padded = (line: string) => {
    const bytes = new Uint8Array(Math.max(line.length, lrecl)).fill(page.blank);
    for (let at = 0; at < line.length; at++) {
      bytes[at] = form ? (page.byteOf(line[at]) ?? page.blank) : line.charCodeAt(at);
    }
    return bytes;
  };
  const { first, last } =
    head === tail
      ? bothEnds(linesIn(head), most)
      : {
          first: linesIn(head).slice(0, -1).slice(0, most),
          last: tail && linesIn(tail).slice(1).slice(-most),
        };
  return { first: first.map(padded), last: last?.map(padded), leftOver: 0 };
}

function bothEnds<T>(all: readonly T[], most: number): { first: T[]; last: T[] } {
  return { first: all.slice(0, most), last: all.slice(Math.max(most, all.length - most)) };
}
