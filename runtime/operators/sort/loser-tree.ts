// The loser tree that merges runs.

import type { RowBuffer } from "../../core/row-buffer.ts";
import { copyWords } from "../../values/text/bytes.ts";
import { KEY_AT, SEQUENCE_LENGTH, sizeOf } from "../../memory/entry.ts";
import { Cursor } from "../../memory/pages.ts";
import { fullKeyLengthOf, type SortSpec } from "./runs.ts";

const WORD = 2 ** 32;

/**
 * Merges runs through a tree in which each node holds the loser of its match.
 *
 * Each run's entry has an offset-value code: how many bytes are left from the first word in which it
 * differs from the entry that beat it, and that word. Codes against one entry sort as their own
 * entries do, so most matches compare two numbers, however long a prefix the keys share.
 */
export class LoserTree {
  private winner: number;
  private readonly runs: readonly Iterator<Uint8Array, void>[];
  private readonly cursors: readonly Cursor[];
  /** Infinity for a run that has ended. */
  private readonly codes: Float64Array;
  private readonly losers: Int32Array;
  private readonly fullKeyEnd: number;
  /** An entry with a lower code repeats a key, and is dropped. */
  private readonly leastKept: number;
  /** Where the last winner was copied to. */
  private last = 0;

  constructor(runs: readonly Iterator<Uint8Array, void>[], spec: SortSpec) {
    const fullKeyLength = fullKeyLengthOf(spec);
    const cursors = (this.cursors = runs.map(() => new Cursor()));
    this.runs = runs;
    runs.forEach((_, run) => this.turnPage(run));
    this.fullKeyEnd = KEY_AT + fullKeyLength;
    this.leastKept = spec.distinct ? (SEQUENCE_LENGTH + 1) * WORD : 0;
    this.codes = Float64Array.from(cursors, ({ view, at, end }) =>
      at < end ? fullKeyLength * WORD + view.getUint32(at + KEY_AT) : Infinity,
    );
    this.losers = new Int32Array(cursors.length);
    this.winner = this.playBelow(1);
  }

  get isOver(): boolean {
    return this.codes[this.winner] === Infinity;
  }

  /** Adds the next entries to `out`, until it reaches `limit`. */
  fill(out: RowBuffer, limit: number): void {
    while (!this.isOver && out.end < limit) {
      this.playInto(out, limit);
      const { at, end } = this.cursors[this.winner];
      if (at >= end) this.turnPage(this.winner);
      this.replace(out.view);
    }
  }

  private turnPage(run: number): void {
    const next = this.runs[run].next();
    if (!next.done) this.cursors[run].moveTo(next.value);
  }

  /**
   * Copies winners until one ends its page or `out` reaches `limit`. The caller replaces that one.
   */
  private playInto(out: RowBuffer, limit: number): void {
    for (;;) {
      const cursor = this.cursors[this.winner];
      const size = sizeOf(cursor.view, cursor.at);
      const at = (this.last = out.reserve(size));
      copyWords(cursor.view, cursor.at, out.view, at, size);
      if (this.codes[this.winner] >= this.leastKept) out.end = at + size;
      cursor.at += size;
      if (cursor.at >= cursor.end || out.end >= limit) return;
      this.replace(out.view);
    }
  }

  /** Plays the winning run's next entry up the tree. `copies` holds the previous winner. */
  private replace(copies: DataView): void {
    const { codes, losers } = this;
    let { winner } = this;
    const { view, at, end } = this.cursors[winner];
    let code = Infinity;
    if (at < end)
      code = this.codeOf(view, at, this.firstDifference(view, at, copies, this.last, KEY_AT));
    codes[winner] = code;
    for (let node = (winner + losers.length) >> 1; node > 0; node >>= 1) {
      const rival = losers[node];
      if (
        codes[rival] < codes[winner] ||
        (codes[rival] === codes[winner] && this.winsTie(rival, winner))
      ) {
        losers[node] = winner;
        winner = rival;
      }
    }
    this.winner = winner;
  }

  private playBelow(node: number): number {
    const { codes, losers } = this;
    if (node >= losers.length) return node - losers.length;
    const [a, b] = [this.playBelow(2 * node), this.playBelow(2 * node + 1)];
    const wins = codes[a] < codes[b] || (codes[a] === codes[b] && this.winsTie(a, b));
    losers[node] = wins ? b : a;
    return wins ? a : b;
  }

  /** Decides between two runs with equal codes, and recodes the loser against the winner. */
  private winsTie(a: number, b: number): boolean {
    const { codes, cursors } = this;
    if (codes[a] === Infinity) return false;
    const x = cursors[a];
    const y = cursors[b];
    // With a key of megabytes the codes are rounded, so only the words themselves can decide.
    const from = this.fullKeyEnd - ((codes[a] / WORD) & ~3);
    const offset = this.firstDifference(x.view, x.at, y.view, y.at, from);
    const wins = x.view.getUint32(x.at + offset) < y.view.getUint32(y.at + offset);
    const { view, at } = wins ? y : x;
    codes[wins ? b : a] = this.codeOf(view, at, offset);
    return wins;
  }

  /**
   * Finds the first word that differs. No two entries are equal, so their sequences end the search.
   */
  private firstDifference(
    a: DataView,
    aAt: number,
    b: DataView,
    bAt: number,
    offset: number,
  ): number {
    const lastWord = this.fullKeyEnd - 4;
    while (offset < lastWord && a.getInt32(aAt + offset, true) === b.getInt32(bAt + offset, true))
      offset += 4;
    return offset;
  }

  private codeOf(view: DataView, entry: number, offset: number): number {
    return (this.fullKeyEnd - offset) * WORD + view.getUint32(entry + offset);
  }
}
