import { fail } from "../cursor.ts";
import { MAX_NESTING, nestedTooDeep } from "../limits.ts";
import type { Operands } from "./operands.ts";

export interface Definition {
  readonly number: number;
  /** How many locations are in the sum, net: 1 for an address, 0 for a plain number. */
  readonly locations: number;
  /** What `L'` gives, if that is known. An expression has that of its first term. */
  readonly length?: number;
}

export interface Symbols {
  /** What `*` stands for. A look ahead to a later EQU cannot tell. */
  readonly location: number | undefined;
  find(name: string): Definition | undefined;
}

/** An assembler expression: `+ - * /` and parentheses over numbers, symbols, `L'NAME` and `*`. */
export function parseExpression(operands: Operands, symbols: Symbols, depth = 0): Definition {
  const first = parseProduct(operands, symbols, depth);
  let { number, locations } = first;
  while (operands.next === "+" || operands.next === "-") {
    const term = parseProduct(operands, symbols, depth);
    number += term.number;
    locations += term.locations;
  }
  if (!(Math.abs(number) < 2 ** 32)) operands.fail("it does not fit a fullword");
  return { ...first, number, locations };
}

function parseProduct(operands: Operands, symbols: Symbols, depth: number): Definition {
  let value = parseSigned(operands, symbols, depth);
  for (let mark; (mark = operands.accept("*") ?? operands.accept("/"));) {
    const { number } = parseSigned(operands, symbols, depth);
    // To the assembler, a division by zero gives zero.
    const quotient = number === 0 ? 0 : Math.trunc(value.number / number);
    value = { ...value, number: mark === "*" ? value.number * number : quotient, locations: 0 };
  }
  return value;
}

function parseSigned(operands: Operands, symbols: Symbols, depth: number): Definition {
  let sign = 1;
  for (let mark; (mark = operands.accept("+") ?? operands.accept("-"));) {
    if (mark === "-") sign = -sign;
  }
  const term = parseTerm(operands, symbols, depth);
  return { ...term, number: sign * term.number + 0, locations: sign * term.locations };
}

function parseTerm(operands: Operands, symbols: Symbols, depth: number): Definition {
  if (operands.accept("*")) {
    return { number: symbols.location ?? operands.fail("* is not known"), locations: 1, length: 1 };
  }
  if (operands.next === "number") return plain(Number(operands.accept("number")));
  if (operands.accept("(")) {
    if (depth >= MAX_NESTING) fail(nestedTooDeep(), operands.span);
    const value = parseExpression(operands, symbols, depth + 1);
    operands.expect(")");
    return value;
  }
  const wantsLength = operands.accept("lengthOf");
  const name = operands.expect("name", "a number or a symbol").toUpperCase();
  const digits = operands.acceptQuoted();
  if (digits !== undefined) {
    if (name === "X" && /^[0-9a-f]+$/i.test(digits)) return plain(parseInt(digits, 16));
    if (name === "B" && /^[01]+$/.test(digits)) return plain(parseInt(digits, 2));
    operands.fail(`${name}'${digits}' is not a number`);
  }
  const definition = symbols.find(name) ?? operands.fail(`${name} has no known value`);
  if (!wantsLength) return definition;
  return plain(definition.length ?? operands.fail(`${name} has no known length`));
}

function plain(number: number): Definition {
  return { number, locations: 0, length: 1 };
}
