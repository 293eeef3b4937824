// Joins two sorted streams of entries.

import { RowBuffer } from "../../core/row-buffer.ts";
import { KEY_AT, SEQUENCE_LENGTH, sizeOf, viewFrom } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { Cursor, readPages } from "../../memory/pages.ts";
import { compareBytes, copyWords } from "../../values/text/bytes.ts";
import { type JoinSpec, LEFT_ENTRY_AT } from "./pairs.ts";

export const CHUNK_SIZE = 1 << 18;

export type ChunkIterator = AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

export class Side extends Cursor {
  hasEnded = false;
  private readonly chunks: ChunkIterator;

  constructor(chunks: ChunkIterator) {
    super();
    this.chunks = chunks;
  }

  get needsChunk(): boolean {
    return this.at >= this.end && !this.hasEnded;
  }

  async nextChunk(): Promise<void> {
    const next = await this.chunks.next();
    if (next.done) this.hasEnded = true;
    else this.moveTo(next.value);
  }
}

/** The right entries of one key. They are spilled if there are too many for memory. */
class Matches {
  readonly latest = new RowBuffer();
  private readonly spilled: Float64Array[] = [];
  private readonly buffer = new RowBuffer(0);
  private readonly state: LocalState;

  constructor(state: LocalState) {
    this.state = state;
  }

  add({ view, at }: Cursor, size: number): void {
    const { latest, state } = this;
    if (latest.end >= Math.min(state.budget.working / 4, 1 << 26)) {
      const file = state.spillFile;
      this.spilled.push(Float64Array.of(file.end, file.end + latest.end));
      file.append(latest.take());
    }
    const to = latest.reserve(size);
    copyWords(view, at, latest.view, to, size);
    latest.end = to + size;
  }

  /** Whether the entries are all in `latest`, and take at most `bytes`. */
  fitIn(bytes: number): boolean {
    return this.spilled.length === 0 && this.latest.end <= bytes;
  }

  *chunks(): Generator<Uint8Array> {
    for (const bounds of this.spilled) {
      yield* readPages({ home: this.state.spillFile.descriptor, bounds }, this.buffer);
    }
    yield this.latest.bytes.subarray(0, this.latest.end);
  }

  clear(): void {
    this.latest.end = this.spilled.length = 0;
  }
}

/** Joins two streams of entries that ascend by key. It gives chunks of pairs, in key order. */
export async function* mergePairs(
  leftChunks: ChunkIterator,
  rightChunks: ChunkIterator,
  spec: JoinSpec,
  state: LocalState,
): AsyncGenerator<Uint8Array> {
  const merge = new PairMerge(new Side(leftChunks), new Side(rightChunks), spec, state);
  const { left, right, matches, out } = merge;
  try {
    while (!left.hasEnded || !right.hasEnded) {
      if (out.end > 0) yield out.take();
      if (left.needsChunk) await left.nextChunk();
      else if (right.needsChunk) await right.nextChunk();
      else if (merge.advance()) {
        for (const chunk of matches.chunks()) {
          const view = viewFrom(chunk);
          for (let at = 0; at < chunk.length; at += spec.rightSize) {
            merge.writePair(left.view, left.at, view, at);
            if (out.end >= CHUNK_SIZE) yield out.take();
          }
        }
        left.at += spec.leftSize;
      }
    }
    if (out.end > 0) yield out.take();
  } finally {
    await leftChunks.return?.();
    await rightChunks.return?.();
  }
}

export class PairMerge {
  readonly out = new RowBuffer();
  readonly left: Side;
  readonly right: Side;
  readonly matches: Matches;
  private readonly spec: JoinSpec;

  constructor(left: Side, right: Side, spec: JoinSpec, state: LocalState) {
    this.left = left;
    this.right = right;
    this.spec = spec;
    this.matches = new Matches(state);
  }

  /**
   * Joins until it needs an input chunk or has filled an output chunk. It gives true if it stops
   * instead at a left entry with too many matches to write at once.
   */
  advance(): boolean {
    const { left, right, matches, out } = this;
    const { latest } = matches;
    const { leftSize, rightSize, keepsLeft, keepsRight } = this.spec;
    while (out.end < CHUNK_SIZE && !left.needsChunk && !right.needsChunk) {
      if (left.hasEnded && right.hasEnded) break;
      const order = left.hasEnded ? 1 : right.hasEnded ? -1 : this.compare(right.view, right.at);
      const orderToMatches = latest.end === 0 || left.hasEnded ? 1 : this.compare(latest.view, 0);
      if (latest.end > 0 && orderToMatches > 0) matches.clear();
      if (order >= 0) {
        if (order === 0) matches.add(right, rightSize);
        else if (keepsRight) this.writePair(undefined, 0, right.view, right.at);
        right.at += rightSize;
        continue;
      }
      // An invalid key that is read as NULL can lie among equal keys, whose matches must stay.
      if (orderToMatches === 0) {
        if (!matches.fitIn(16 * rightSize)) return true;
        for (let at = 0; at < latest.end; at += rightSize) {
          this.writePair(left.view, left.at, latest.view, at);
        }
      } else if (keepsLeft) this.writePair(left.view, left.at, undefined, 0);
      left.at += leftSize;
    }
    return false;
  }

  writePair(
    left: DataView | undefined,
    leftAt: number,
    right: DataView | undefined,
    rightAt: number,
  ): void {
    const { out, spec } = this;
    // A missing entry still needs the word that says so.
    const leftSize = spec.leftSize || (left ? sizeOf(left, leftAt) : KEY_AT);
    const size = LEFT_ENTRY_AT + leftSize + spec.rightSize;
    const pair = out.reserve(size);
    out.view.setInt32(pair, size, true);
    this.writeSide(left, leftAt, leftSize, pair + KEY_AT, pair + LEFT_ENTRY_AT);
    const rightEntry = pair + LEFT_ENTRY_AT + leftSize;
    this.writeSide(right, rightAt, spec.rightSize, pair + KEY_AT + SEQUENCE_LENGTH, rightEntry);
    out.end = pair + size;
  }

  private writeSide(
    from: DataView | undefined,
    at: number,
    size: number,
    origin: number,
    entry: number,
  ): void {
    const { view } = this.out;
    if (from) {
      copyWords(from, at + KEY_AT + this.spec.keyLength, view, origin, SEQUENCE_LENGTH);
      copyWords(from, at, view, entry, size);
    } else {
      // A missing origin sorts last, which is where the right side's unmatched rows belong.
      view.setInt32(origin, -1);
      view.setInt32(origin + 4, -1);
      view.setInt32(entry, 0);
    }
  }

  /** Compares the current left entry with another. */
  compare(view: DataView, entry: number): number {
    const { left } = this;
    return compareBytes(left.view, left.at + KEY_AT, view, entry + KEY_AT, this.spec.keyLength);
  }
}
