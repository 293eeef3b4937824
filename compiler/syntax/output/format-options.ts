import * as messages from "../../diagnostics/messages/syntax.ts";
import { suggest } from "../../text/suggest.ts";
import type { Cursor } from "../cursor.ts";
import { parseItem } from "../items.ts";
import { atAnyBoundary } from "../keywords.ts";
import { parseLooseList } from "../lists.ts";
import { parseWholeNumber } from "../literals.ts";
import { FORMAT_SWITCHES, type FormatOption } from "../tree.ts";

const SWITCH_KINDS = Object.keys(FORMAT_SWITCHES) as (keyof typeof FORMAT_SWITCHES)[];
const OPTION_WORDS = [...Object.values(FORMAT_SWITCHES).flat(), "DATE", "DUPLICATE", "FB"];

/** ASCII punctuation, or the letter p as IBM's page prints it. */
const P = "[p!-/:-@[-`{-~]";
const DATE_VALUE = new RegExp(
  `194001\\.(?:BLANKS|AST)|YYYYDDD|(?:DD${P}MM|MM${P}DD)${P}YYYY|YYYY${P}MM${P}DD`,
  "iy",
);

export function parseFormatOptions(cursor: Cursor): FormatOption[] {
  const atEnd = () => atAnyBoundary(cursor) || cursor.at(")");
  const canResume = () => OPTION_WORDS.includes(cursor.peek().key) || atEnd();
  const options: FormatOption[] = [];
  do {
    const option = cursor.attempt(() => parseOption(cursor), canResume);
    if (option) options.push(option);
    cursor.accept(",");
  } while (!atEnd());
  return options;
}

function parseOption(cursor: Cursor): FormatOption {
  const first = cursor.peek();
  if (cursor.accept("DATE")) return parseDate(cursor, first);
  if (cursor.accept("FB")) {
    const value = parseWholeNumber(cursor, "a block size");
    return { kind: "blockSize", value, span: cursor.spanFrom(first) };
  }
  if (cursor.accept("DUPLICATE")) {
    const value = parseLooseList(cursor, parseItem);
    return { kind: "duplicate", value, span: cursor.spanFrom(first) };
  }
  const kind = SWITCH_KINDS.find((kind) => FORMAT_SWITCHES[kind].some((word) => cursor.at(word)));
  if (kind) return { kind, value: cursor.take().key, span: cursor.spanOf(first) };
  const meant = suggest(first.key, OPTION_WORDS);
  const hint = meant ? `did you mean ${meant}?` : `the options are ${OPTION_WORDS.join(", ")}`;
  return cursor.expected("a format option", hint);
}

/** A pattern's punctuation splits it into tokens in many ways, so it is matched in the text. */
function parseDate(cursor: Cursor, keyword: { readonly start: number }): FormatOption {
  cursor.expect("=");
  const place = cursor.spanOf(cursor.peek());
  DATE_VALUE.lastIndex = place.start;
  const written = DATE_VALUE.exec(place.file.text)?.[0].toUpperCase() ?? "";
  const end = place.start + written.length;
  while (cursor.peek().kind !== "end" && cursor.peek().end <= end) cursor.take();

  const span = cursor.spanFrom(keyword);
  if (!written || span.end !== end) cursor.fail(messages.badDateOption(), place);
  if (written.startsWith("194001")) {
    return { kind: "placeholder", value: written.endsWith("AST") ? "asterisks" : "blanks", span };
  }
  return { kind: "datePattern", value: written.replaceAll("P", "/"), span };
}
