// A file that has been opened.

import type { ByteStream, InputFile, Sample } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";

/** A regular file that is not compressed, and so can be read at any position. */
export interface OpenFile {
  readonly file: InputFile;
  readonly run: Run;
  readonly sample: Sample;
  readonly fd: number;
  readonly size: number;
  /** Keeps the descriptor open until the returned function is called. */
  hold(): () => void;
}

export interface OpenStream extends Pick<OpenFile, "file" | "run" | "sample"> {
  readonly chunks: ByteStream;
}

export type Input = OpenFile | OpenStream;
