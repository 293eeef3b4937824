import type { Span } from "../../diagnostics/diagnostic.ts";
import { badDatePattern, dateMisfit } from "../../diagnostics/messages/layouts.ts";
import { fail } from "../cursor.ts";
import { describeType } from "../describe.ts";
import type { Draft, Field } from "../layout.ts";

/** The patterns that are binary values rather than digits, with their lengths. */
const CLOCK_LENGTHS = new Map([
  ["DSCB", 3],
  ["TOD", 8],
]);

/** Makes a field a date, if the pattern is one and fits its storage. */
export function makeDate(field: Draft<Field>, pattern: string, span: Span): void {
  if (!isDatePattern(pattern)) fail(badDatePattern(pattern), span);
  // A picture such as 9999/99/99 is a number only to COBOL.
  if (field.storage.kind === "edited") field.storage = { kind: "char" };
  const misfit = misfitOf({ ...field, date: undefined }, pattern);
  if (misfit) fail(dateMisfit(field.name, pattern, misfit), span);
  field.date = pattern;
}

export function isDatePattern(pattern: string): boolean {
  if (pattern === "CYYDDD" || CLOCK_LENGTHS.has(pattern)) return true;
  const parts = pattern.match(/YYYY|MM|DDD|DD|[^ !-/:-@[-`{-~]/g) ?? [];
  return ["DD MM YYYY", "DDD YYYY"].includes(parts.sort().join(" "));
}

/** Why a field cannot hold a date of this pattern, if it cannot. */
export function misfitOf(field: Field, pattern: string): string | undefined {
  const { storage, length } = field;
  const takes = (bytes: number) => `that takes ${bytes} bytes, and the field has ${length}`;
  const isType = `it is ${describeType(field)}`;
  if (storage.kind === "float") return isType;
  if ("scale" in storage && storage.scale !== 0) return "it is not a whole number";
  if (field.holds?.length) return "its length varies";

  const clockLength = CLOCK_LENGTHS.get(pattern);
  if (clockLength) {
    if (storage.kind === "packed" || storage.kind === "zoned") return isType;
    return length === clockLength ? undefined : takes(clockLength);
  }
  const digits = pattern.length;
  if (storage.kind === "char") return length < digits ? takes(digits) : undefined;
  if (/[^A-Z]/.test(pattern)) return `${isType}, and only CHAR has separators`;
  const least = leastLength(field, digits);
  return length < least || (storage.kind === "hex" && length > least) ? takes(least) : undefined;
}

function leastLength({ storage }: Field, digits: number): number {
  switch (storage.kind) {
    case "hex":
      return Math.ceil(digits / 2);
    case "packed":
      return Math.floor(digits / 2) + 1;
    case "binary":
      return Math.ceil((digits * Math.log2(10)) / 8);
    default:
      return digits + Number(storage.kind === "zoned" && storage.sign.endsWith("separate"));
  }
}
