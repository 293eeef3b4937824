// A radix sort of entries.

import { compareBytes } from "../../values/text/bytes.ts";

/** With fewer entries than this, an insertion sort is faster than counting. */
const INSERTION_COUNT = 24;

const COUNTS = /* @__PURE__ */ new Int32Array(1 << 11);
const STARTS = /* @__PURE__ */ new Int32Array(1 << 11);

/**
 * Sorts entries by their bytes, most significant first, and keeps equal ones in order. One word of each key is cached beside its
 * position, so the entries themselves are read once a word, and bits that all share cost nothing.
 */
export class RadixSort {
  /** Pairs of a cached word and an entry's position. */
  pairs = new Int32Array(0);
  private spare = new Int32Array(0);
  /** Ranges still to sort, as first pair, end, and the offset of the cached word. */
  private readonly pending: number[] = [];

  /** Makes room for `count` entries. Their positions go at the odd indexes of `pairs`. */
  reserve(count: number): void {
    if (this.pairs.length >= 2 * count) return;
    this.pairs = new Int32Array(2 * count + (count >> 2));
    this.spare = new Int32Array(this.pairs.length);
  }

  /** Sorts by the bytes from `keyAt` up to `keyEnd` of each entry, which are whole words. */
  sort(view: DataView, count: number, keyAt: number, keyEnd: number): void {
    const { pending } = this;
    if (keyAt === keyEnd) return;
    this.cacheWords(view, 0, 2 * count, keyAt);
    pending.push(0, 2 * count, keyAt);
    while (pending.length > 0) {
      let offset = pending.pop() as number;
      const end = pending.pop() as number;
      const first = pending.pop() as number;
      let differing = differingBits(this.pairs, first, end);
      while (differing === 0 && (offset += 4) < keyEnd) {
        differing = this.cacheWords(view, first, end, offset);
      }
      if (differing === 0) continue;
      if (end - first > 2 * INSERTION_COUNT) this.distribute(first, end, offset, differing);
      else this.insertionSort(view, first, end, offset, keyEnd);
    }
  }

  /** Gives the bits in which the words differ. */
  private cacheWords(view: DataView, first: number, end: number, offset: number): number {
    readWords(this.pairs, first, end, view, offset);
    return differingBits(this.pairs, first, end);
  }

  /** One counting pass over the highest bits that differ. */
  private distribute(first: number, end: number, offset: number, differing: number): void {
    const { pairs, spare } = this;
    const width = end - first > 8192 ? 11 : end - first > 256 ? 8 : 6;
    const shift = Math.max(0, 32 - Math.clz32(differing) - width);
    const mask = (1 << width) - 1;
    countDigits(pairs, first, end, shift, mask);
    this.placeDigits(first, mask, offset);
    moveByDigit(pairs, first, end, shift, mask, spare);
    copyBack(spare, first, end, pairs);
  }

  /** Turns the counts into starts, and notes the ranges that are left to sort. */
  private placeDigits(first: number, mask: number, offset: number): void {
    for (let digit = 0, next = first; digit <= mask; digit++) {
      const size = COUNTS[digit];
      if (size > 2) this.pending.push(next, next + size, offset);
      COUNTS[digit] = 0;
      STARTS[digit] = next;
      next += size;
    }
  }

  private insertionSort(
    view: DataView,
    first: number,
    end: number,
    offset: number,
    keyEnd: number,
  ): void {
    const { pairs } = this;
    const rest = offset + 4;
    for (let next = first + 2; next < end; next += 2) {
      const word = pairs[next];
      const entry = pairs[next + 1];
      let to = next;
      for (; to > first && pairs[to - 2] >>> 0 >= word >>> 0; to -= 2) {
        const other = pairs[to - 1];
        const isTie = pairs[to - 2] === word;
        if (isTie && compareBytes(view, other + rest, view, entry + rest, keyEnd - rest) <= 0)
          break;
        pairs[to] = pairs[to - 2];
        pairs[to + 1] = other;
      }
      pairs[to] = word;
      pairs[to + 1] = entry;
    }
  }
}

// Each loop is a function of its own. The optimiser compiles a loop while it first runs, and must
// start again if it then meets code that has never run.

function readWords(
  pairs: Int32Array,
  first: number,
  end: number,
  view: DataView,
  offset: number,
): void {
  for (let pair = first; pair < end; pair += 2)
    pairs[pair] = view.getInt32(pairs[pair + 1] + offset);
}

function differingBits(pairs: Int32Array, first: number, end: number): number {
  const word = pairs[first];
  let bits = 0;
  for (let pair = first + 2; pair < end; pair += 2) bits |= pairs[pair] ^ word;
  return bits;
}

function countDigits(
  pairs: Int32Array,
  first: number,
  end: number,
  shift: number,
  mask: number,
): void {
  for (let pair = first; pair < end; pair += 2) COUNTS[(pairs[pair] >>> shift) & mask] += 2;
}

function moveByDigit(
  pairs: Int32Array,
  first: number,
  end: number,
  shift: number,
  mask: number,
  into: Int32Array,
): void {
  for (let pair = first; pair < end; pair += 2) {
    const word = pairs[pair];
    const to = (STARTS[(word >>> shift) & mask] += 2) - 2;
    into[to] = word;
    into[to + 1] = pairs[pair + 1];
  }
}

function copyBack(from: Int32Array, first: number, end: number, into: Int32Array): void {
  for (let index = first; index < end; index++) into[index] = from[index];
}
