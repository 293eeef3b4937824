// The scan: a source of records.

import type { Batch } from "../core/batch.ts";
import type { Executor, Source } from "../core/pipeline.ts";
import type { InputFile, Lease, Morsel, MorselOptions, Reader, ScanInput } from "../core/reader.ts";
import type { ThreadContext } from "../core/thread.ts";
import { findInputs } from "../input/files/find.ts";
import { invalidHandler } from "../scheduler/invalid-values.ts";

export interface ScanOptions {
  /** Its number in the statement. The default is 0. */
  readonly id?: number;
  /** What must be read in order: each file for TOKEY, and all of them for NOSORT. */
  readonly sequential?: "each file" | "all files";
}

export class TableScan implements Source<Morsel> {
  readonly reader: Reader;
  readonly scanId: number;
  readonly sequential: boolean;

  constructor(reader: Reader, options?: ScanOptions) {
    this.reader = reader;
    this.scanId = options?.id ?? 0;
    this.sequential = !!options?.sequential;
  }

  /** Finds the files, once for a statement. */
  prepare({ thread, run }: Executor): ScanInput {
    const { reader } = this;
    return (thread.inputs[this.scanId] ??= { reader, files: findInputs(reader.spec, run) });
  }

  async *tasks(executor: Executor, isSequential: boolean): AsyncGenerator<Lease<Morsel>> {
    const input = this.prepare(executor);
    const options = executor.planScan(input, isSequential);
    for (const file of input.files) yield* this.morsels(file, executor, options);
  }

  async *morsels(
    file: InputFile,
    { run, thread }: Executor,
    options: MorselOptions,
  ): AsyncGenerator<Lease<Morsel>> {
    for await (const lease of this.reader.morsels(file, run, options)) {
      yield lease;
      if (thread.inputs[this.scanId].endedFile === file.index) return;
    }
  }

  *batches(morsel: Morsel, thread: ThreadContext): Generator<Batch> {
    const { lrecl, scratchLength } = this.reader.spec;
    for (const rows of this.reader.batches(morsel)) {
      rows.invalid = invalidHandler(rows, thread, (at) => {
        const { row, file, scratch } = rows;
        const start = scratchLength && at >= scratch ? scratch : (rows.starts[row] ?? row * lrecl);
        let record = rows.firstRecord + row;
        NOT_TINY: record += rows.recordsBefore?.() ?? 0;
        return { scan: this.scanId, file, record, row, start };
      });
      try {
        yield rows;
      } finally {
        thread.metrics.recordsRead += Math.min(rows.row + 1, rows.count);
      }
      if (rows.isLast) return void (thread.inputs[this.scanId].endedFile = rows.file);
    }
  }
}
