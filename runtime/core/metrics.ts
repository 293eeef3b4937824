// What a job counts.

import type { FieldInfo } from "./batch.ts";
import type { Stats } from "./run.ts";

/** Identifies the record that a value came from. */
export interface Origin {
  /** The number of the scan in its statement. */
  readonly scan: number;
  readonly file: number;
  readonly record: number;
}

/** A field's invalid bytes. It is plain data, since only the main thread knows the files' names. */
export interface InvalidValue extends Origin {
  readonly field: FieldInfo;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export interface Counts {
  recordsRead: number;
  rowsWritten: number;
  bytesSpilled: number;
  invalidValues: number;
}

/** What a task counted. */
export interface Metrics extends Counts {
  /** How many values the formula guard has changed. */
  guarded: number;
  /** How many of the invalid values were computed. Those never skip a record. */
  invalidResults?: number;
  /** The first few invalid values. */
  samples: InvalidValue[];
  warnings: string[];
}

const ZEROS: Counts = { recordsRead: 0, rowsWritten: 0, bytesSpilled: 0, invalidValues: 0 };

export function newMetrics(): Metrics {
  return { ...ZEROS, guarded: 0, samples: [], warnings: [] };
}

export function newStats(): Stats {
  return { ...ZEROS, bytesRead: 0, threads: 1 };
}

export function addCounts(total: Counts, part: Counts): void {
  for (const name of Object.keys(ZEROS) as (keyof Counts)[]) total[name] += part[name];
}

export function addMetrics(total: Metrics, part: Metrics): void {
  addCounts(total, part);
  IF_CSV: total.guarded += part.guarded;
  IF_COMPUTED: total.invalidResults = (total.invalidResults ?? 0) + (part.invalidResults ?? 0);
  for (const sample of part.samples) addSample(total, sample);
}

/** Keeps the first five invalid values, in whatever order they come. */
export function addSample({ samples }: Metrics, value: InvalidValue): void {
  const order = (a: InvalidValue, b = value): number =>
    a.scan - b.scan || a.file - b.file || a.record - b.record || a.offset - b.offset;
  if (samples.every((sample) => order(sample) !== 0)) samples.push(value);
  samples.sort(order).splice(5);
}
