import type { Batch, FieldInfo } from "./batch.ts";
import type { DatasetName } from "./dataset-name.ts";
import type { Run } from "./run.ts";

/** F is read as FB. VB and VBS are read as V. */
export type Recfm = "FB" | "V" | "BDW" | "RECORD" | "V-EXCLUSIVE" | "V-LE" | "TEXT" | "STREAM";

/** What the compiler fixes about the files of one scan. */
export interface ReaderSpec {
  readonly datasets: readonly DatasetSpec[];
  readonly recfm: Recfm;
  /** The length of a fixed or TEXT record. For other framings it is the layout's length. */
  readonly lrecl: number;
  readonly codepage: string;
  readonly isEbcdic: boolean;
  /** The attributes that were detected or are defaults. A file that contradicts one is refused. */
  readonly assumed?: readonly ("recfm" | "codepage")[];
  /** ORIGIN=RDW: each variable record starts with a four-byte RDW, which its length counts. */
  readonly countsHeader?: boolean;
  /** Some of the layout's fields, which the advisor decodes to test its advice. */
  readonly probes?: readonly Probe[];
  /** How many bytes each batch must have from `scratch` on. They follow its last record. */
  readonly scratchLength?: number;
  /** Whether to fill `Batch.stored`. Fixed records never need it. */
  readonly keepsStored?: boolean;
  /** A tiny job has no advisor. */
  readonly advisor?: Advisor;
  /** A tiny job lacks this, and refuses compressed files. */
  readonly gunzip?: (chunks: ByteStream, file: InputFile) => ByteStream;
}

export type ByteStream = AsyncIterableIterator<Uint8Array>;

export type Probe = readonly [
  kind: "packed" | "zoned" | "text" | "other",
  offset: number,
  length: number,
];

/** What is passed over at the two ends of each file. The bytes lie outside the records. */
export interface Margins {
  /** How many header records there are. They keep their numbers. */
  readonly skip?: number;
  /** How many trailer records there are. */
  readonly skipLast?: number;
  readonly headerBytes?: number;
  readonly trailerBytes?: number;
}

export interface DatasetSpec extends Margins {
  readonly name: DatasetName;
  /** Whether the data set is in ascending order of the FROMKEY field. */
  readonly keyed?: boolean;
}

/** One of the files that a scan reads. It is plain data. */
export interface InputFile {
  /** Its position among the scan's files. */
  readonly index: number;
  readonly dataset: DatasetSpec;
  /** `-` is standard input. */
  readonly path: string;
  /** Absent for a pipe or device. */
  readonly size?: number;
}

/** A scan's reader, with the files that were found for it. */
export interface ScanInput {
  readonly reader: Reader;
  readonly files: readonly InputFile[];
  /** The index of the last file in which TOKEY has stopped the scan. */
  endedFile?: number;
}

/** The start of a file's contents, which detection and advice work from. */
export interface Sample {
  readonly bytes: Uint8Array;
  /** The size of all the contents. It is unknown for a pipe, and for a long gzip file. */
  readonly size?: number;
  readonly isGzip?: boolean;
}

/** Works out from a sample why a file does not fit, and what the user can do. */
export interface Advisor {
  /** Throws for a file that could be read without an error, but would give nonsense. */
  checkFit(file: InputFile, sample: Sample, spec: ReaderSpec, run: Run): void;
  /** Gives hints for a file that breaks its framing. */
  onFraming(sample: Sample, spec: ReaderSpec): string[];
  /** Gives hints for a file that has an invalid value. */
  onValue(
    file: InputFile,
    spec: ReaderSpec,
    field: FieldInfo,
    bytes: Uint8Array,
    record?: number,
  ): string[];
}

/** Records that one thread can read on its own. It can be posted to a worker. */
export interface Morsel {
  readonly input: InputFile;
}

/** A task, and the call that frees its buffer or descriptor once it has run. */
export interface Lease<Task> {
  readonly task: Task;
  release?(): void;
  /** Whether the task must wait until all the tasks before it have ended. */
  readonly followsAll?: boolean;
  /** Whether the next task must not be asked for until this and all before it have ended. */
  readonly precedesAll?: boolean;
}

/**
 * A range of whole records in a file, which another process can read. It is plain data. Its
 * position does not count the file's header bytes.
 */
export interface Split {
  readonly position: number;
  readonly length: number;
  readonly firstRecord: number;
  /** Set on the last split of variable records or lines, which has all the trailer records. */
  readonly endsFile?: boolean;
  readonly lineage?: SavedLineage;
}

/** The ancestors at some place in a file, from the root down. It is plain data. */
export type SavedLineage = readonly (SavedRecord | null)[];

export interface SavedRecord {
  readonly number: number;
  /** The morsel that the number counts from, if the records before that have not been counted. */
  readonly countsFrom?: Morsel;
  readonly base64: string;
}

export interface MorselOptions {
  /** About how many bytes a morsel should cover. It has at least one record. */
  readonly size: number;
  /** Gives the size of the next morsel. It is present if threads may read their own morsels. */
  readonly nextSize?: (bytesLeft: number) => number;
  /** Only this part of the file is read. */
  readonly split?: Split;
  /** Chooses where to begin among the units `from` up to `to`, by reading some of them. */
  readonly seek?: (from: number, to: number, morselOf: (unit: number) => Morsel) => number;
}

/** Reads the records of one framing. */
export interface Reader<Task extends Morsel = Morsel> {
  readonly spec: ReaderSpec;
  /** Whether each thread reads its own morsels of an uncompressed file. */
  readonly isReadByEachThread?: boolean;
  /**
   * Runs on the main thread: opens the file, divides it into morsels in order, and adds to
   * `stats.bytesRead`. It gives all the records before an error, and then throws.
   */
  morsels(file: InputFile, run: Run, options: MorselOptions): AsyncIterable<Lease<Task>>;
  /** Runs on any thread. Each batch lasts until the next is asked for. */
  batches(morsel: Task): Iterable<Batch>;
  /** If its batches have ancestors, this gives those before one of a morsel's records. */
  lineageAt?(morsel: Task, record: number, run: Run): SavedLineage;
}
