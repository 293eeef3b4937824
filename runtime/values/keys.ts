// Numbers as sort keys.

import { exact, type Exact } from "./numbers/exact.ts";

// Numbers as bytes that sort as the numbers do: big-endian, with the sign bit flipped.
// NULL is all zeros, so it sorts lowest, and zeroed memory reads as NULL.

const SIGN = -0x80000000;
const WORD = 2 ** 32;

/** Writes a number of up to nine digits in four bytes. */
export function writeShortKey(view: DataView, at: number, value: number): void {
  const word = value === value ? value ^ SIGN : 0;
  view.setInt32(at, word);
}

export function readShortKey(view: DataView, at: number): number {
  const word = view.getInt32(at);
  return word === 0 ? NaN : word ^ SIGN;
}

/** Writes a number of up to 15 digits in eight bytes. */
export function writeKey(view: DataView, at: number, value: number): void {
  const high = value === value ? Math.floor(value / WORD) ^ SIGN : 0;
  view.setInt32(at, high);
  view.setInt32(at + 4, value);
}

export function readKey(view: DataView, at: number): number {
  const high = view.getInt32(at);
  return high === 0 ? NaN : (high ^ SIGN) * WORD + view.getUint32(at + 4);
}

/**
 * Writes a wider number in `length` bytes: three words or more, with at least two bits to spare.
 */
export function writeWideKey(view: DataView, at: number, value: Exact, length: number): void {
  if (typeof value === "number") {
    const fill = value < 0 ? -1 : 0;
    for (let done = 0; done < length - 8; done += 4) view.setInt32(at + done, fill);
    view.setInt32(at + length - 8, Math.floor(value / WORD));
    view.setInt32(at + length - 4, value);
  } else {
    for (let left = length; left > 0; left -= 4, value >>= 32n) {
      view.setInt32(at + left - 4, Number(BigInt.asIntN(32, value)));
    }
  }
  if (value === value) view.setInt32(at, view.getInt32(at) ^ SIGN);
}

export function readWideKey(view: DataView, at: number, length: number): Exact {
  const top = view.getInt32(at);
  if (top === 0) return NaN;
  let near = top ^ SIGN;
  for (let done = 4; done < length; done += 4) near = near * WORD + view.getUint32(at + done);
  if (Math.abs(near) < 1e15) return near;
  let value = BigInt(top ^ SIGN);
  for (let done = 4; done < length; done += 4) {
    value = (value << 32n) | BigInt(view.getUint32(at + done));
  }
  return exact(value);
}

export function writeFloatKey(view: DataView, at: number, value: number): void {
  if (value !== value) return writeKey(view, at, NaN);
  view.setFloat64(at, value);
  if (value < 0) invertKey(view, at, 8);
  else view.setInt32(at, view.getInt32(at) | SIGN);
}

const floatBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function readFloatKey(view: DataView, at: number): number {
  const high = view.getInt32(at);
  const flipped = high < 0 ? 0 : -1;
  floatBits.setInt32(0, high ^ (flipped | SIGN));
  floatBits.setInt32(4, view.getInt32(at + 4) ^ flipped);
  return floatBits.getFloat64(0);
}

/** Makes a key sort the other way. */
export function invertKey(view: DataView, at: number, length: number): void {
  for (let index = at; index < at + length; index += 4) {
    view.setInt32(index, ~view.getInt32(index, true), true);
  }
}

export function fillWords(view: DataView, at: number, length: number, word: number): void {
  for (let index = at; index < at + length; index += 4) view.setInt32(index, word, true);
}
