// Finds a column's least and greatest values.

import { compareBytes } from "../../values/text/bytes.ts";
import type { ParquetColumn } from "./schema.ts";

type Bound = number | bigint | Uint8Array;

/** How to order and read the values of one physical type. */
interface Physical {
  isBelow(view: DataView, a: number, b: number): boolean;
  read(view: DataView, at: number): Bound;
}

const PHYSICAL: Record<string, Physical> = {
  INT32: {
    isBelow: (view, a, b) => view.getInt32(a, true) < view.getInt32(b, true),
    read: (view, at) => view.getInt32(at, true),
  },
  INT64: {
    isBelow: (view, a, b) =>
      (view.getInt32(a + 4, true) - view.getInt32(b + 4, true) ||
        view.getUint32(a, true) - view.getUint32(b, true)) < 0,
    read: (view, at) => view.getBigInt64(at, true),
  },
  FIXED_LEN_BYTE_ARRAY: {
    isBelow: (view, a, b) =>
      (view.getInt8(a) - view.getInt8(b) || compareBytes(view, a, view, b, 16)) < 0,
    read: (view, at) => (view.getBigInt64(at) << 64n) | view.getBigUint64(at + 8),
  },
  DOUBLE: {
    isBelow: (view, a, b) => view.getFloat64(a, true) < view.getFloat64(b, true),
    read: (view, at) => view.getFloat64(at, true),
  },
  BYTE_ARRAY: {
    isBelow(view, a, b) {
      const aSize = view.getInt32(a, true);
      const bSize = view.getInt32(b, true);
      return (compareBytes(view, a + 4, view, b + 4, Math.min(aSize, bSize)) || aSize - bSize) < 0;
    },
    read(view, at) {
      // The library shortens a long bound, and a few more bytes tell it that this one is long.
      const size = Math.min(view.getInt32(at, true), 64);
      return Uint8Array.from(new Uint8Array(view.buffer, at + 4, size));
    },
  },
};

/** The least and greatest of the values at `starts`, by which readers pass over row groups. */
export function boundsOf(
  { type, precision }: ParquetColumn,
  view: DataView,
  starts: Int32Array,
): { min_value?: Bound; max_value?: Bound } {
  if (starts.length === 0) return {};
  const { isBelow, read } = PHYSICAL[type === "BOOLEAN" ? "INT32" : type];
  const ends = [starts[0], starts[0]];
  widen(ends, view, starts, isBelow);
  const [min, max] = ends.map((at) => {
    const bound = read(view, at);
    // The library would scale a decimal that it got as a number.
    return precision !== undefined && typeof bound === "number" ? BigInt(bound) : bound;
  });
  // A zero is written as -0 in the minimum and +0 in the maximum, so that the bounds cover both.
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}

function widen(
  ends: number[],
  view: DataView,
  starts: Int32Array,
  isBelow: Physical["isBelow"],
): void {
  for (let i = 1; i < starts.length; i++) {
    if (isBelow(view, ends[1], starts[i])) ends[1] = starts[i];
    else if (isBelow(view, starts[i], ends[0])) ends[0] = starts[i];
  }
}
