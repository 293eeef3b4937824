import {
  badOccurs,
  declaredTwice,
  unsupportedClause,
} from "../../../diagnostics/messages/layouts.ts";
import type { Cursor } from "../../parsing/cursor.ts";
import { fail } from "../../parsing/failure.ts";
import { startsEntry } from "../preprocess/source-format.ts";
import { type Entry, LEVEL } from "./entry.ts";
import { parseName, parseReference } from "./names.ts";
import { USAGES } from "./usage.ts";
import { parseValue, parseValues, plainValue, type ValueContext } from "./values.ts";

type Clause = (cursor: Cursor, entry: Entry, context: ValueContext) => void;

/** The parser for each clause. It is called with the cursor just after the clause's first word. */
const CLAUSES = new Map<string, Clause>([
  ...synonyms("PIC PICTURE", picture),
  ...synonyms("REDEFINES", (cursor, entry) => (entry.redefines = parseReference(cursor))),
  ...synonyms("RENAMES", renames),
  ...synonyms("OCCURS", occurs),
  ...synonyms("VALUE VALUES", value),
  ...synonyms("USAGE", usage),
  ...synonyms([...USAGES.keys()].join(" "), includingKeyword(usage)),
  ...synonyms("SIGN", sign),
  ...synonyms("LEADING TRAILING", includingKeyword(sign)),
  ...synonyms("SYNC SYNCHRONIZED SYNCHRONISED", synchronized),
  ...synonyms("BLANK", blankWhenZero),
  ...synonyms("GROUP-USAGE", usage),
  // The rest do not affect storage.
  ...synonyms("IS EXTERNAL GLOBAL VOLATILE BASED", () => undefined),
  ...synonyms("JUST JUSTIFIED", (cursor) => cursor.skip("RIGHT")),
  ...synonyms("ASCENDING DESCENDING INDEXED", names),
  ...synonyms("DATE", dateFormat),
  ...synonyms("WHEN FALSE", whenFalse),
  ...synonyms("DYNAMIC LIKE TYPE TYPEDEF SAME SQL BYTE-LENGTH BIT", includingKeyword(unsupported)),
]);

export function isClauseWord(word: string): boolean {
  return CLAUSES.has(shortened(word));
}

export function parseClause(cursor: Cursor, entry: Entry, context: ValueContext): void {
  const clause = CLAUSES.get(shortened(cursor.keyword()));
  if (!clause) return cursor.fail("a clause or a period", CLAUSES.keys());
  cursor.next();
  clause(cursor, entry, context);
}

function synonyms(words: string, clause: Clause): [string, Clause][] {
  return words.split(" ").map((word) => [word, clause]);
}

function shortened(word: string): string {
  return word.replace(/^COMPUTATIONAL/, "COMP");
}

/** Wraps the parser of a clause that needs to read its own first word. */
function includingKeyword(clause: Clause): Clause {
  return (cursor, entry, context) => {
    cursor.position--;
    clause(cursor, entry, context);
  };
}

function picture(cursor: Cursor, entry: Entry, { constants }: ValueContext): void {
  cursor.skip("IS");
  if (cursor.peek()?.kind !== "word") cursor.fail("a picture");
  if (entry.picture) fail(declaredTwice("PIC"), cursor.span);
  const first = cursor.next();
  let { text } = first;
  // `X (10)`, `X( 10 )` and `9(5) V99` have stray blanks, but can mean only one thing.
  while (
    /^([()]|V9|\d+\))/.test(cursor.keyword()) ||
    (text.endsWith("(") && /^\d+$/.test(cursor.keyword()))
  ) {
    text += cursor.next().text;
  }
  text = text.replace(/\(([^()]+)\)/g, (repeat, name: string) => {
    const constant = constants.get(name);
    return constant?.kind === "number" && !constant.scale ? `(${constant.unscaled})` : repeat;
  });
  entry.picture = { ...first, text };
}

function usage(cursor: Cursor, entry: Entry): void {
  cursor.skip("IS");
  const word = shortened(cursor.keyword());
  if (word === "SQL" || word === "BIT") unsupported(cursor);
  if (!USAGES.has(word)) cursor.fail("a usage", USAGES.keys());
  if (entry.usage && entry.usage !== word) fail(declaredTwice("USAGE"), cursor.span);
  cursor.next();
  entry.usage = word;
  cursor.skip("NATIVE", "SIGNED");
  if (cursor.accept("UNSIGNED") && USAGES.has(`${word}-UNSIGNED`)) entry.usage += "-UNSIGNED";
  if (word === "OBJECT" && cursor.expect("REFERENCE")) names(cursor);
}

