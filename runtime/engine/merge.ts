import { RowBuffer } from "../row-buffer.ts";
import { compareBytes, copyWords } from "../values/text.ts";
import { KEY_AT, sizeOf, viewFrom } from "./entry.ts";
import { Cursor, pageCount, readPages, type Pages } from "./pages.ts";
import { markLengthOf, type SortSpec } from "./runs.ts";
import type { Thread } from "./thread.ts";

const CHUNK_SIZE = 1 << 17;

/** The part of some sorted runs from one mark up to another. */
export interface KeyRange {
  readonly runs: readonly Pages[];
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

/** Merges runs through a tournament tree, in which each node holds the loser of its match. */
class Merge {
  private readonly cursors: Cursor[];
  private readonly chunks: Iterator<Uint8Array>[];
  /** For each run, six bytes of its entry's key as a number; Infinity once it has ended. */
  private readonly heads: Float64Array;
  private readonly pagesLeft: Int32Array;
  private readonly losers: Int32Array;
  private readonly spec: SortSpec;
  private readonly to?: DataView;
  /** The offset in an entry of the first byte that the range's keys may differ in. */
  private readonly headAt: number;
  private readonly markEnd: number;
  private readonly lastKey: DataView;
  private hasLastKey = false;
  private winner: number;

  constructor({ runs, from, to }: KeyRange, spec: SortSpec, buffers: RowBuffer[]) {
    this.spec = spec;
    this.to = to && viewFrom(to);
    this.markEnd = KEY_AT + markLengthOf(spec);
    this.headAt = Math.min(KEY_AT + sharedLength(from, to), this.markEnd - 6);
    this.lastKey = new DataView(new ArrayBuffer(spec.keyLength));
    this.cursors = runs.map(() => new Cursor());
    this.chunks = runs.map((run, index) => readPages(run, (buffers[index] ??= new RowBuffer(0))));
    this.heads = new Float64Array(runs.length);
    this.pagesLeft = Int32Array.from(runs, pageCount);
    this.losers = new Int32Array(runs.length);
    for (let run = 0; run < runs.length; run++) this.start(run, from && viewFrom(from));
    this.winner = this.play(1);
  }

  /** Adds the next entries to `out`, and tells whether there may be more. */
  fill(out: RowBuffer): boolean {
    const { cursors, heads, losers } = this;
    const { distinct } = this.spec;
    let { winner } = this;
    while (heads[winner] !== Infinity && out.end < CHUNK_SIZE) {
      const cursor = cursors[winner];
      const size = sizeOf(cursor.view, cursor.at);
      if (!distinct || this.isNewKey(cursor)) {
        const at = out.reserve(size);
        copyWords(cursor.view, cursor.at, out.view, at, size);
        out.end = at + size;
      }
      cursor.at += size;
      this.readHead(winner);
      for (let node = (winner + heads.length) >> 1; node > 0; node >>= 1) {
        const rival = losers[node];
        if (this.precedes(rival, winner)) {
          losers[node] = winner;
          winner = rival;
        }
      }
    }
    this.winner = winner;
    return heads[winner] !== Infinity;
  }

  private start(run: number, from?: DataView): void {
    const cursor = this.cursors[run];
    this.readHead(run);
    while (from && this.heads[run] !== Infinity && this.compareWith(cursor, from) < 0) {
      cursor.at += sizeOf(cursor.view, cursor.at);
      this.readHead(run);
    }
  }

  /** Plays the matches below a node, and gives their winner. */
  private play(node: number): number {
    if (node >= this.heads.length) return node - this.heads.length;
    const [a, b] = [this.play(2 * node), this.play(2 * node + 1)];
    const [winner, loser] = this.precedes(a, b) ? [a, b] : [b, a];
    this.losers[node] = loser;
    return winner;
  }

  private readHead(run: number): void {
    const cursor = this.cursors[run];
    if (cursor.at >= cursor.end) {
      const next = this.chunks[run].next();
      if (!next.done) cursor.moveTo(next.value);
      this.pagesLeft[run]--;
    }
    // Only a run's last page can reach past the range.
    const to = this.pagesLeft[run] === 0 ? this.to : undefined;
    const hasEnded = cursor.at >= cursor.end || (to && this.compareWith(cursor, to) >= 0);
    const at = cursor.at + this.headAt;
    this.heads[run] = hasEnded
      ? Infinity
      : cursor.view.getUint32(at) * 65536 + cursor.view.getUint16(at + 4);
  }

  private precedes(a: number, b: number): boolean {
    const { heads, cursors, headAt } = this;
    if (heads[a] !== heads[b] || heads[a] === Infinity) return heads[a] < heads[b];
    const x = cursors[a];
    const y = cursors[b];
    const rest = headAt + 6;
    return compareBytes(x.view, x.at + rest, y.view, y.at + rest, this.markEnd - rest) < 0;
  }

  private compareWith({ view, at }: Cursor, mark: DataView): number {
    return compareBytes(view, at + KEY_AT, mark, 0, this.markEnd - KEY_AT);
  }

  private isNewKey({ view, at }: Cursor): boolean {
    const { lastKey } = this;
    const { keyLength } = this.spec;
    if (this.hasLastKey && compareBytes(view, at + KEY_AT, lastKey, 0, keyLength) === 0)
      return false;
    copyWords(view, at + KEY_AT, lastKey, 0, keyLength);
    return (this.hasLastKey = true);
  }
}

function sharedLength(from?: Uint8Array, to?: Uint8Array): number {
  return from && to
    ? Math.max(
        0,
        from.findIndex((byte, index) => byte !== to[index]),
      )
    : 0;
}

/** The entries of a range, in order. Each chunk lasts until the next is asked for. */
export function* mergeRuns(range: KeyRange, spec: SortSpec, thread: Thread): Generator<Uint8Array> {
  if (range.runs.length === 0) return;
  const { out, pages } = thread.local(spec, () => ({ out: new RowBuffer(), pages: [] }));
  const isWhole = range.runs.length === 1 && !range.from && !range.to;
  if (isWhole) return yield* readPages(range.runs[0], out);
  const merge = new Merge(range, spec, pages);
  for (let hasMore = true; hasMore;) {
    hasMore = merge.fill(out);
    if (out.end > 0) yield out.take();
  }
}
