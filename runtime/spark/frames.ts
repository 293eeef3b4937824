// Frames between Python and Node.

import { SLACK } from "../core/batch.ts";
import { STDOUT, writeNow } from "../job/write.ts";
import { fs } from "../core/node.ts";

// Python and Node exchange frames: a tag and a length, little-endian in four bytes each, and then
// the bytes. The first is the step, as JSON. The last, tagged END, has Node's outcome as JSON.

const HEADER_LENGTH = 8;
const END = -1;

export interface Frame {
  readonly tag: number;
  /** The bytes start their buffer, and last until the next frame is read. */
  readonly bytes: Uint8Array;
}

/** Several readers can take some in turn. */
export type Frames = Generator<Frame, void>;

/** The frames on standard input. */
export function* readFrames(): Frames {
  const header = Buffer.alloc(HEADER_LENGTH);
  let buffer = new Uint8Array(0);
  for (;;) {
    readExactly(header);
    const [tag, length] = [header.readInt32LE(0), header.readUInt32LE(4)];
    if (tag === END) return;
    if (buffer.length < length + SLACK) buffer = new Uint8Array(2 * length + SLACK);
    const bytes = buffer.subarray(0, length);
    readExactly(bytes);
    yield { tag, bytes };
  }
}

function readExactly(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    const count = fs.readSync(0, bytes, done, bytes.length - done, null);
    // Python has gone, and half an input must not pass for a whole one.
    if (count === 0) throw new Error("Spark stopped this task");
    done += count;
  }
}

export function writeFrame(tag: number, bytes: Uint8Array): void {
  const header = Buffer.alloc(HEADER_LENGTH);
  header.writeInt32LE(tag, 0);
  header.writeUInt32LE(bytes.length, 4);
  writeNow(STDOUT, header);
  writeNow(STDOUT, bytes);
}

export function writeOutcome(outcome: object): void {
  const asArrays = (_: string, value: unknown) =>
    value instanceof Uint8Array ? [...value] : value;
  writeFrame(END, Buffer.from(JSON.stringify(outcome, asArrays)));
}
