import type { Cursor, Token } from "../../parsing/cursor.ts";
import type { Library } from "../../parsing/library.ts";

export interface Replacement {
  readonly from: readonly Token[];
  readonly to: readonly Token[];
  readonly part?: string;
}

/** Each token comparison counts against the size limit, so that the limit also bounds run time. */
const COMPARISON_COST = 1 / 8;

/** Parses `[LEADING | TRAILING] a BY b ...`, up to the period. */
export function parseReplacements(cursor: Cursor): Replacement[] {
  const replacements: Replacement[] = [];
  do {
    const part = cursor.accept("LEADING", "TRAILING");
    if (cursor.keyword() === "==" && cursor.keyword(1) === "==") cursor.fail("text to replace");
    const from = parseOperand(cursor);
    cursor.expect("BY");
    replacements.push({ part, from, to: parseOperand(cursor) });
  } while (!cursor.atEnd && cursor.keyword() !== ".");
  return replacements;
}

function parseOperand(cursor: Cursor): Token[] {
  if (!cursor.accept("==")) {
    const kind = cursor.peek()?.kind;
    return kind === "word" || kind === "text" ? [cursor.next()] : cursor.fail("a word or ==text==");
  }
  const tokens: Token[] = [];
  while (!cursor.accept("==")) tokens.push(cursor.atEnd ? cursor.fail("==") : cursor.next());
  return tokens;
}

/** Applies the first replacement that matches at each token. Inserted text is not scanned again. */
export function replace(
  tokens: readonly Token[],
  replacements: readonly Replacement[],
  library: Library,
): readonly Token[] {
  if (replacements.length === 0) return tokens;
  const cost = COMPARISON_COST * replacements.reduce((sum, { from }) => sum + from.length, 0);
  const result: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    if (!library.charge(cost, token.span)) return [];
    const whole = replacements.find(({ from }) =>
      from.every((wanted, ahead) => isSame(wanted, tokens[index + ahead])),
    );
    for (const made of whole?.to ?? replaceInWord(token, replacements, library)) {
      if (whole) library.charge(made.text.length + 1, token.span);
      result.push(made === token ? token : { ...made, span: token.span });
    }
    index += whole?.from.length ?? 1;
  }
  return result;
}

function isSame(a: Token, b: Token | undefined): boolean {
  return a.kind === b?.kind && a.text === b.text;
}

/**
 * Colons and parentheses are separators too, so `:TAG:` matches in `:TAG:-ID`, and `N` in `X(N)`.
 */
function replaceInWord(token: Token, replacements: readonly Replacement[], library: Library) {
  const word = token.kind === "word" ? token.text : "";
  const possible = replacements.filter(
    ({ from }) => from.length === 1 && word.includes(spelling(from[0])),
  );
  if (possible.length === 0) return [token];
  let text = "";
  for (let index = 0; index < word.length;) {
    const found = possible.find((replacement) => fitsAt(word, index, replacement));
    const piece = found ? found.to.map((part) => part.text).join(" ") : word[index];
    const cost = found ? piece.length : COMPARISON_COST * possible.length;
    if (!library.charge(cost, token.span)) return [];
    text += piece;
    index += found ? spelling(found.from[0]).length : 1;
  }
  return text.split(" ").flatMap((part) => (part ? [{ ...token, text: part }] : []));
}

function fitsAt(word: string, index: number, { from, part }: Replacement): boolean {
  const wanted = spelling(from[0]);
  const isEdge = (at: number) => !/^[\p{L}\d_-]{2}$/u.test(word.slice(Math.max(0, at - 1), at + 1));
  return (
    word.startsWith(wanted, index) &&
    (part === "TRAILING" || isEdge(index)) &&
    (part === "LEADING" || isEdge(index + wanted.length))
  );
}

function spelling({ kind, text }: Token): string {
  return kind === "word" || kind === "punctuation" ? text : `'${text.toUpperCase()}'`;
}
