// Wide binary integers.

import { exact, NARROW_LIMIT, type Exact } from "./exact.ts";

/** A big-endian integer of seven bytes or more. */
export function wideBinary(view: DataView, at: number, length: number, signed: boolean): Exact {
  let near = signed ? view.getInt8(at) : view.getUint8(at);
  if (length === 8) {
    near = (signed ? view.getInt32(at) : view.getUint32(at)) * 2 ** 32 + view.getUint32(at + 4);
  } else {
    for (let index = 1; index < length; index++) near = near * 256 + view.getUint8(at + index);
  }
  if (Math.abs(near) < NARROW_LIMIT) return near;
  let value = 0n;
  for (let index = 0; index < length; index++) {
    value = (value << 8n) | BigInt(view.getUint8(at + index));
  }
  return exact(signed ? BigInt.asIntN(8 * length, value) : value);
}
