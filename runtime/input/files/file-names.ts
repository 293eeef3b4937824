// The name of the file that a batch of records came from.

import { SLACK, type Batch } from "../../core/batch.ts";
import { JobError } from "../../core/errors.ts";
import { path } from "../../core/node.ts";
import type { Morsel, Reader } from "../../core/reader.ts";

/** Linux allows a name this many bytes. A longer one, from another system, stops the job. */
export const FILE_NAME_LENGTH = 255;

/** A name in UTF-8, padded with blanks to `FILE_NAME_LENGTH`. */
export interface FileName {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly used: number;
}

const names = /* @__PURE__ */ new WeakMap<Batch, FileName>();

/** Makes a reader whose batches can be given to `fileNameOf`, on whichever thread reads them. */
export function withFileNames<Task extends Morsel>(reader: Reader<Task>): Reader<Task> {
  return {
    ...reader,
    *batches(morsel) {
      const name = nameOf(morsel.input.path);
      for (const batch of reader.batches(morsel)) {
        names.set(batch, name);
        yield batch;
      }
    },
  };
}

/** The name is without its folders. That of standard input is `-`. */
export function fileNameOf(records: Batch): FileName {
  const name = names.get(records);
  if (!name) throw new Error("these records have no file name");
  return name;
}

function nameOf(file: string): FileName {
  // Literals are normalised, so the name must be too.
  const name = path.basename(file).normalize();
  const bytes = new Uint8Array(FILE_NAME_LENGTH + SLACK).fill(0x20);
  if (Buffer.byteLength(name) > FILE_NAME_LENGTH)
    throw new JobError(`the name of ${file} has more than ${FILE_NAME_LENGTH} bytes`);
  return { bytes, view: new DataView(bytes.buffer), used: Buffer.from(bytes.buffer).write(name) };
}
