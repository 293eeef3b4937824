import type { Batch, FieldInfo } from "../batch.ts";
import type { Run } from "../run.ts";
import type { DatasetName } from "./dataset-name.ts";

/** F is read as FB; VB and VBS are read as V. */
export type Recfm = "FB" | "V" | "BDW" | "RECORD" | "V-EXCLUSIVE" | "V-LE" | "TEXT";

/** What the compiler fixes about a source. */
export interface SourceSpec {
  readonly datasets: readonly DatasetSpec[];
  readonly recfm: Recfm;
  /** The length of a fixed or TEXT record; otherwise the layout's length. */
  readonly lrecl: number;
  readonly codepage: string;
  readonly isEbcdic: boolean;
  /** What was detected or is a default. The job stops on a file that plainly is otherwise. */
  readonly assumed?: readonly ("recfm" | "codepage")[];
  /** ORIGIN=RDW: each variable record starts with, and its length counts, a four-byte RDW. */
  readonly countsHeader?: boolean;
  /** Some of the layout's fields, on which advice is tried. */
  readonly probes?: readonly Probe[];
  /** How many bytes each batch must have from `scratch` on. They follow its last record. */
  readonly scratchLength?: number;
  /** Fills `Batch.stored`, unless the records are fixed and so are stored as they are. */
  readonly keepsStored?: boolean;
}

export type Probe = readonly [
  kind: "packed" | "zoned" | "text" | "other",
  offset: number,
  length: number,
];

export interface DatasetSpec {
  readonly name: DatasetName;
  /** How many header records to pass over. They keep their numbers. */
  readonly skip?: number;
  /** Whether it ascends by the FROMKEY field. */
  readonly keyed?: boolean;
}

/** One of the files that a source's names stand for. Plain data. */
export interface InputFile {
  /** Its position among them. */
  readonly index: number;
  readonly dataset: DatasetSpec;
  /** `-` is standard input. */
  readonly path: string;
  /** Absent for a pipe or device. */
  readonly size?: number;
}

/** Records that one thread can read on its own. It can be posted to a worker. */
export interface Piece {
  readonly file: number;
}

/** A piece, and the call that frees its buffer or descriptor once it has been read. */
export interface Lease<Task> {
  readonly task: Task;
  release?(): void;
}

/** A run of whole records in a file, which another process can read. Plain data. */
export interface Shard {
  readonly position: number;
  readonly length: number;
  readonly firstRecord: number;
}

export interface PieceOptions {
  /** About how many bytes a piece should cover. It has at least one record. */
  readonly size: number;
  /** Given if threads may read their own pieces: the size of the next one, given how many bytes are left. */
  readonly nextSize?: (bytesLeft: number) => number;
  /** Only this part of the file. */
  readonly shard?: Shard;
  /** For `seeking`: chooses where to begin among the units `from` up to `to`, by reading some. */
  readonly seek?: (from: number, to: number, pieceOf: (unit: number) => Piece) => number;
}

/** Reads the records of one framing. */
export interface Source<P extends Piece = Piece> {
  readonly spec: SourceSpec;
  /** Whether each thread reads its own pieces of a plain file. */
  readonly isReadByEachThread?: boolean;
  /**
   * On the coordinating thread: opens the file and cuts it up, in order. It adds to
   * `run.stats.bytesRead`. All the records before a fault are given before the fault is thrown.
   */
  pieces(file: InputFile, run: Run, options: PieceOptions): AsyncIterable<Lease<P>>;
  /** On any thread. Each batch lasts until the next is asked for. */
  batches(piece: P): Iterable<Batch>;
  /** Hints for a file with an invalid value: the accident that would explain it, and the cure. */
  advise(file: InputFile, field: FieldInfo, bytes: Uint8Array): string[];
}
