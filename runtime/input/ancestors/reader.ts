// Gives each morsel the ancestors that lie before it.

import type { Batch } from "../../core/batch.ts";
import { JobError } from "../../core/errors.ts";
import type { Morsel, Reader, SavedLineage } from "../../core/reader.ts";
import type { Run, WithSettings } from "../../core/run.ts";
import type { Span } from "../variable/parallel-reader.ts";
import { Lineage } from "./lineage.ts";
import { tailsOf } from "./tails.ts";

export interface AncestorSpec {
  /** The number of each level's type, from the root down. */
  readonly types: readonly number[];
  /** The first level that the query reads. Those above it only end their descendants. */
  readonly top: number;
  /** The type of a batch's current record. It is 0 for one that the layout does not describe. */
  readonly typeOf: (records: Batch, run: WithSettings) => number;
}

type Descendants<Task> = Task & { readonly lineage?: SavedLineage };

/**
 * Makes a reader whose batches have a `lineage`. The main thread finds the ancestors at the end of
 * each morsel by searching backwards, which mostly takes a few records, and hands them to the next.
 */
export function withAncestors<Task extends Morsel>(
  reader: Reader<Task>,
  { types, top, typeOf }: AncestorSpec,
): Reader<Descendants<Task>> {
  const counts = new Map<string, number>();
  const spec = { types, lrecl: reader.spec.lrecl, recordsBefore };
  const lineageOf = (saved?: SavedLineage) => new Lineage(spec, saved);

  function recordsBefore(morsel: Morsel): number {
    const key = `${(morsel as Span).opening} ${(morsel as Span).from}`;
    if (!counts.has(key))
      for (const records of reader.batches(morsel as Task)) {
        counts.set(key, records.recordsBefore?.() ?? 0);
        break;
      }
    return counts.get(key) ?? 0;
  }

  /** Meets the last ancestors in a batch. It tells whether those leave earlier records no effect. */
  function meetLast(records: Batch, lineage: Lineage, run: Run): boolean {
    let isValid = true;
    records.invalid = () => ((isValid = run.settings.onInvalid !== "skip"), NaN);
    const found: [row: number, type: number][] = [];
    let highest = types.length;
    for (let row = records.count - 1; row >= 0 && highest > top; row--) {
      records.row = row;
      isValid = true;
      const type = typeOf(records, run);
      const level = lineage.levelOf(type);
      if (level < 0 || level >= highest || !isValid) continue;
      highest = level;
      found.unshift([row, type]);
    }
    for (const [row, type] of found) {
      records.row = row;
      lineage.meet(type);
    }
    return highest <= top;
  }

  function lineageAt(morsel: Descendants<Task>, record: number, run: Run): SavedLineage {
    let lineage = lineageOf(morsel.lineage);
    for (const tail of tailsOf<Task>({ ...morsel, lineage: undefined }, record)) {
      lineage = lineageOf(morsel.lineage);
      let isSettled = false;
      try {
        for (const records of batchesOf(tail, lineage)) {
          records.count = Math.min(records.count, record - records.firstRecord);
          isSettled = meetLast(records, lineage, run) || isSettled;
        }
      } catch (cause) {
        // The morsel's own task meets the same error, and gives the rows before it.
        if (!(cause instanceof JobError)) throw cause;
      }
      if (isSettled) break;
    }
    return lineage.save();
  }

  function* batchesOf(morsel: Task, lineage: Lineage): Generator<Batch> {
    for (const records of reader.batches(morsel)) {
      lineage.enter(records, morsel);
      yield records;
      lineage.leave();
    }
  }

  return {
    ...reader,
    lineageAt,
    async *morsels(file, run, options) {
      let lineage = options.split?.lineage;
      for await (const lease of reader.morsels(file, run, options)) {
        const task = { ...lease.task, lineage };
        lineage = lineageAt(task, Infinity, run);
        yield { ...lease, task };
      }
    },
    batches: (morsel) => batchesOf(morsel, lineageOf(morsel.lineage)),
  };
}
