import { pastLimit } from "../diagnostics/messages/layouts.ts";

export const MAX_RECORD_LENGTH = 16 * 1024 * 1024;
export const MAX_NESTING = 200;
export const MAX_DIGITS = 38;
/** Each occurrence of a DEPENDING ON table adds a term to the offset of every later field. */
export const MAX_COUNTS = 10_000;

export const recordTooLong = () => pastLimit("the record's length", "16 MiB");
export const nestedTooDeep = () => pastLimit("this nesting", `${MAX_NESTING} levels`);
export const tooManyDigits = () => pastLimit("this number", `${MAX_DIGITS} digits`);
export const tooMuchText = () => pastLimit("the layout, with all that it copies,", "4 MB");
export const tooManyCounts = () =>
  pastLimit("the number of DEPENDING ON tables, each occurrence counted,", "10,000");
