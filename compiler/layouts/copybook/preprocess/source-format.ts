import type { Diagnostics, SourceFile, Span } from "../../../diagnostics/diagnostic.ts";
import { doubtfulStar } from "../../../diagnostics/messages/layouts.ts";
import { type Cursor, keyword, type Token } from "../../parsing/cursor.ts";
import { indexPast, type Line, linesOf } from "../../parsing/lines.ts";
import { dataEntries, type DataEntries, STATEMENT_WORDS } from "./divisions.ts";
import { LAST_COLUMN, lex, type Margins } from "./lexer.ts";

/** Lexes a copybook in the source format, fixed or free, that gives the fewest errors. */
export function tokenize(file: SourceFile, diagnostics: Diagnostics): DataEntries {
  const lines = linesOf(file).filter(({ text }) => text.trim());
  let best: DataEntries = { tokens: [], decimalComma: false };
  let fewest = Infinity;
  let star: Span | undefined;
  for (const margins of candidates(lines)) {
    const { tokens, badIndicators, misplacedAsterisk } = lex(file, lines, margins);
    const entries = dataEntries(tokens);
    const [from = 0, to = 0] = [entries.tokens.at(0)?.span.start, entries.tokens.at(-1)?.span.end];
    const misplaced = badIndicators.filter((at) => at >= from && at < to).length;
    // Margins that leave no tokens at all count as an error too.
    const errors = misplaced + countFormatErrors(entries.tokens) + Number(tokens.length === 0);
    if (errors < fewest) [best, fewest, star] = [entries, errors, misplacedAsterisk];
    if (errors === 0) break;
  }
  if (star) diagnostics.report(doubtfulStar(), star);
  return best;
}

/** Lists the margins to try. The most likely come first, since the first wins a tie. */
function candidates(lines: readonly Line[]): Margins[] {
  const startsEarly = lines.some(({ text }) => /^ {0,4}\d\d?(?: {1,4}[A-Z:]|\t)/i.test(text));
  const isWide = lines.some(({ text }) => text.slice(indexPast(text, LAST_COLUMN)).trim());
  return (startsEarly ? [false, true] : [true, false]).flatMap((left) =>
    (isWide ? [left, !left] : [left]).map((right) => ({ left, right })),
  );
}

/** Counts signs of wrong margins, such as sentences without a level number or a closing period. */
function countFormatErrors(tokens: readonly Token[]): number {
  let errors = 0;
  let atStart = true;
  for (const [index, token] of tokens.entries()) {
    const word = keyword(token);
    if (token.kind === "unclosed") errors++;
    else if (atStart) errors += Number(!/^(\d\d?|\.)$/.test(word) && !STATEMENT_WORDS.has(word));
    else if (/^\d\d?$/.test(word) && isLevelNumber(tokens, index)) errors++;
    else if (/^\d{6,8}$/.test(word) && startsOrEndsCard(token)) errors++;
    atStart = word === "." || word === "END-EXEC";
  }
  return errors + Number(!atStart);
}

/** Whether a number in mid-sentence is a level number rather than an operand. */
function isLevelNumber(tokens: readonly Token[], index: number): boolean {
  return (
    isFirstOnLine(tokens[index]) &&
    !/^(OCCURS|TO|VALUES?|IS|ARE|THRU|THROUGH|\d+)$/.test(keyword(tokens[index - 1]))
  );
}

function startsOrEndsCard({ span: { file, start } }: Token): boolean {
  return (
    start === 0 || file.text[start - 1] === "\n" || file.text[start - LAST_COLUMN - 1] === "\n"
  );
}

/** Whether only blanks, or a sequence area and blanks, come before a token on its line. */
function isFirstOnLine({ span: { file, start } }: Token): boolean {
  return /(?:^|\n).{0,6}[ \t]*$/.test(file.text.slice(Math.max(0, start - LAST_COLUMN), start));
}

/** Whether the next entry seems to start here, though no period has ended this one. */
export function startsEntry(cursor: Cursor): boolean {
  const token = cursor.peek();
  return (
    token !== undefined &&
    /^\d\d?$/.test(cursor.keyword()) &&
    isFirstOnLine(token) &&
    /^(?!THRU$|THROUGH$|ZERO).*[A-Z]/.test(cursor.keyword(1))
  );
}
