import { describeType } from "./describe.ts";
import type { Field } from "./layout.ts";
import { factsOf } from "./storage-facts.ts";

/** The lengths of the date formats that are binary values rather than digits. */
const BINARY_DATE_LENGTHS = new Map([
  ["DSCB", 3],
  ["TOD", 8],
]);

export function isDatePattern(pattern: string): boolean {
  if (pattern === "CYYDDD" || BINARY_DATE_LENGTHS.has(pattern)) return true;
  const parts = pattern.match(/YYYY|MM|DDD|DD|[^ !-/:-@[-`{-~]/g) ?? [];
  return ["DD MM YYYY", "DDD YYYY"].includes(parts.sort().join(" "));
}

/** Says why a field cannot hold a date of this pattern, or returns undefined if it can. */
export function dateMismatchOf(field: Field, pattern: string): string | undefined {
  const { storage, length } = field;
  const takes = (bytes: number) => `that takes ${bytes} bytes, and the field has ${length}`;
  const isType = `it is ${describeType(field)}`;
  if (storage.kind === "float") return isType;
  if ("scale" in storage && storage.scale !== 0) return "it is not a whole number";
  if (field.varyingWithin?.length) return "its length varies";

  const binaryLength = BINARY_DATE_LENGTHS.get(pattern);
  if (binaryLength) {
    if (!factsOf(storage).holdsBinaryDate) return isType;
    return length === binaryLength ? undefined : takes(binaryLength);
  }
  const digits = pattern.length;
  if (storage.kind === "char") return length < digits ? takes(digits) : undefined;
  if (/[^A-Z]/.test(pattern)) return `${isType}, and only CHAR has separators`;
  const least = minLength(field, digits);
  return length < least || (storage.kind === "hex" && length > least) ? takes(least) : undefined;
}

/** How many bytes hold this many digits. */
function minLength({ storage }: Field, digits: number): number {
  switch (storage.kind) {
    case "hex":
      return Math.ceil(digits / 2);
    case "packed":
      return Math.floor(digits / 2) + 1;
    case "binary":
      return Math.ceil((digits * Math.log2(10)) / 8);
    case "zoned":
      return digits + Number(storage.sign.endsWith("separate"));
    case "char":
    case "edited":
      return digits;
    case "float":
      return Infinity;
  }
}
