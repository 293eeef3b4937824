import type { InvalidValue } from "./faults.ts";

const SAMPLE_SIZE = 5;

/** What a task counted. */
export interface Tally {
  recordsRead: number;
  rowsWritten: number;
  bytesSpilled: number;
  guarded: number;
  invalidValues: number;
  /** The earliest of them. */
  samples: InvalidValue[];
  warnings: string[];
}

export function newTally(): Tally {
  return {
    recordsRead: 0,
    rowsWritten: 0,
    bytesSpilled: 0,
    guarded: 0,
    invalidValues: 0,
    samples: [],
    warnings: [],
  };
}

export function addTally(total: Tally, part: Tally): void {
  total.recordsRead += part.recordsRead;
  total.rowsWritten += part.rowsWritten;
  total.bytesSpilled += part.bytesSpilled;
  total.guarded += part.guarded;
  total.invalidValues += part.invalidValues;
  for (const sample of part.samples) addSample(total, sample);
}

/** Keeps the same few values, in whatever order they are met. */
export function addSample({ samples }: Tally, value: InvalidValue): void {
  const next = samples.findIndex((sample) => compareInvalid(value, sample) <= 0);
  if (next >= 0 && compareInvalid(value, samples[next]) === 0) return;
  samples.splice(next < 0 ? samples.length : next, 0, value);
  samples.length = Math.min(samples.length, SAMPLE_SIZE);
}

function compareInvalid(a: InvalidValue, b: InvalidValue): number {
  return a.side - b.side || a.file - b.file || a.record - b.record || a.offset - b.offset;
}
