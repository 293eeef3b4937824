import type { Comparison, Predicate } from "../../ir/condition.ts";
import type { TextType } from "../../ir/operand.ts";
import { needsTranslation } from "../../ir/types.ts";
import type { CodePage } from "../../text/code-page.ts";
import { textOf } from "../../text/spelling.ts";
import { hexOf, orderOfBytes, readUnsigned, sameBytes, slice, trimmed } from "../bytes.ts";
import { wordLiteral, wordsOf } from "../bytes.ts";
import { all, any, call, data, equal, hex, imported, js, not, type Code } from "../code.ts";
import type { Module } from "../module.ts";
import type { TextReading } from "../reading.ts";
import type { Row } from "../row.ts";
import { compare } from "../scalars.ts";
import { indexOf, type Place } from "../value.ts";
import { MOST_COMPARED } from "./numbers.ts";

type Of<Kind> = Extract<Predicate, { kind: Kind }>;

/** Up to this many bytes of a literal are compared a word at a time, in line. */
const INLINE_LENGTH = 48;

/** A test of text, or its opposite. Both are false of NULL. */
export function whenPresent(
  text: TextReading,
  wanted: boolean,
  test: (text: TextReading) => Code,
): Code {
  return all([text.isPresent, text.prepare, wanted ? test(text) : not(test(text))]);
}

export function compareText({ operand, comparison, other }: Of<"compare">, row: Row): Code {
  const text = row.text(operand);
  if (other.kind === "bytes") {
    return whenPresent(text, true, () =>
      compareWithBytes(text, comparison, other.bytes, row.module),
    );
  }
  if (!("type" in other)) throw new Error("text is compared with a number");
  const second = row.text(other);
  const isSecondFirst =
    operand.kind === "field" && other.kind === "field" && other.side < operand.side;
  const test = (): Code => compareFields(text, comparison, second, isSecondFirst, row.module);
  return whenPresent(text, true, () => whenPresent(second, true, test));
}

/** Compares as many bytes as the literal has, with blanks for any past the field's end. */
export function compareWithBytes(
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

export function literalPlace(bytes: Uint8Array, module: Module, page: CodePage): Place {
  const text = textOf(bytes.subarray(0, 24), page);
  const view = module.constant(`text ${text}`, call("hexView", hexOf(bytes)));
  return { view, bytes: view, base: js`0`, offset: 0, length: bytes.length };
}

function orderOfBlanks(place: Place, blank: number): Code {
  return call("compareBlanks", place.view, indexOf(place), place.length, hex(blank));
}

function compareFields(
  left: TextReading,
  comparison: Comparison,
  right: TextReading,
  isRightFirst: boolean,
  module: Module,
): Code {
  const [first, second] = isRightFirst ? [right, left] : [left, right];
  const { page } = first.type;
  const [a, b] = [first.place, second.place];
  const translation = translationOf(second.type, first.type, module);
  const isEquality = comparison === "=" || comparison === "<>";
  if (!translation && isEquality && a.length === b.length) {
    return comparison === "=" ? sameBytes(a, b) : not(sameBytes(a, b));
  }
  const bytesOf = (place: Place): Code => js`${place.bytes}, ${indexOf(place)}, ${place.length}`;
  const order = translation
    ? call("compareTranslated", bytesOf(a), bytesOf(b), translation, hex(page.blank))
    : orderOfText(a, b, page.blank);
  return isRightFirst ? compare(js`0`, comparison, order) : compare(order, comparison, js`0`);
}

function orderOfText(a: Place, b: Place, blank: number): Code {
  const shared = Math.min(a.length, b.length);
  const head = orderOfBytes(slice(a, 0, shared), b);
  if (a.length > shared) return js`(${head} || ${orderOfBlanks(slice(a, shared), blank)})`;
  return b.length > shared ? js`(${head} || -${orderOfBlanks(slice(b, shared), blank)})` : head;
}

/** The table that turns text of one type into the code page of another, if it needs one. */
export function translationOf(from: TextType, to: TextType, module: Module): Code | undefined {
  if (!needsTranslation(from, to)) return undefined;
  const table = data(Array.from(from.page.characters, (character) => byteIn(to.page, character)));
  const doc = `Each byte of ${from.page.name} in ${to.page.name}, or 256 if that lacks it.`;
  return module.constant(`to ${to.page.name}`, table, doc);
}

function byteIn(page: CodePage, character: string): number {
  return (character === "\uFFFD" ? undefined : page.byteOf(character)) ?? 256;
}

export function textIn({ operand, values }: Of<"in">, row: Row, wanted: boolean): Code {
  const { module } = row;
  const literals = values.flatMap((value) => (value.kind === "bytes" ? [value.bytes] : []));
  return whenPresent(row.text(operand), wanted, (text) => {
    if (literals.length <= MOST_COMPARED) {
      return any(literals.map((bytes) => compareWithBytes(text, "=", bytes, module)));
    }
    const { place, type } = text;
    const list = literals.map((bytes) => hexOf(trimmed(bytes, type.page.blank))).join();
    const create = js`new ${imported("TextSet")}(${list}, ${hex(type.page.blank)})`;
    const set = module.constant(`${operand.name} values`, create);
    return js`${set}.has(${place.view}, ${indexOf(place)}, ${place.length})`;
  });
}

export function bits({ test, mask }: Of<"bits">, { place }: TextReading): Code {
  const set = js`(${readUnsigned(slice(place, 0, 1))} & ${hex(mask)})`;
  return test === "ON" ? equal(set, hex(mask)) : compare(set, test === "OFF" ? "=" : "<>", js`0`);
}

export function isDigits({ place, type }: TextReading): Code {
  const zero = hex(type.page.isEbcdic ? 0xf0 : 0x30);
  return call("isAllDigits", place.bytes, indexOf(place), place.length, zero);
}
