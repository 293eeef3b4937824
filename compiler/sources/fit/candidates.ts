// The readings that are tried when a sample contradicts the one in use.

import type { Recfm } from "../../../runtime/core/reader.ts";
import { likelyLength } from "../../../runtime/input/detect/length.ts";
import { RECORD_LIMIT } from "../../../runtime/input/variable/record-chain.ts";
import type { Layout } from "../../layouts/layout.ts";
import type { Placement } from "../../layouts/placement.ts";
import type { Declared } from "../declared.ts";
import { stepOf } from "./chains.ts";
import { cut } from "./cut.ts";
import { endsWithin, headSample, type Ends } from "./ends.ts";
import { chainMargins, fixedMargins } from "./margins.ts";
import { hasFixedLength, type Reading } from "./reading.ts";
import { usedEnd } from "./values.ts";

/** A file, and what may be changed about its reading. */
export interface Subject {
  readonly file: Ends;
  readonly declared: Declared;
  /** The source's layout, with its fields where other attributes would put them. */
  place(placement: Placement): Layout | undefined;
}

/** Proposes readings that differ from one in some way. Each is then tried on the sample. */
export type Proposer = (subject: Subject, reading: Reading) => Iterable<Reading>;

/** The first that fits is taken, so those that chance is least likely to fit come first. */
export const PROPOSERS: readonly Proposer[] = [
  consecutiveLevels,
  chainsInMargins,
  combined(consecutiveLevels, chainsInMargins),
  fixedInMargins,
  combined(consecutiveLevels, fixedInMargins),
  combined(longerRecords, fixedInMargins),
  recordPrefix,
];

const CHAINS: readonly Recfm[] = ["BDW", "V", "RECORD", "V-EXCLUSIVE", "V-LE", "STREAM"];
const MEASURED_RECORDS = 200;
const CODE_FIELDS = 20;

/** The 01 levels follow one another, if the records are as long as their sum. */
export function* consecutiveLevels(subject: Subject, reading: Reading): Iterable<Reading> {
  const levels = reading.layout.fields.filter(({ groups }) => groups.length === 0);
  const overlap = levels.filter(({ offset }) => offset === reading.prefixBytes).length > 1;
  if (!overlap || reading.level01 === "consecutive" || reading.layout.rules?.types.length) return;
  const joined = placed(subject, { ...reading, level01: "consecutive" });
  if (!joined || joined.layout.length <= reading.layout.length) return;
  if (takeTurns(subject.file, reading, joined.lrecl / reading.lrecl)) return;
  const length = recordLength(subject.file, reading);
  const isFixed = reading.recfm === "FB" && !subject.declared.lrecl;
  if (isFixed || (length > reading.layout.length && length <= joined.layout.length)) yield joined;
}

/** Fixed records are longer than the layout. Without margins to hide that, a job says so itself. */
function* longerRecords({ file, declared }: Subject, reading: Reading): Iterable<Reading> {
  const lrecl = reading.recfm === "FB" && !declared.lrecl && likelyLength(headSample(file));
  const isLonger = lrecl && lrecl > reading.lrecl && lrecl % reading.lrecl > 0;
  if (isLonger && (file.size ?? 0) % lrecl > 0) yield { ...reading, lrecl };
}

/** Each record starts with bytes that the layout leaves out, if it is longer by that many. */
function* recordPrefix(subject: Subject, reading: Reading): Iterable<Reading> {
  const { file, declared } = subject;
  const isOpen = reading.recfm === "FB" && !declared.lrecl;
  const period = () => likelyLength(headSample(endsWithin(file, reading.margins))) ?? 0;
  const extra = (isOpen ? period() : recordLength(file, reading)) - reading.layout.length;
  if (extra <= 0 || (isOpen && extra % reading.lrecl === 0)) return;
  const moved = placed(subject, { ...reading, prefixBytes: reading.prefixBytes + extra });
  if (moved) yield moved;
}

/** Bytes at the file's ends lie outside the records. They may have hidden the framing, too. */
function* chainsInMargins({ file, declared }: Subject, reading: Reading): Iterable<Reading> {
  // Four bytes of EBCDIC text before RDWs pass for the BDW of a block longer than the file.
  const first = stepOf(reading)?.(file.head, reading.margins.headerBytes ?? 0);
  const isFramed = reading.recfm === "TEXT" || Number(first) <= (file.size ?? RECORD_LIMIT);
  const isSettled = declared.recfm ?? declared.lrecl ?? isFramed;
  for (const recfm of new Set([reading.recfm, ...(isSettled ? [] : CHAINS)])) {
    yield* chainMargins(file, reading, recfm);
  }
}

function* fixedInMargins({ file }: Subject, reading: Reading): Iterable<Reading> {
  if (reading.recfm === "FB") yield* fixedMargins(file, reading);
}

function combined(first: Proposer, second: Proposer): Proposer {
  return function* (subject, reading) {
    for (const other of first(subject, reading)) yield* second(subject, other);
  };
}

/** Whether records of several types take turns, as a field with a code for each turn shows. */
function takeTurns(file: Ends, reading: Reading, turns: number): boolean {
  if (reading.recfm !== "FB" || !Number.isInteger(turns)) return false;
  const records = cut(file, reading, MEASURED_RECORDS).records.filter(({ number }) => number > 0);
  const fields = reading.layout.fields.filter(({ isGroup }) => !isGroup).slice(0, CODE_FIELDS);
  return fields.some(({ offset, length }) => {
    const codes = records.map(({ bytes }) => bytes.subarray(offset, offset + length).join());
    return new Set(codes).size === turns && codes.every((code, at) => code === codes[at % turns]);
  });
}

function placed({ place, declared }: Subject, reading: Reading): Reading | undefined {
  const layout = place(reading);
  const lrecl = hasFixedLength(reading) ? declared.lrecl : undefined;
  return layout && { ...reading, layout, lrecl: lrecl ?? layout.length };
}

/** The length of the longest sampled record, less any padding of a fixed one. */
function recordLength(file: Ends, reading: Reading): number {
  // A header or a trailer may be longer.
  const records = cut(file, reading, MEASURED_RECORDS).records.slice(1, -1);
  const lengths = records.map(({ bytes, page }) =>
    hasFixedLength(reading) ? usedEnd(bytes, 0, bytes.length, page) : bytes.length,
  );
  return Math.max(0, ...lengths);
}
