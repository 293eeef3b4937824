// Finds the reading that a sample supports.

import { bestFramings, fittingFramings } from "../../../runtime/input/detect/framings.ts";
import { likelyLength } from "../../../runtime/input/detect/length.ts";
import { consecutiveLevels, PROPOSERS, type Proposer, type Subject } from "./candidates.ts";
import { startsWithLabel } from "./edges.ts";
import { endsWithin, headSample, type Ends } from "./ends.ts";
import { settingsBetween, type Reading } from "./reading.ts";
import { SampledRecord } from "./record.ts";
import { shapeOf } from "./shape.ts";
import { tryOn, type Trial } from "./trial.ts";

export interface Diagnosis {
  /** The reading in use. */
  readonly given: Reading;
  /** The reading that fits best, apart from its headers and trailers. It may be the given one. */
  readonly trial: Trial;
  /** That reading, with them passed over. */
  readonly cured: Reading;
}

/** A few bad values do not make a reading wrong, but another must do better than this. */
const TOLERATED = { inUse: 0.1, withTypes: 0.5, proposed: 0.03 };
const FEWEST_RECORDS = 2;
/** So few records may fit by chance, if much of the file is left out. */
const FEW_RECORDS = 8;

export function diagnose(subject: Subject, given: Reading): Diagnosis {
  const own = tryOn(subject.file, given);
  const best = betterThan(own, subject) ?? own;
  // Leaving out the odd records at the ends is no cure if the others do not fit either.
  const fitsWithin = best.leftOver === 0 && best.badNumbers <= TOLERATED.inUse;
  const trial = fitsWithin ? best : { ...best, headers: [], trailers: [] };
  return { given, trial, cured: withoutEdges(trial) };
}

/** Whether a reading accounts for the whole file, and nearly all its records fit. */
export function isSound({ leftOver, badNumbers, badText }: Trial, most = TOLERATED.inUse): boolean {
  return leftOver === 0 && badNumbers <= most && badText <= most;
}

/** Whether the records are found and mostly fit, so that their fields can be asked more. */
export function isLegible({ leftOver, badNumbers }: Trial): boolean {
  return leftOver === 0 && badNumbers <= TOLERATED.withTypes;
}

function betterThan(own: Trial, subject: Subject): Trial | undefined {
  const { file } = subject;
  const { reading } = own;
  // A record that a map's WHERE passes over, or that has none of its types, need not fit.
  const { where = [], types = [] } = reading.layout.rules ?? {};
  if (own.leftOver === 0 && where.length > 0) return undefined;
  const isContradicted = types.length > 0 ? !isLegible(own) : !isSound(own);
  if (isContradicted && hasOtherFraming(file, reading)) return undefined;
  // The parts of one record can each fit an 01 level, and so pass for records.
  const proposers = isContradicted ? PROPOSERS : [consecutiveLevels];
  for (const other of proposals(proposers, subject, reading)) {
    if (settingsBetween(reading, other).length === 0) continue;
    const trial = tryOn(file, other);
    if (improves(trial, own) && hasEvidence(trial, own, file) && !losesRecords(trial, file))
      return trial;
  }
  return undefined;
}

/** Only a declared framing can differ from the one that the bytes show. A job says so itself. */
function hasOtherFraming(file: Ends, { recfm, lrecl, margins }: Reading): boolean {
  const sample = headSample(endsWithin(file, margins));
  const isSure = fittingFramings(sample, { lrecl }).some((one) => one !== "FB");
  return isSure && !bestFramings(sample, { lrecl }).includes(recfm);
}

function* proposals(proposers: readonly Proposer[], subject: Subject, reading: Reading) {
  for (const propose of proposers) yield* propose(subject, reading);
}

function improves(trial: Trial, own: Trial): boolean {
  const { leftOver, badNumbers, badText, body, isProved } = trial;
  if (leftOver > 0 || body.length < FEWEST_RECORDS || badNumbers > TOLERATED.proposed) return false;
  // Text fields often hold flags, so numbers that decode outweigh them.
  const ownFails = own.leftOver > 0 || own.badNumbers > TOLERATED.inUse;
  return badText <= TOLERATED.proposed || (isProved && ownFails);
}

/** Fields that merely fit in other places prove nothing, since text fits anywhere. */
function hasEvidence(trial: Trial, own: Trial, file: Ends): boolean {
  const { layout, recfm, lrecl, margins, prefixBytes } = trial.reading;
  const lengths = new Set(trial.body.map(({ bytes }) => bytes.length));
  if (recfm === "STREAM") return trial.isProved || lengths.size > 2;
  if (layout === own.reading.layout) return lrecl <= own.reading.lrecl || trial.isProved;
  const isCure = trial.isProved && !isSound(own);
  if (prefixBytes !== own.reading.prefixBytes)
    return isCure && startsWrongly(trial.body, own.reading);
  if (recfm !== "FB" || lrecl === own.reading.lrecl) return true;
  return isCure || likelyLength(headSample(endsWithin(file, margins))) === lrecl;
}

/** If a layout's first field fits, the bytes that it lacks may as well come after that. */
function startsWrongly(body: readonly SampledRecord[], { layout, odo }: Reading): boolean {
  const first = shapeOf(layout, odo).slice(0, 1);
  return body.filter((record) => record.fit(first).misfits.length > 0).length > body.length / 2;
}

/** Whether the bytes left out are records, which damage has put out of step with the others. */
function losesRecords({ reading, headers, trailers, body }: Trial, { head, tail }: Ends): boolean {
  const { layout, odo, recfm, lrecl, page, margins } = reading;
  const { headerBytes = 0, trailerBytes = 0 } = margins;
  if (recfm !== "FB" || headerBytes + trailerBytes === 0) return false;
  const isRecord = (bytes: Uint8Array) => {
    const record = new SampledRecord(bytes, page);
    const { misfits, numbers } = record.fit(shapeOf(layout, odo));
    const hasNumbers =
      numbers > 0 || body.every((one) => one.fit(shapeOf(layout, odo)).numbers === 0);
    return misfits.length === 0 && hasNumbers && !startsWithLabel(record);
  };
  const leftOut = headerBytes + trailerBytes + (headers.length + trailers.length) * lrecl;
  return (
    (body.length < FEW_RECORDS && 4 * leftOut > body.length * lrecl) ||
    (headerBytes > 0 && headers.length > 0 && isRecord(head.subarray(0, lrecl))) ||
    (trailerBytes > 0 &&
      trailers.length > 0 &&
      tail !== undefined &&
      isRecord(tail.subarray(-lrecl)))
  );
}

/** Odd records beside header or trailer bytes are more of those bytes. */
function withoutEdges({ reading, headers, trailers }: Trial): Reading {
  const { recfm, lrecl, margins } = reading;
  let { skip = 0, skipLast = 0, headerBytes = 0, trailerBytes = 0 } = margins;
  if (recfm === "FB" && headerBytes > 0 && skip === 0) headerBytes += headers.length * lrecl;
  else skip += headers.length;
  if (recfm === "FB" && trailerBytes > 0 && skipLast === 0) trailerBytes += trailers.length * lrecl;
  else skipLast += trailers.length;
  return { ...reading, margins: { skip, skipLast, headerBytes, trailerBytes } };
}
