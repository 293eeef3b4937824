import type { Batch } from "../batch.ts";
import { HEADER } from "./chain.ts";
import { resample } from "./detect/advice.ts";
import { checkFit } from "./detect/fit.ts";
import { readSlabs } from "./fill.ts";
import { SlabCutter, type SlabPiece } from "./framed.ts";
import { alignedBytes, PAGE, viewOf } from "./memory.ts";
import { reading, type OpenFile } from "./open.ts";
import { readAt } from "./sample.ts";
import { SLAB_DATA, SlabPool } from "./slabs.ts";
import type { InputFile, Lease, Piece, Source, SourceSpec } from "./source.ts";
import { CUT_WINDOWS, sureCut } from "./sure-cut.ts";
import { VariableFramer, type Cuttable } from "./variable-framer.ts";
import { variableBatches, variablePieces, variableSource } from "./variable.ts";

/** Whole records, which a thread reads and frames for itself. How many precede them is not known. */
interface Span extends Piece {
  readonly input: InputFile;
  readonly fd: number;
  /** Tells one reading of a file from another. */
  readonly opening: number;
  readonly from: number;
  readonly to: number;
}

/** Records behind RDWs, for a query that needs their numbers only to tell of a fault. */
export function spreadVariableSource(spec: SourceSpec): Source<Span | SlabPiece<Cuttable>> {
  const pool = new SlabPool({ leastRecord: HEADER, scratchLength: spec.scratchLength });
  let openings = 0;
  let counted = { opening: -1, to: 0, records: 0 };

  function* slabPieces(span: Span): Generator<SlabPiece<Cuttable>> {
    const { input: file, fd, from, to } = span;
    const framer = new VariableFramer(() => resample(file), spec);
    const cutter = new SlabCutter(file, pool, framer, { position: from, firstRecord: 1 });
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
    // Nothing whole can be left, so this only throws.
    cutter.finish().next();
  }

  /** It takes another pass, which goes on from where this thread last counted. */
  function recordsBefore(span: Span): number {
    const { opening, from } = span;
    if (counted.opening !== opening || counted.to > from) counted = { opening, to: 0, records: 0 };
    let { records } = counted;
    if (counted.to === from) return records;
    for (const { count } of slabPieces({ ...span, from: counted.to, to: from })) records += count;
    counted = { opening, to: from, records };
    return records;
  }

  function* spanBatches(span: Span): Generator<Batch> {
    for (const piece of slabPieces(span)) {
      for (const batch of variableBatches(piece, spec)) {
        batch.recordsBefore = () => recordsBefore(span);
        yield batch;
      }
    }
  }

  return {
    ...variableSource(spec),
    isReadByEachThread: true,
    pieces: (file, run, options) =>
      reading<Lease<Span | SlabPiece<Cuttable>>>(file, run, (input) => {
        checkFit(input, spec);
        const { nextSize } = options;
        if ("fd" in input && nextSize && !file.dataset.skip) {
          const first = cutAfter(input, nextSize(input.size));
          if (first !== undefined) return spansOf(input, first, nextSize, openings++);
        }
        return variablePieces(input, options, pool, spec);
      }),
    batches: (piece) => ("fd" in piece ? spanBatches(piece) : variableBatches(piece, spec)),
  };
}

function* spansOf(
  input: OpenFile,
  firstCut: number,
  nextSize: (bytesLeft: number) => number,
  opening: number,
): Generator<Lease<Span>> {
  const { file, fd, size, run } = input;
  for (let from = 0, to = firstCut; from < size; from = to) {
    for (let near = from; to === from;) {
      near += Math.max(nextSize(size - near), near - from);
      to = near < size ? (cutAfter(input, near) ?? from) : size;
    }
    run.stats.bytesRead += to - from;
    yield { task: { file: file.index, input: file, fd, opening, from, to }, release: input.hold() };
  }
}

let window: Uint8Array | undefined;

function cutAfter({ fd, size }: OpenFile, near: number): number | undefined {
  if (near >= size) return undefined;
  window ??= alignedBytes(Math.max(...CUT_WINDOWS), false);
  const position = near - (near % PAGE);
  for (const wanted of CUT_WINDOWS) {
    const length = readAt(fd, window.subarray(0, Math.min(wanted, size - position)), position);
    const cut = sureCut(viewOf(window.subarray(0, length)));
    if (cut >= 0) return position + cut;
  }
  return undefined;
}
