import type { Storage } from "../layout.ts";
import { MAX_DIGITS } from "../limits.ts";
import { factsOf } from "../storage-facts.ts";
import { parseExpression, type Symbols } from "./expression.ts";
import type { Operands } from "./operands.ts";
import { digitsIn, HEX, TYPES } from "./types.ts";

/** One operand of DS or DC. */
export interface Constant {
  readonly duplication: number;
  readonly storage: Storage;
  /** The length of each nominal value. An operand without nominal values has one length. */
  readonly lengths: readonly number[];
  readonly boundary: number;
  readonly hasExplicitLength: boolean;
  /** The total number of bits. It is present only if the length modifier is in bits. */
  readonly bits?: number;
  readonly undecoded?: string;
}

/** The modifiers for length (L), bit length (L.), scale (S) and exponent (E). */
type Modifiers = Partial<Record<"L" | "L." | "S" | "E", number>>;

/**
 * Parses the operands of DS or DC. Adjacent bit-length operands share bytes, so they are merged.
 */
export function parseConstants(operands: Operands, symbols: Symbols): Constant[] {
  const constants: Constant[] = [];
  do {
    const constant = parseConstant(operands, symbols);
    const earlier = constants.at(-1)?.bits;
    if (earlier === undefined || constant.bits === undefined) constants.push(constant);
    else constants[constants.length - 1] = bitString(earlier + constant.bits);
  } while (operands.accept(","));
  operands.expectEnd();
  return constants;
}

export function bytesConstant(duplication: number, length: number, boundary = 1): Constant {
  return { duplication, storage: HEX, lengths: [length], boundary, hasExplicitLength: false };
}

function bitString(bits: number): Constant {
  return { ...bytesConstant(Math.sign(bits), Math.ceil(bits / 8) || 1), bits };
}

/** Parses `[duplication] type [modifiers] [nominal values]`. */
function parseConstant(operands: Operands, symbols: Symbols): Constant {
  const duplication = operands.next === "name" || !operands.next ? 1 : parseSize(operands, symbols);
  const word = operands.expect("name", "a type").toUpperCase();
  const name = TYPES.has(word.slice(0, 2)) ? word.slice(0, 2) : word[0];
  const type = TYPES.get(name);
  const modifiers = type && parseModifiers(word.slice(name.length), operands, symbols);
  if (!modifiers) return operands.fail(`${word} is not a type that is supported`);
  const values = parseNominalValues(operands, name.startsWith("C"));
  const { L: explicit, "L.": bits, S: scale } = modifiers;
  if (duplication > 0 && (explicit ?? bits) === 0) operands.fail("a length cannot be 0");
  if (bits !== undefined) return bitString(duplication * values.length * bits);

  const lengths = values.map(
    (value) => (explicit ?? type.length ?? type.implied?.(value) ?? 1) || 1,
  );
  const isFraction = type.storage.kind === "binary" && Boolean(scale);
  return {
    duplication,
    storage: isFraction ? HEX : storageOf(type.storage, lengths[0], values[0]),
    lengths,
    boundary: explicit === undefined ? Math.min(type.length ?? 1, name === "LQ" ? 16 : 8) : 1,
    hasExplicitLength: Boolean(explicit),
    undecoded: isFraction ? "a binary fraction" : type.undecoded,
  };
}

/** Parses a decimal number, or an expression in parentheses. */
function parseNumber(operands: Operands, symbols: Symbols): number {
  const digits = operands.accept("number");
  if (digits) return Number(digits);
  operands.expect("(", "a number");
  const { number } = parseExpression(operands, symbols);
  operands.expect(")");
  return number;
}

function parseSize(operands: Operands, symbols: Symbols): number {
  const size = parseNumber(operands, symbols);
  return size < 0 ? operands.fail("a length or duplication is negative") : size;
}

/**
 * Parses the modifiers. The lexer reads `FL4S8` as one word, so `start` is its part after the type.
 */
function parseModifiers(start: string, operands: Operands, symbols: Symbols) {
  const modifiers: Modifiers = {};
  for (let rest = start; rest; rest ||= operands.accept("name")?.toUpperCase() ?? "") {
    const [written, digits] = /^[LSE](?:(\d+)|$)/.exec(rest) ?? [];
    if (!written) return undefined;
    const letter = rest[0] as "L" | "S" | "E";
    rest = rest.slice(written.length);
    if (digits) modifiers[letter] = Number(digits);
    else if (letter === "L") {
      modifiers[operands.accept(".") ? "L." : "L"] = parseSize(operands, symbols);
    } else {
      const sign = operands.accept("-") ?? operands.accept("+");
      modifiers[letter] = (sign === "-" ? -1 : 1) * parseNumber(operands, symbols);
    }
  }
  return modifiers;
}

/** Returns one empty string if there are no values, and an empty string for each address. */
function parseNominalValues(operands: Operands, isText: boolean): string[] {
  const quoted = operands.acceptQuoted();
  if (quoted !== undefined) return isText ? [quoted] : quoted.split(",");
  const values = [""];
  for (let depth = operands.accept("(") ? 1 : 0; depth > 0;) {
    const { next } = operands;
    operands.expect(next || ")");
    depth += Number(next === "(") - Number(next === ")");
    if (next === "," && depth === 1) values.push("");
  }
  return values;
}

/** A decimal constant takes its scale from its point. A number of an unsupported length is HEX. */
function storageOf(storage: Storage, length: number, value: string): Storage {
  if (storage.kind === "float") return length === 4 || length === 8 ? storage : HEX;
  if (length > (factsOf(storage).maxLength ?? Infinity)) return HEX;
  if (storage.kind !== "packed" && storage.kind !== "zoned") return storage;
  return { ...storage, scale: Math.min(digitsIn(value.split(".")[1] ?? ""), MAX_DIGITS) };
}
