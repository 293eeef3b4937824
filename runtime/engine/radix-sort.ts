import { compareBytes } from "../values/text.ts";

/** Below this, counting costs more than comparing. */
const INSERTION_COUNT = 24;

/**
 * Sorts entries by their bytes, most significant first. One word of each key is cached beside its
 * position, so the entries themselves are read once a word, and bits that all share cost nothing.
 */
export class RadixSort {
  /** Pairs of a cached word and an entry's position. */
  pairs = new Int32Array(0);
  private spare = new Int32Array(0);
  private readonly counts = new Int32Array(1 << 11);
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
    this.cacheWords(view, 0, 2 * count, keyAt);
    pending.push(0, 2 * count, keyAt);
    while (pending.length > 0) {
      let offset = pending.pop() as number;
      const end = pending.pop() as number;
      const first = pending.pop() as number;
      let differing = this.differingBits(first, end);
      while (differing === 0 && (offset += 4) < keyEnd) {
        differing = this.cacheWords(view, first, end, offset);
      }
      if (differing === 0) continue;
      if (end - first > 2 * INSERTION_COUNT) this.distribute(first, end, offset, differing);
      else this.insertionSort(view, first, end, offset, keyEnd);
    }
  }

  private cacheWords(view: DataView, first: number, end: number, offset: number): number {
    const { pairs } = this;
    // The sign bit is flipped, so that words compare as signed integers.
    for (let pair = first; pair < end; pair += 2) {
      pairs[pair] = view.getInt32(pairs[pair + 1] + offset) ^ -0x80000000;
    }
    return this.differingBits(first, end);
  }

  private differingBits(first: number, end: number): number {
    const { pairs } = this;
    let bits = 0;
    for (let pair = first + 2; pair < end; pair += 2) bits |= pairs[pair] ^ pairs[first];
    return bits;
  }

  /** One counting pass over the highest bits that differ. */
  private distribute(first: number, end: number, offset: number, differing: number): void {
    const { pairs, spare, counts, pending } = this;
    const width = end - first > 8192 ? 11 : end - first > 256 ? 8 : 6;
    const shift = Math.max(0, 32 - Math.clz32(differing) - width);
    const mask = (1 << width) - 1;
    const flip = (-0x80000000 >>> shift) & mask;
    for (let pair = first; pair < end; pair += 2)
      counts[((pairs[pair] >> shift) & mask) ^ flip] += 2;
    for (let digit = 0, next = first; digit <= mask; digit++) {
      const size = counts[digit];
      if (size > 2) pending.push(next, next + size, offset);
      counts[digit] = next;
      next += size;
    }
    for (let pair = first; pair < end; pair += 2) {
      const word = pairs[pair];
      const to = (counts[((word >> shift) & mask) ^ flip] += 2) - 2;
      spare[to] = word;
      spare[to + 1] = pairs[pair + 1];
    }
    for (let index = first; index < end; index++) pairs[index] = spare[index];
    for (let digit = 0; digit <= mask; digit++) counts[digit] = 0;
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
      for (; to > first && pairs[to - 2] >= word; to -= 2) {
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
