import type { Batch } from "../batch.ts";
import { findInputs } from "../input/find.ts";
import type { InputFile, Lease, Piece, PieceOptions, Source } from "../input/source.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import type { Engine } from "./engine.ts";
import { invalidHandler } from "./faults.ts";
import type { Feed } from "./phase.ts";
import type { Thread } from "./thread.ts";

/** With this much to read, helpers are sure to repay their start. */
const BYTES_FOR_HELP = 96 * MEGABYTE;

export const PIECE_SIZE = 4 * MEGABYTE;

export interface ScanOptions {
  /** 1 for the joined source. */
  readonly side?: number;
  /** What generated code must see in order: each file for TOKEY, and all of them for NOSORT. */
  readonly sequential?: "each file" | "all files";
}

/** The records of a source. */
export class Scan implements Feed<Piece> {
  readonly source: Source;
  readonly side: number;
  readonly sequential: boolean;
  readonly options: ScanOptions;

  constructor(source: Source, options: ScanOptions = {}) {
    this.source = source;
    this.side = options.side ?? 0;
    this.sequential = options.sequential !== undefined;
    this.options = options;
  }

  /** Finds the files, once for a statement, and starts the helpers if they are sure to help. */
  prepare(engine: Engine, isSequential: boolean): { files: readonly InputFile[]; bytes: number } {
    const { source, side } = this;
    const { run, thread } = engine;
    const { files } = (thread.inputs[side] ??= { source, files: findInputs(source.spec, run) });
    const bytes = files.reduce((sum, file) => sum + (file.size ?? Infinity), 0);
    // Where this thread must read all, helpers pay only if the rest is more work.
    const isLarge = source.isReadByEachThread && bytes >= BYTES_FOR_HELP && bytes < Infinity;
    if (!isSequential && (isLarge || run.settings.threads)) engine.startHelpers();
    return { files, bytes };
  }

  async *tasks(engine: Engine, isSequential: boolean): AsyncGenerator<Lease<Piece>> {
    const { run, thread } = engine;
    const { files, bytes } = this.prepare(engine, isSequential);
    const isShared = run.settings.threads && !isSequential;
    const shared = isShared ? bytes / (4 * thread.budget.threads) : Infinity;
    const size = clamp(Math.min(shared, thread.budget.working / 2), 1, PIECE_SIZE);
    // Each task has a cost. Long ones save it, but must neither pile up output nor end the phase.
    const nextSize = (bytesLeft: number): number =>
      engine.tasksAreLight && size === PIECE_SIZE
        ? clamp(bytesLeft / (6 * thread.budget.threads), size / 2, 6 * size)
        : size;
    engine.tasksAreLight = false;
    for (const file of files)
      yield* this.pieces(file, engine, isSequential ? { size } : { size, nextSize });
  }

  async *pieces(
    file: InputFile,
    { run, thread }: Engine,
    options: PieceOptions,
  ): AsyncGenerator<Lease<Piece>> {
    for await (const lease of this.source.pieces(file, run, options)) {
      yield lease;
      if (this.endedFiles(thread).has(file.index)) return;
    }
  }

  *batches(piece: Piece, thread: Thread): Generator<Batch> {
    for (const records of this.source.batches(piece)) {
      records.isLast = false;
      records.invalid = invalidHandler(records, thread, (at) => this.locate(records, at));
      try {
        yield records;
      } finally {
        thread.tally.recordsRead += Math.min(records.row + 1, records.count);
      }
      if (records.isLast) return void this.endedFiles(thread).add(piece.file);
    }
  }

  private endedFiles(thread: Thread): Set<number> {
    return thread.local(this, () => new Set());
  }

  private locate(records: Batch, at: number) {
    const { row, file, scratch, starts } = records;
    const start = starts.length > 0 ? starts[row] : row * this.source.spec.lrecl;
    const isPadded = this.source.spec.scratchLength !== undefined && at >= scratch;
    const record = (records.recordsBefore?.() ?? 0) + records.firstRecord + row;
    return { side: this.side, file, record, row, start: isPadded ? scratch : start };
  }
}
