import { MAX_TEXT_LENGTH } from "../../runtime/values/computed/text.ts";
import { MAX_DIGITS } from "../../runtime/values/numbers/arithmetic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import { suggest } from "../text/suggest.ts";
import type { Cursor } from "./cursor.ts";

import { parseWholeNumber } from "./literals.ts";
import type { TypeSyntax } from "./tree.ts";

const SYNONYMS: Readonly<Record<TypeSyntax["name"], readonly string[]>> = {
  DECIMAL: ["DEC", "NUMERIC"],
  INTEGER: ["INT", "SMALLINT", "TINYINT", "INT2", "INT4"],
  BIGINT: ["INT8"],
  DOUBLE: ["FLOAT", "REAL", "FLOAT4", "FLOAT8"],
  CHAR: ["CHARACTER"],
  VARCHAR: ["TEXT", "STRING"],
  DATE: [],
  TIME: [],
  TIMESTAMP: ["DATETIME"],
};

const NAMES = Object.keys(SYNONYMS) as TypeSyntax["name"][];

/** The type of a CAST or a DECLARE. Without sizes, DECIMAL and CHAR mean what they do in DuckDB. */
export function parseType(cursor: Cursor): TypeSyntax {
  const first = cursor.peek();
  const name = NAMES.find((name) => name === first.key || SYNONYMS[name].includes(first.key));
  if (!name) {
    const meant = suggest(first.key, NAMES);
    cursor.expected(
      "a type",
      meant ? `did you mean ${meant}?` : `the types are ${NAMES.join(", ")}`,
    );
  }
  cursor.take();
  if (name === "DECIMAL") return { name, ...parsePrecision(cursor), span: cursor.spanFrom(first) };
  if (name === "CHAR" || name === "VARCHAR") {
    const varies = name === "VARCHAR" || cursor.accept("VARYING");
    if (!cursor.accept("(")) return { name: "VARCHAR", span: cursor.spanFrom(first) };
    const length = parseSize(cursor, "the length", 1, MAX_TEXT_LENGTH);
    cursor.expect(")");
    return { name: varies ? "VARCHAR" : "CHAR", length, span: cursor.spanFrom(first) };
  }
  if (first.key === "DOUBLE") cursor.accept("PRECISION");
  if (cursor.at("(")) cursor.expected("the end of the type", `${first.key} takes no size`);
  return { name, span: cursor.spanFrom(first) };
}

function parsePrecision(cursor: Cursor): { digits: number; scale: number } {
  if (!cursor.accept("(")) return { digits: 18, scale: 3 };
  const digits = parseSize(cursor, "the number of digits", 1, MAX_DIGITS);
  const scale = cursor.accept(",") ? parseSize(cursor, "the number of decimals", 0, digits) : 0;
  cursor.expect(")");
  return { digits, scale };
}

function parseSize(cursor: Cursor, what: string, least: number, most: number): number {
  const span = cursor.spanOf(cursor.peek());
  const size = parseWholeNumber(cursor, what);
  if (size < least || size > most) cursor.fail(messages.badSize(what, least, most), span);
  return size;
}
