// Reads variable records on several threads.

import type { Batch } from "../../core/batch.ts";
import type { Lease, Morsel, Reader, ReaderSpec } from "../../core/reader.ts";
import { alignedBytes, PAGE, viewOf } from "../files/buffers.ts";
import type { OpenFile } from "../files/input.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { resample } from "../files/sample.ts";
import { readMorsel } from "../fixed/ranges.ts";
import { VariableFramer, type Splittable } from "./framer.ts";
import { readSlabs } from "./read-slabs.ts";
import { variableBatches, variableMorsels, variableReader } from "./reader.ts";
import { findRecordBoundary, SEARCH_WINDOWS } from "./record-boundary.ts";
import { HEADER } from "./record-chain.ts";
import { SlabSplitter, type SlabMorsel } from "./slab-morsels.ts";
import { SLAB_DATA, SlabPool } from "./slabs.ts";

/** Whole records, which a thread reads and frames for itself. How many precede them is not known. */
export interface Span extends Morsel {
  readonly fd: number;
  /** Identifies one opening of a file, since the same file may be read twice. */
  readonly opening: number;
  readonly from: number;
  readonly to: number;
}

/** Reads records behind RDWs in parallel, for a query that needs record numbers only in errors. */
export function parallelVariableReader(spec: ReaderSpec): Reader<Span | SlabMorsel<Splittable>> {
  const pool = new SlabPool({ leastRecord: HEADER, scratchLength: spec.scratchLength });
  let openings = 0;
  let counted = { opening: -1, to: 0, records: 0 };

  function* slabMorsels(span: Span): Generator<SlabMorsel<Splittable>> {
    const { input: file, fd, from, to } = span;
    const framer = new VariableFramer(() => resample(file), spec);
    const cutter = new SlabSplitter(file, pool, framer, { position: from, firstRecord: 1 });
    cutter.recordsBefore = () => recordsBefore(span);
    for (const slab of readSlabs({ file, fd }, pool, SLAB_DATA, from, to)) {
      for (const { task, release } of cutter.cut(slab)) {
        try {
          yield task;
        } finally {
          release?.();
        }
      }
    }
    // No whole record can be left, so this only throws if a partial one is.
    cutter.finish().next();
  }

  /** Counting the earlier records takes another pass. It resumes where this thread last counted. */
  function recordsBefore(span: Span): number {
    const { opening, from } = span;
    if (counted.opening !== opening || counted.to > from) counted = { opening, to: 0, records: 0 };
    let { records } = counted;
    if (counted.to === from) return records;
    for (const { count } of slabMorsels({ ...span, from: counted.to, to: from })) records += count;
    counted = { opening, to: from, records };
    return records;
  }

  function* spanBatches(span: Span): Generator<Batch> {
    for (const morsel of slabMorsels(span)) {
      for (const batch of variableBatches(morsel, spec)) {
        batch.recordsBefore = () => recordsBefore(span);
        yield batch;
      }
    }
  }

  return {
    ...variableReader(spec),
    isReadByEachThread: true,
    morsels: (file, run, options) =>
      withOpenFile<Lease<Span | SlabMorsel<Splittable>>>(file, run, spec, (input) => {
        checkPlain(input, spec);
        const { nextSize } = options;
        if ("fd" in input && nextSize && !file.dataset.skip && !file.dataset.skipLast) {
          const first = boundaryAfter(input, nextSize(input.size));
          if (first !== undefined) return spansOf(input, first, nextSize, openings++);
        }
        return variableMorsels(input, options, pool, spec);
      }),
    batches: (morsel) => ("fd" in morsel ? spanBatches(morsel) : variableBatches(morsel, spec)),
  };
}

function* spansOf(
  input: OpenFile,
  firstBoundary: number,
  nextSize: (bytesLeft: number) => number,
  opening: number,
): Generator<Lease<Span>> {
  const { file, fd, size, run } = input;
  for (let from = 0, to = firstBoundary; from < size; from = to) {
    for (let near = from; to === from;) {
      near += Math.max(nextSize(size - near), near - from);
      to = near < size ? (boundaryAfter(input, near) ?? from) : size;
    }
    run.stats.bytesRead += to - from;
    yield { task: { input: file, fd, opening, from, to }, release: input.hold() };
  }
}

let window: Uint8Array | undefined;

/** The start of a record, at least 64 KB after a position. */
export function boundaryAfter(
  { file, fd, size }: Pick<OpenFile, "file" | "fd" | "size">,
  near: number,
): number | undefined {
  if (near >= size) return undefined;
  window ??= alignedBytes(Math.max(...SEARCH_WINDOWS), false);
  const position = near - (near % PAGE);
  for (const wanted of SEARCH_WINDOWS) {
    const room = window.subarray(0, Math.min(wanted, size - position));
    const length = readMorsel({ input: file, fd }, room, position);
    const at = findRecordBoundary(viewOf(window.subarray(0, length)));
    if (at >= 0) return position + at;
  }
  return undefined;
}
