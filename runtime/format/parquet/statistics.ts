import { compareBytes } from "../../values/text.ts";
import type { ParquetColumn } from "./schema.ts";

type Bound = number | bigint | Uint8Array;

/** How to order and read the cells of one physical type. A cell's value follows its size. */
interface Physical {
  isBelow(view: DataView, a: number, b: number): boolean;
  read(view: DataView, at: number): Bound;
}

const PHYSICAL: Record<string, Physical> = {
  INT32: {
    isBelow: (view, a, b) => view.getInt32(a + 4, true) < view.getInt32(b + 4, true),
    read: (view, at) => view.getInt32(at + 4, true),
  },
  INT64: {
    isBelow: (view, a, b) =>
      (view.getInt32(a + 8, true) - view.getInt32(b + 8, true) ||
        view.getUint32(a + 4, true) - view.getUint32(b + 4, true)) < 0,
    read: (view, at) => view.getBigInt64(at + 4, true),
  },
  FIXED_LEN_BYTE_ARRAY: {
    isBelow: (view, a, b) =>
      (view.getInt8(a + 4) - view.getInt8(b + 4) || compareBytes(view, a + 4, view, b + 4, 16)) < 0,
    read: (view, at) => (view.getBigInt64(at + 4) << 64n) | view.getBigUint64(at + 12),
  },
  DOUBLE: {
    isBelow: (view, a, b) => view.getFloat64(a + 4, true) < view.getFloat64(b + 4, true),
    read: (view, at) => view.getFloat64(at + 4, true),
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

/** The least and greatest of the cells at `starts`, by which readers pass over row groups. */
export function boundsOf(
  { type, precision }: ParquetColumn,
  view: DataView,
  starts: Int32Array,
): { min_value?: Bound; max_value?: Bound } {
  if (starts.length === 0) return {};
  const { isBelow, read } = PHYSICAL[type];
  let least = starts[0];
  let greatest = least;
  for (let i = 1; i < starts.length; i++) {
    if (isBelow(view, greatest, starts[i])) greatest = starts[i];
    else if (isBelow(view, starts[i], least)) least = starts[i];
  }
  const [min, max] = [least, greatest].map((at) => {
    const bound = read(view, at);
    // The library would scale a decimal that it got as a number.
    return precision !== undefined && typeof bound === "number" ? BigInt(bound) : bound;
  });
  // A float of zero is negative as the least, and positive as the greatest, so as to cover both.
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}
