// The name of the file that a batch of records came from.

import { type Batch, SLACK } from "../../core/batch.ts";
import { JobError } from "../../core/errors.ts";
import { path } from "../../core/node.ts";
import type { Morsel, Reader } from "../../core/reader.ts";

/** Linux allows a name this many bytes. A longer one, from another system, stops the job. */
export const FILE_NAME_LENGTH = 255;

/** A name, padded with blanks to `FILE_NAME_LENGTH`. */
export interface FileName {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly used: number;
}

const names = /* @__PURE__ */ new WeakMap<Batch, FileName>();

/**
 * Makes a reader whose batches can be given to `fileNameOf`, on whichever thread reads them.
 * `characters` are those of the code page that the names are wanted in, if that is not UTF-8.
 */
export function withFileNames<Task extends Morsel>(
  reader: Reader<Task>,
  characters?: string,
): Reader<Task> {
  return {
    ...reader,
    *batches(morsel) {
      const name = nameOf(morsel.input.path, characters);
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

function nameOf(file: string, characters?: string): FileName {
  // Literals are normalised, so the name must be too.
  const name = path.basename(file).normalize();
  const own = characters
    ? Array.from(name, (one) => characters.indexOf(one))
    : [...Buffer.from(name)];
  if (own.includes(-1)) {
    throw new JobError(
      `the name of ${file} has a character that the code page of FILE_NAME() lacks`,
      [
        "rename the file, or compile the query where it finds this file: then FILE_NAME() is Unicode",
      ],
    );
  }
  if (own.length > FILE_NAME_LENGTH)
    throw new JobError(`the name of ${file} has more than ${FILE_NAME_LENGTH} bytes`);
  const bytes = new Uint8Array(FILE_NAME_LENGTH + SLACK).fill(characters?.indexOf(" ") ?? 0x20);
  bytes.set(own);
  return { bytes, view: new DataView(bytes.buffer), used: own.length };
}
