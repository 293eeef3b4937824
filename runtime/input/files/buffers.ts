// Page-aligned buffers.

// Only the DOM's types declare WebAssembly, and Node's do not.
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => {
    buffer: ArrayBufferLike;
  };
};

export const PAGE = 4096;
const WASM_PAGE = 1 << 16;

let canAlign = true;

/**
 * Memory that starts on a page, which the kernel copies a file into up to four times faster.
 * Only WebAssembly gives it, and not under `ulimit -v` or `--jitless`.
 */
export function alignedBytes(length: number, shared: boolean): Uint8Array {
  const pages = Math.ceil(length / WASM_PAGE);
  try {
    if (canAlign) {
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
      return new Uint8Array(memory.buffer);
    }
  } catch {
    // It is not tried again, since each failure costs several full garbage collections.
    canAlign = false;
  }
  return new Uint8Array(shared ? new SharedArrayBuffer(length) : new ArrayBuffer(length));
}

const spares: Uint8Array[] = [];

/** Lends one of this thread's buffers to `use`, until that has finished yielding. */
export function* withBuffer<T>(
  length: number,
  use: (buffer: Uint8Array) => Iterable<T>,
): Generator<T> {
  const spare = spares.pop();
  const buffer = spare && spare.length >= length ? spare : alignedBytes(length, false);
  try {
    yield* use(buffer);
  } finally {
    spares.push(buffer);
  }
}

/** The same bytes, with a Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