function sign(cursor: Cursor, entry: Entry): void {
  cursor.skip("IS");
  const end = cursor.expect("LEADING", "TRAILING") === "LEADING" ? "leading" : "trailing";
  entry.sign = cursor.accept("SEPARATE") ? `${end}-separate` : end;
  cursor.skip("CHARACTER");
}

function synchronized(cursor: Cursor, entry: Entry): void {
  cursor.accept("LEFT", "RIGHT");
  entry.isSynchronized = true;
}

function blankWhenZero(cursor: Cursor, entry: Entry): void {
  cursor.skip("WHEN");
  cursor.expect("ZERO", "ZEROS", "ZEROES");
  entry.isBlankWhenZero = true;
}

function occurs(cursor: Cursor, entry: Entry, { constants }: ValueContext): void {
  const { span } = cursor;
  if (entry.occurs) fail(declaredTwice("OCCURS"), span);
  const size = () => {
    if (cursor.keyword() === "UNBOUNDED" || cursor.keyword() === "DYNAMIC") unsupported(cursor);
    const constant = constants.get(cursor.keyword());
    const isSize = constant?.kind === "number" && !constant.scale && constant.unscaled >= 0n;
    return isSize && cursor.next()
      ? Number(constant.unscaled)
      : cursor.integer("a number of elements");
  };
  const first = size();
  const last = cursor.accept("TO") ? size() : undefined;
  const [min, max] = last === undefined ? [0, first] : [first, last];
  if (max === 0 || min > max) fail(badOccurs(min, max), span);
  cursor.skip("TIMES");
  while (cursor.accept("ASCENDING", "DESCENDING", "INDEXED")) names(cursor);
  const varies = cursor.accept("DEPENDING");
  if (varies) cursor.skip("ON");
  entry.occurs = varies ? { min, max, dependingOn: parseReference(cursor) } : { min: max, max };
}

function renames(cursor: Cursor, entry: Entry): void {
  const from = parseReference(cursor);
  const thru = cursor.accept("THRU", "THROUGH") ? parseReference(cursor) : undefined;
  entry.renames = { from, thru };
}

function value(cursor: Cursor, entry: Entry, context: ValueContext): void {
  cursor.accept("IS", "ARE");
  const isConstant = entry.level === LEVEL.constant;
  const isLoneNumber = /^\+?\d{1,38}$/.test(cursor.keyword()) && cursor.keyword(1) === ".";
  if (entry.level === LEVEL.condition || (isConstant && isLoneNumber)) {
    entry.values = parseValues(cursor, context, () => hasOperand(cursor));
    return;
  }
  // An initial value is only a hint about the data in a file, so any form of it is accepted.
  entry.initial = plainValue(cursor.peek(), context);
  do {
    cursor.skip("ALL");
    const isMissing =
      cursor.atEnd || cursor.keyword() === "." || cursor.peek()?.kind === "unclosed";
    if (isMissing) cursor.fail("a value");
    cursor.next();
  } while (
    isConstant ? hasOperand(cursor) : (cursor.accept("&") ?? cursor.peek()?.kind === "text")
  );
}

function hasOperand(cursor: Cursor): boolean {
  const word = cursor.keyword();
  return !cursor.atEnd && word !== "." && !isClauseWord(word) && !startsEntry(cursor);
}

/** Skips a list of names, such as the keys or indexes of a table. */
function names(cursor: Cursor): void {
  cursor.skip("KEY", "IS", "BY");
  const isKey = () => /^(DATE|TYPE)$/.test(cursor.keyword());
  while ((hasOperand(cursor) || isKey()) && cursor.keyword() !== "DEPENDING") parseName(cursor);
}

function dateFormat(cursor: Cursor): void {
  cursor.expect("FORMAT");
  cursor.skip("IS");
  parseName(cursor);
}

function whenFalse(cursor: Cursor, _entry: Entry, context: ValueContext): void {
  cursor.skip("SET", "TO", "FALSE", "IS");
  parseValue(cursor, context);
}

function unsupported(cursor: Cursor): never {
  const word = cursor.keyword();
  fail(unsupportedClause(word === "SQL" ? "SQL TYPE" : word), cursor.span);
}
