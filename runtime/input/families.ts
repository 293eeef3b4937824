// Keeps each record together with its descendants.

// A record and its descendants are a family. One thread must have all of it, so the main thread reads
// the file, and copies whole families into the morsels that it passes on.

import { Batch, SLACK } from "../core/batch.ts";
import type { InputFile, Lease, Morsel, Reader, ReaderSpec } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { Run, WithSettings } from "../core/run.ts";
import { copyWords } from "../values/text/bytes.ts";

/** The most bytes of one nested row: as it is written, and as the records that it is made from. */
export const MAX_ROW_SIZE = 64 << 20;

export interface FamilySpec {
  /** The type of a batch's current record. It is 0 for one that the layout does not describe. */
  readonly typeOf: (records: Batch, run: WithSettings) => number;
  /** For each type from 0 on, the type of its parent, or 0. */
  readonly parents: readonly number[];
  /** The type whose records head the families. */
  readonly head: number;
}

/** What is known of each record of a morsel. */
interface FamilyIndex {
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  readonly types: Int32Array;
  /** How many rows further on its last child is. It is TOO_LARGE for the head of such a family. */
  readonly spans: Int32Array;
  /** Its number in its file. */
  readonly numbers: Float64Array;
}

const INDEX_BYTES = 24;
export const TOO_LARGE = -1;

interface FamilyMorsel extends Morsel {
  readonly bytes: Uint8Array;
  readonly index: FamilyIndex;
  readonly count: number;
  readonly scratch: number;
}

/** Whole families, and the ancestors of their heads. Other records are left out. */
export class FamilyBatch extends Batch {
  readonly index: FamilyIndex;
  /** A head may be padded in the scratch bytes, so its descendants have their own. */
  readonly childScratch: number;

  constructor({ input, bytes, index, count, scratch }: FamilyMorsel, spec: ReaderSpec) {
    super(bytes);
    this.index = index;
    this.starts = index.starts;
    this.lengths = index.lengths;
    this.count = count;
    this.file = input.index;
    this.scratch = scratch;
    this.childScratch = scratch + scratchSize(spec);
    // The numbers have gaps, and `firstRecord + row` must still be that of the current record.
    Object.defineProperty(this, "firstRecord", { get: () => index.numbers[this.row] - this.row });
  }
}

/** Gives the records of another reader in a `FamilyBatch` for each of its morsels. */
export function familyReader(reader: Reader, families: FamilySpec): Reader<FamilyMorsel> {
  const { spec } = reader;
  const free: FamilyBuffer[] = [];
  return {
    spec,
    async *morsels(file, run, { size }) {
      const collector = new FamilyCollector(file, spec, families, free);
      try {
        for await (const { task, release } of reader.morsels(file, run, { size })) {
          try {
            for (const records of reader.batches(task)) collector.add(records, run);
          } finally {
            release?.();
          }
          yield collector.cut();
        }
      } catch (error) {
        // The last family may go on past the error, so it is not given.
        yield collector.cut();
        throw error;
      }
      collector.endFamily();
      yield collector.cut();
    },
    batches: (morsel) => [new FamilyBatch(morsel, spec)],
  };
}

function scratchSize({ scratchLength = 0 }: ReaderSpec): number {
  return scratchLength + SLACK;
}

/** Copies of records, in shared memory. */
class FamilyBuffer extends RowBuffer {
  index = newIndex(1 << 10);

  add(view: DataView, at: number, length: number, type: number, number: number): number {
    const row = this.rows++;
    if (row === this.index.starts.length) this.index = newIndex(2 * row, this.index);
    const { starts, lengths, types, spans, numbers } = this.index;
    const start = this.reserve(length);
    copyWords(view, at, this.view, start, length);
    this.end = start + length;
    starts[row] = start;
    lengths[row] = length;
    types[row] = type;
    spans[row] = 0;
    numbers[row] = number;
    return row;
  }

  /** The memory that the records from `row` on take. */
  sizeFrom(row: number): number {
    return this.end - this.index.starts[row] + INDEX_BYTES * (this.rows - row);
  }

  dropFrom(row: number): void {
    if (row < this.rows) this.end = this.index.starts[row];
    this.rows = row;
  }
}

function newIndex(rows: number, earlier?: FamilyIndex): FamilyIndex {
  const words = () => new Int32Array(new SharedArrayBuffer(4 * rows));
  const numbers = new Float64Array(new SharedArrayBuffer(8 * rows));
  const index = { starts: words(), lengths: words(), types: words(), spans: words(), numbers };
  for (const name of Object.keys(earlier ?? {}) as (keyof FamilyIndex)[]) {
    index[name].set(earlier?.[name] ?? []);
  }
  return index;
}

