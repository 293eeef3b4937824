import type { Diagnostics } from "../../../diagnostics/diagnostic.ts";
import { missingPeriod } from "../../../diagnostics/messages/layouts.ts";
import type { LayoutValue } from "../../layout.ts";
import { Cursor } from "../../parsing/cursor.ts";
import { attempt } from "../../parsing/failure.ts";
import { type DataEntries, IGNORED_SENTENCES } from "../preprocess/divisions.ts";
import { startsEntry } from "../preprocess/source-format.ts";
import { isClauseWord, parseClause } from "./clauses.ts";
import { type Entry, LEVEL, nameOf } from "./entry.ts";
import { parseName } from "./names.ts";
import type { ValueContext } from "./values.ts";

const SPECIAL_LEVELS = [LEVEL.renames, LEVEL.independent, LEVEL.constant, LEVEL.condition];

/** Parses the data description entries. After an error, it resumes at the next entry. */
export function parseEntries(source: DataEntries, diagnostics: Diagnostics): Entry[] {
  const cursor = new Cursor(source.tokens, "the end of the file");
  const constants = new Map<string, LayoutValue>();
  const context = { constants, decimalComma: source.decimalComma };
  const entries: Entry[] = [];
  let file: string | undefined;
  while (!cursor.atEnd) {
    if (cursor.accept(".")) continue;
    if (IGNORED_SENTENCES.has(cursor.keyword())) {
      if (/^[FS]D$/.test(cursor.keyword())) file = cursor.keyword(1);
      while (!cursor.atEnd && cursor.keyword() !== ".") cursor.next();
      continue;
    }
    const entry = attempt(diagnostics, (): Entry => ({ ...parseLevel(cursor), file }));
    if (entry) entry.hasError = !attempt(diagnostics, () => parseRest(cursor, entry, context));
    else cursor.next();
    if (!entry || entry.hasError) {
      while (!cursor.atEnd && cursor.keyword() !== "." && !startsEntry(cursor)) cursor.next();
    } else if (cursor.keyword() !== ".") {
      diagnostics.report(missingPeriod(nameOf(entry)), cursor.peek(-1)?.span);
    }
    if (entry && entry.level !== LEVEL.constant) entries.push(entry);
    else if (entry?.name && entry.values) constants.set(entry.name, entry.values[0].from);
  }
  return entries;
}

function parseLevel(cursor: Cursor): Entry {
  const level = /^\d\d?$/.test(cursor.keyword()) ? Number(cursor.keyword()) : 0;
  const isLevel = (level >= 1 && level <= LEVEL.deepest) || SPECIAL_LEVELS.includes(level);
  if (!isLevel) cursor.fail("a level number (01 to 49, 66, 77 or 88)");
  return { level, span: cursor.next().span };
}

function parseRest(cursor: Cursor, entry: Entry, context: ValueContext): true {
  if (hasName(cursor, entry)) {
    entry.span = cursor.span;
    const name = parseName(cursor);
    if (name !== "FILLER") entry.name = name;
  }
  while (!cursor.atEnd && cursor.keyword() !== "." && !startsEntry(cursor)) {
    parseClause(cursor, entry, context);
  }
  if (entry.level === LEVEL.condition && !entry.values) cursor.fail("VALUE");
  if (entry.level === LEVEL.renames && !entry.renames) cursor.fail("RENAMES");
  return true;
}

/**
 * Whether a name comes next. A copybook that was never compiled may use a reserved word, such as
 * DATE or TYPE, as a name.
 */
function hasName(cursor: Cursor, { level }: Entry): boolean {
  const word = cursor.keyword();
  if (word === ".") return false;
  if (!isClauseWord(word) || level > LEVEL.deepest) return true;
  if (/^(COMP|BINARY|PACKED|DISPLAY|SYNC|JUST|LEADING|TRAILING)/.test(word)) return false;
  if (/^(DATE|TYPE|LIKE|SAME|OBJECT|BIT|SQL|WHEN|GLOBAL|EXTERNAL)$/.test(word)) return true;
  return /^(PIC|PICTURE|REDEFINES)$/.test(cursor.keyword(1));
}
