import { badLength } from "../../diagnostics/messages/layouts.ts";
import type { Storage } from "../layout.ts";
import { MAX_DIGITS, tooManyDigits } from "../limits.ts";
import type { Cursor } from "../parsing/cursor.ts";
import { fail } from "../parsing/failure.ts";
import { factsOf } from "../storage-facts.ts";

const TYPES = new Map<string, (scale: number) => Storage>([
  ["CHAR", () => ({ kind: "char" })],
  ["HEX", () => ({ kind: "hex" })],
  ["FLOAT", () => ({ kind: "float" })],
  ["BINARY", (scale) => ({ kind: "binary", scale, signed: false })],
  ["SIGNED", (scale) => ({ kind: "binary", scale, signed: true })],
  ["PACKED", (scale) => ({ kind: "packed", scale })],
  ["ZONED", (scale) => ({ kind: "zoned", scale, sign: "trailing", blankIsZero: false })],
]);

export const isType = (word: string) => TYPES.has(word);

/** Parses a type such as `CHAR` or `PACKED(2)`, and checks that it allows this length. */
export function parseType(cursor: Cursor, length: number): Storage {
  const { span } = cursor;
  const type = cursor.keyword();
  const create = TYPES.get(type);
  if (!create) return cursor.fail(`a type (${[...TYPES.keys()].join(", ")})`, TYPES.keys());
  cursor.next();
  const storage = create("scale" in create(0) && cursor.accept("(") ? parseScale(cursor) : 0);
  if (type === "FLOAT" && length !== 4 && length !== 8) fail(badLength(type, "4 or 8 bytes"), span);
  if (length === 0) fail(badLength(type, "at least one byte"), span);
  if (length > (factsOf(storage).maxLength ?? Infinity)) fail(tooManyDigits(), span);
  return storage;
}

function parseScale(cursor: Cursor): number {
  const { span } = cursor;
  const scale = cursor.integer("a number of decimals");
  if (scale > MAX_DIGITS) fail(tooManyDigits(), span);
  cursor.expect(")");
  return scale;
}
