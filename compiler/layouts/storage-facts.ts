import type { Storage } from "./layout.ts";
import { MAX_DIGITS } from "./limits.ts";

/** What all stages must know about a kind of storage. Its type is in `ir/storage.ts`. */
export interface StorageFacts {
  /** Characters depend on the code page. A transfer as text damages a machine number. */
  readonly form: "characters" | "raw bytes" | "machine number";
  /** Whether some byte patterns are not numbers. Of those, blanks and X'00' are NULL. */
  readonly hasInvalidBytes: boolean;
  /** The length in bytes of a number with `MAX_DIGITS` digits. */
  readonly maxLength?: number;
  /** Whether a DSCB or TOD date, which is read from the bytes as they are, may be declared on it. */
  readonly holdsBinaryDate?: boolean;
}

export const STORAGE_FACTS: Readonly<Record<Storage["kind"], StorageFacts>> = {
  char: { form: "characters", hasInvalidBytes: false, holdsBinaryDate: true },
  hex: { form: "raw bytes", hasInvalidBytes: false, holdsBinaryDate: true },
  float: { form: "machine number", hasInvalidBytes: false },
  packed: { form: "machine number", hasInvalidBytes: true, maxLength: 20 },
  binary: { form: "machine number", hasInvalidBytes: false, maxLength: 16, holdsBinaryDate: true },
  zoned: { form: "characters", hasInvalidBytes: true, maxLength: MAX_DIGITS },
  edited: { form: "characters", hasInvalidBytes: true },
};

export function factsOf({ kind }: Storage): StorageFacts {
  return STORAGE_FACTS[kind];
}
