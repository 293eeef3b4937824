// The encodings of lines.

import type { SlabMorsel } from "../variable/slab-morsels.ts";
import type { UnicodeForm } from "./encodings.ts";

export const CR = 0x0d;
/** DOS ends a file with this character. */
export const END_OF_FILE = 0x1a;

/** How lines are encoded. `ascii` is provisional, since later bytes may show that it is UTF-8. */
export type TextForm = UnicodeForm | "ascii" | "single-byte" | "ebcdic";

export interface TextDetails {
  readonly form: TextForm;
  readonly hasBom: boolean;
  /** The length of the byte-order mark, if this morsel starts with it. */
  readonly bomLength: number;
}

export type TextMorsel = SlabMorsel<TextDetails>;

export function unitLength(form: TextForm): number {
  return form === "utf-16le" || form === "utf-16be" ? 2 : 1;
}
