// Compresses pages with Snappy.

// The library's Snappy makes two arrays for each run of literal bytes, which took half the time of
// an export. This one makes none.

import { copyWords } from "../../values/text/bytes.ts";

const HASH_BITS = 14;
const MAX_DISTANCE = 0xffff;
const MAX_COPY = 64;
/** The step grows by one after each run of this many misses, to pass quickly over random bytes. */
const MISSES_A_STEP = 32;

export class Snappy {
  private out = new DataView(new ArrayBuffer(0));
  /** Where four bytes with each hash were last seen. */
  private readonly seen = new Int32Array(1 << HASH_BITS);

  /** It reads up to three bytes past `size`. The result lasts until the next call. */
  compress(input: DataView, size: number): Uint8Array {
    const room = 64 + size + Math.ceil(size / 6);
    if (this.out.byteLength < room) this.out = new DataView(new ArrayBuffer(2 * room));
    const { out: view, seen } = this;
    let end = 0;
    let rest = size;
    for (; rest >= 0x80; rest >>>= 7) view.setUint8(end++, rest | 0x80);
    view.setUint8(end++, rest);

    return new Uint8Array(view.buffer, 0, putElements(view, end, input, size, seen.fill(0)));
  }
}

function putElements(
  view: DataView,
  end: number,
  input: DataView,
  size: number,
  seen: Int32Array,
): number {
  let done = 0;
  let misses = 0;
  for (let at = 1; at + 4 <= size;) {
    const word = input.getInt32(at, true);
    const slot = Math.imul(word, 0x1e35a7bd) >>> (32 - HASH_BITS);
    const earlier = seen[slot];
    seen[slot] = at;
    if (at - earlier > MAX_DISTANCE || input.getInt32(earlier, true) !== word) {
      at += 1 + ((misses++ / MISSES_A_STEP) | 0);
      continue;
    }
    const length = matchLength(input, earlier, at, size - at);
    end = putCopy(view, putLiteral(view, end, input, done, at - done), at - earlier, length);
    done = at += length;
    misses = 0;
  }
  return putLiteral(view, end, input, done, size - done);
}

/** The first four bytes are known to match. */
function matchLength(input: DataView, a: number, b: number, limit: number): number {
  for (let length = 4; length < limit; length += 4) {
    const different = input.getInt32(a + length) ^ input.getInt32(b + length);
    if (different !== 0) return Math.min(limit, length + (Math.clz32(different) >> 3));
  }
  return limit;
}

function putLiteral(
  view: DataView,
  end: number,
  input: DataView,
  at: number,
  size: number,
): number {
  if (size === 0) return end;
  // A tag from 60 on says how many bytes of length follow it.
  const lengthBytes = size <= 60 ? 0 : 4 - (Math.clz32(size - 1) >> 3);
  const tag = lengthBytes === 0 ? size - 1 : 59 + lengthBytes;
  view.setUint8(end, tag << 2);
  view.setInt32(end + 1, size - 1, true);
  copyWords(input, at, view, end + 1 + lengthBytes, size);
  return end + 1 + lengthBytes + size;
}

function putCopy(view: DataView, end: number, distance: number, length: number): number {
  if (length < 12 && distance < 2048) {
    view.setUint16(end, 1 | ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8), true);
    return end + 2;
  }
  for (let left = length; left > 0; left -= MAX_COPY, end += 3) {
    view.setInt32(end, 2 | ((Math.min(left, MAX_COPY) - 1) << 2) | (distance << 8), true);
  }
  return end;
}