/** Collects the families of one file. */
class FamilyCollector {
  private readonly file: InputFile;
  private readonly spec: ReaderSpec;
  private readonly families: FamilySpec;
  private readonly free: FamilyBuffer[];
  /** For each type, the types of its descendants. */
  private readonly descendants: number[][];
  /** For each type, whether it is the head's or an ancestor of that. */
  private readonly endsFamily: boolean[];
  /** For each type, the row of the record that can still have children, or -1. */
  private readonly open: Int32Array;
  private buffer: FamilyBuffer;

  constructor(file: InputFile, spec: ReaderSpec, families: FamilySpec, free: FamilyBuffer[]) {
    const { parents, head } = families;
    this.file = file;
    this.spec = spec;
    this.families = families;
    this.free = free;
    this.descendants = parents.map(() => []);
    for (const [type, parent] of parents.entries()) {
      for (let above = parent; above > 0; above = parents[above])
        this.descendants[above].push(type);
    }
    this.endsFamily = this.descendants.map((below, type) => type === head || below.includes(head));
    this.open = new Int32Array(parents.length).fill(-1);
    this.buffer = free.pop() ?? new FamilyBuffer();
  }

  add(records: Batch, run: Run): void {
    const { buffer, open, descendants, endsFamily } = this;
    const { typeOf, parents, head } = this.families;
    const { view, starts, lengths, count, firstRecord } = records;
    const { lrecl } = this.spec;
    const isFixed = starts.length === 0;
    const rowsBefore = buffer.rows;
    let isValid: boolean;
    records.invalid = () => ((isValid = false), NaN);
    for (let from = 0; from < count; from++) {
      records.row = from;
      isValid = true;
      let type = typeOf(records, run);
      if (!isValid && run.settings.onInvalid !== "null") type = 0;
      const parent = open[parents[type]];
      const isMember = parent >= 0 || endsFamily[type];
      // A record that its map's WHERE fails on is kept, so that the scan's loop reports it.
      if (!isMember && isValid) continue;
      const at = isFixed ? from * lrecl : starts[from];
      const row = buffer.add(
        view,
        at,
        isFixed ? lrecl : lengths[from],
        isMember ? type : 0,
        firstRecord + from,
      );
      if (isMember) for (const below of descendants[type]) open[below] = -1;
      if (parent >= 0) buffer.index.spans[parent] = row - parent;
      if (parent >= 0 || type === head) open[type] = row;
      if (open[head] >= 0 && buffer.sizeFrom(open[head]) > MAX_ROW_SIZE) this.dropDescendants();
    }
    // The scan counts the records that it is given.
    run.stats.recordsRead += count - (buffer.rows - rowsBefore);
  }

  endFamily(): void {
    this.open.fill(-1);
  }

  /** Gives the families that have ended, and keeps the last one if it has not. */
  cut(): Lease<FamilyMorsel> {
    const { buffer: full, open, free } = this;
    const first = open[this.families.head];
    const count = first < 0 ? full.rows : first;
    const { index } = full;
    const input = this.file;
    if (count === 0) return { task: { input, bytes: full.bytes, index, count, scratch: 0 } };
    const next = (this.buffer = free.pop() ?? new FamilyBuffer());
    const { starts, lengths, types, spans, numbers } = index;
    for (let row = count; row < full.rows; row++) {
      const moved = next.add(full.view, starts[row], lengths[row], types[row], numbers[row]);
      next.index.spans[moved] = spans[row];
    }
    for (const [type, row] of open.entries()) if (row >= 0) open[type] = row - count;
    full.dropFrom(count);
    const isLarge = full.sizeFrom(0) > MAX_ROW_SIZE / 4;
    const scratch = full.reserve(SLACK + 2 * scratchSize(this.spec)) + SLACK;
    const release = (): void => {
      full.dropFrom(0);
      // The largest is used first, so that few of them grow large.
      free.push(full);
      free.sort((a, b) => a.bytes.length - b.bytes.length);
    };
    // Large families are taken one at a time, so that threads do not multiply their memory.
    return {
      task: { input, bytes: full.bytes, index, count, scratch },
      release,
      precedesAll: isLarge,
    };
  }

  /** The error waits until the head is written, since WHERE may drop it. */
  private dropDescendants(): void {
    const head = this.open[this.families.head];
    this.buffer.dropFrom(head + 1);
    this.buffer.index.spans[head] = TOO_LARGE;
    this.endFamily();
  }
}
