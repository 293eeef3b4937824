import { MAX_NESTING, nestedTooDeep } from "../limits.ts";
import { fail } from "../parsing/failure.ts";
import type { Operands } from "./operands.ts";

export interface ExpressionValue {
  readonly number: number;
  /**
   * The relocatable terms added, less those subtracted: 1 for an address, 0 for an absolute value.
   */
  readonly relocatableTerms: number;
  /** The length attribute (`L'`), if known. An expression takes it from its first term. */
  readonly length?: number;
}

export interface Symbols {
  /** The location counter, `*`. It is unknown while a forward reference to an EQU is evaluated. */
  readonly location: number | undefined;
  find(name: string): ExpressionValue | undefined;
}

/** Evaluates `+ - * /` and parentheses over numbers, symbols, `L'NAME` and `*`. */
export function parseExpression(operands: Operands, symbols: Symbols, depth = 0): ExpressionValue {
  const first = parseProduct(operands, symbols, depth);
  let { number, relocatableTerms } = first;
  while (operands.next === "+" || operands.next === "-") {
    const term = parseProduct(operands, symbols, depth);
    number += term.number;
    relocatableTerms += term.relocatableTerms;
  }
  if (!(Math.abs(number) < 2 ** 32)) operands.fail("it does not fit a fullword");
  return { ...first, number, relocatableTerms };
}

function parseProduct(operands: Operands, symbols: Symbols, depth: number): ExpressionValue {
  let value = parseSigned(operands, symbols, depth);
  for (let mark; (mark = operands.accept("*") ?? operands.accept("/"));) {
    const { number } = parseSigned(operands, symbols, depth);
    // The assembler defines division by zero as zero.
    const quotient = number === 0 ? 0 : Math.trunc(value.number / number);
    value = {
      ...value,
      number: mark === "*" ? value.number * number : quotient,
      relocatableTerms: 0,
    };
  }
  return value;
}

function parseSigned(operands: Operands, symbols: Symbols, depth: number): ExpressionValue {
  let sign = 1;
  for (let mark; (mark = operands.accept("+") ?? operands.accept("-"));) {
    if (mark === "-") sign = -sign;
  }
  const term = parseTerm(operands, symbols, depth);
  return {
    ...term,
    number: sign * term.number + 0,
    relocatableTerms: sign * term.relocatableTerms,
  };
}

function parseTerm(operands: Operands, symbols: Symbols, depth: number): ExpressionValue {
  if (operands.accept("*")) {
    return {
      number: symbols.location ?? operands.fail("* is not known"),
      relocatableTerms: 1,
      length: 1,
    };
  }
  if (operands.next === "number") return absolute(Number(operands.accept("number")));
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
    if (name === "X" && /^[0-9a-f]+$/i.test(digits)) return absolute(parseInt(digits, 16));
    if (name === "B" && /^[01]+$/.test(digits)) return absolute(parseInt(digits, 2));
    operands.fail(`${name}'${digits}' is not a number`);
  }
  const definition = symbols.find(name) ?? operands.fail(`${name} has no known value`);
  if (!wantsLength) return definition;
  return absolute(definition.length ?? operands.fail(`${name} has no known length`));
}

function absolute(number: number): ExpressionValue {
  return { number, relocatableTerms: 0, length: 1 };
}
