// Passes encoded columns between threads.

// An encoded column passes between threads as two sizes, its description, and its bytes.

import { viewOf } from "../../input/files/buffers.ts";
import type { RowBuffer } from "../../core/row-buffer.ts";
import { aligned } from "./cells.ts";
import type { ColumnMetadata } from "./schema.ts";

/** One column of one row group. */
export interface EncodedColumn {
  readonly bytes: Uint8Array;
  readonly metadata: ColumnMetadata;
  readonly pseudoDates: number;
}

const SIZES_LENGTH = 8;

const v8 = (): typeof import("node:v8") => process.getBuiltinModule("node:v8");

export function putEncoded(out: RowBuffer, { bytes, ...rest }: EncodedColumn): void {
  const description = v8().serialize(rest);
  const bytesAt = SIZES_LENGTH + aligned(description.length);
  const at = out.reserve(bytesAt + aligned(bytes.length));
  out.view.setInt32(at, description.length, true);
  out.view.setInt32(at + 4, bytes.length, true);
  out.bytes.set(description, at + SIZES_LENGTH);
  out.bytes.set(bytes, at + bytesAt);
  out.end = at + bytesAt + aligned(bytes.length);
}

export function* encodedIn(chunk: Uint8Array): Generator<EncodedColumn> {
  const view = viewOf(chunk);
  for (let at = 0; at < chunk.length;) {
    const [descriptionLength, length] = [view.getInt32(at, true), view.getInt32(at + 4, true)];
    at += SIZES_LENGTH;
    // The description is copied, or else the bounds of strings would still point into the chunk.
    const rest = v8().deserialize(chunk.slice(at, at + descriptionLength)) as EncodedColumn;
    at += aligned(descriptionLength);
    yield { ...rest, bytes: chunk.subarray(at, at + length) };
    at += aligned(length);
  }
}
