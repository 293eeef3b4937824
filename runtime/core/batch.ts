// A batch: some rows in one buffer.

/** This many bytes may be read past any row's end, since generated code reads whole words. */
export const SLACK = 16;

/** The most rows in a batch. */
export const MAX_BATCH_ROWS = 16_384;

/** A field, as messages describe it. */
export interface FieldInfo {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  /** What its bytes should be, as in "packed decimal". */
  readonly type: string;
  readonly hint?: string;
  /** Says what is wrong, if the field's bytes do not show it. */
  readonly problem?: string;
  /** Set if `--on-invalid` cannot go on past the problem. */
  readonly alwaysStops?: boolean;
  /** The byte of a blank, if it is not EBCDIC's. */
  readonly blank?: number;
  /** Whether DEPENDING ON can move it from `offset`. */
  readonly slides?: boolean;
  /** For a record that an earlier join has passed on: where an entry has its origin and its copy. */
  readonly carried?: {
    readonly scan: number;
    readonly originAt: number;
    readonly recordAt: number;
    /** Where an entry has the field's offset, if `recordAt` is a copy of just the field. */
    readonly offsetAt?: number;
  };
  /** Where the bytes are, if they are an ancestor's and not the current record's. */
  readonly ancestor?: {
    readonly record: number;
    readonly offset: number;
    readonly bytes: Uint8Array;
  };
}

/** The records as their file holds them, with headers or line ends. SLACK bytes follow them. */
export interface StoredRecords {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
}

const NO_ROWS = /* @__PURE__ */ new Int32Array(0);

/** Some rows in one buffer: what a generated function is given. */
export class Batch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  count = 0;
  /** The current row. Generated code updates it, so that a bad row can be reported or skipped. */
  row = 0;
  /** Where each row starts. Fixed records have none: they lie back to back from byte 0. */
  starts: Int32Array = NO_ROWS;
  lengths: Int32Array = NO_ROWS;
  /** The number of the first record in its data set, from 1. */
  firstRecord = 1;
  /** If `firstRecord` counts from mid-file, this counts the records before that. It is slow. */
  recordsBefore?: () => number;
  /** The index of that data set among its source's files. */
  file = 0;
  /** Where the bytes begin that generated code may use for padded copies. */
  scratch = 0;
  /** Set by generated code at the first record above TOKEY. */
  isLast = false;
  /** It is filled only if the reader's spec has `keepsStored`. */
  stored: StoredRecords;
  /** Handles bytes that are not a valid value. It throws, or returns the value to use instead. */
  invalid: (field: FieldInfo, at: number) => number = () => NaN;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.stored = { bytes, starts: NO_ROWS, lengths: NO_ROWS };
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}
