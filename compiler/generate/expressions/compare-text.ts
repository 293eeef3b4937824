import { MOST_COMPARED } from "../../functions/entries/conditions.ts";
import { bytesOf } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import type { Call, Comparison, Expr } from "../../ir/expr.ts";
import { all, any, call, type Code, construct, equal, hex, js, not } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { CodePage } from "../../text/code-page.ts";
import {
  hexOf,
  orderOfBytes,
  padded,
  readUnsigned,
  sameBytes,
  slice,
  trimmed,
  wordLiteral,
  wordsOf,
} from "./bytes.ts";
import { compareComputed, isInPlace } from "./computed-text.ts";
import type { TextReading } from "./reading.ts";
import type { Row } from "./row.ts";
import { compare } from "./scalars.ts";
import { literalPlace, translationOf } from "./tables.ts";
import { indexOf, type Place } from "./value.ts";

/** Up to this many bytes of a literal are compared a word at a time, in line. */
const INLINE_LENGTH = 48;

/** Generates a test of text, or its opposite. Both are false for NULL. */
export function whenPresent(
  text: TextReading,
  wanted: boolean,
  test: (text: TextReading) => Code,
): Code {
  return all([text.isPresent, text.prepare, wanted ? test(text) : not(test(text))]);
}

/** If `isPrefix` is set, a literal is compared with as much of the text as it covers. */
export function compareText(
  left: Expr,
  comparison: Comparison,
  right: Expr,
  row: Row,
  isPrefix = false,
): Code {
  const { module } = row;
  if (!isInPlace(left, row) || (right.kind !== "literal" && !isInPlace(right, row)))
    return compareComputed(left, comparison, right, row);
  const text = row.text(left);
  if (right.kind === "literal") {
    const bytes = isPrefix ? bytesOf(right) : padded(bytesOf(right), text.type);
    return whenPresent(text, true, () => compareWithBytes(text, comparison, bytes, module));
  }
  const other = row.text(right);
  const test = (): Code => compareFields(text, comparison, other, module);
  return whenPresent(text, true, () => whenPresent(other, true, test));
}

/** Compares as many bytes as the literal has, with blanks for any past the field's end. */
function compareWithBytes(
  { place: whole, type }: Pick<TextReading, "place" | "type">,
  comparison: Comparison,
  literal: Uint8Array,
  module: Module,
): Code {
  const { blank } = type.page;
  const bytes = literal.subarray(0, type.length);
  const place = slice(whole, 0, bytes.length);
  const excess = literal.subarray(type.length).find((byte) => byte !== blank);
  if (comparison === "=" || comparison === "<>") {
    const same = excess === undefined ? equalsBytes(place, bytes, type.page, module) : js`false`;
    return comparison === "=" ? same : not(same);
  }
  if (excess !== undefined) {
    const isBelow = comparison.startsWith("<");
    comparison = excess > blank ? (isBelow ? "<=" : ">") : isBelow ? "<" : ">=";
  }
  if (bytes.length === 0) return js`${comparison.endsWith("=")}`;
  if (bytes.length <= 4) return compare(readUnsigned(place), comparison, wordLiteral(bytes));
  return compare(orderOfBytes(place, literalPlace(bytes, module, type.page)), comparison, js`0`);
}

/** Whether a place holds just these bytes. */
export function equalsBytes(place: Place, bytes: Uint8Array, page: CodePage, module: Module): Code {
  const { blank } = page;
  const words = Math.ceil(trimmed(bytes, blank).length / 4);
  const length = bytes.length - 4 * words > 8 ? 4 * words : bytes.length;
  const head = slice(place, 0, length);
  const tests =
    length > INLINE_LENGTH
      ? [sameBytes(head, literalPlace(bytes, module, page))]
      : wordsOf(head).map((word, index) => {
          const literal = wordLiteral(bytes.subarray(4 * index, 4 * index + word.length));
          return equal(readUnsigned(word), literal);
        });
  const rest = slice(place, length, bytes.length - length);
  if (rest.length > 0) tests.push(equal(orderOfBlanks(rest, blank), 0));
  return all(tests);
}

function orderOfBlanks(place: Place, blank: number): Code {
  return call("compareBlanks", place.view, indexOf(place), place.length, hex(blank));
}

/** The second text is put into the first one's code page. */
function compareFields(
  first: TextReading,
  comparison: Comparison,
  second: TextReading,
  module: Module,
): Code {
  const { page } = first.type;
  const [a, b] = [first.place, second.place];
  const translation = translationOf(second.type, first.type, module);
  const isEquality = comparison === "=" || comparison === "<>";
  if (!translation && isEquality && a.length === b.length) {
    return comparison === "=" ? sameBytes(a, b) : not(sameBytes(a, b));
  }
  const rangeOf = (place: Place): Code => js`${place.bytes}, ${indexOf(place)}, ${place.length}`;
  const order = translation
    ? call("compareTranslated", rangeOf(a), rangeOf(b), translation, hex(page.blank))
    : orderOfText(a, b, page.blank);
  return compare(order, comparison, js`0`);
}

function orderOfText(a: Place, b: Place, blank: number): Code {
  const shared = Math.min(a.length, b.length);
  const head = orderOfBytes(slice(a, 0, shared), b);
  if (a.length > shared) return js`(${head} || ${orderOfBlanks(slice(a, shared), blank)})`;
  return b.length > shared ? js`(${head} || -${orderOfBlanks(slice(b, shared), blank)})` : head;
}

export function textIn({ args: [subject, ...values] }: Call, row: Row, wanted: boolean): Code {
  const { module } = row;
  const literals = values.map(bytesOf);
  return whenPresent(row.text(subject), wanted, (text) => {
    if (literals.length <= MOST_COMPARED) {
      return any(
        literals.map((bytes) => compareWithBytes(text, "=", padded(bytes, text.type), module)),
      );
    }
    const { place, type } = text;
    const list = literals.map((bytes) => hexOf(trimmed(bytes, type.page.blank))).join();
    const create = construct("TextSet", list, hex(type.page.blank));
    const set = module.constant(`${exprText(subject)} values`, create);
    return js`${set}.has(${place.view}, ${indexOf(place)}, ${place.length})`;
  });
}

export function bits({ function: test, args }: Call, { place }: TextReading): Code {
  const [mask] = bytesOf(args[1]);
  const set = js`(${readUnsigned(slice(place, 0, 1))} & ${hex(mask)})`;
  return test === "ON" ? equal(set, hex(mask)) : compare(set, test === "OFF" ? "=" : "<>", js`0`);
}

export function isDigits({ place, type }: TextReading): Code {
  const zero = hex(type.page.isEbcdic ? 0xf0 : 0x30);
  return call("isAllDigits", place.bytes, indexOf(place), place.length, zero);
}
