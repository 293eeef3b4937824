import { exprText, listed } from "../../functions/print.ts";
import { apply, FUNCTIONS } from "../../functions/table.ts";
import type { Call, Comparison, Connective, Expr, Predicate } from "../../ir/expr.ts";
import { THREAD } from "../../js/bindings.ts";
import { all, any, call, comment, equal, js, not, type Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { compareScalars, scalarIn } from "./compare-numbers.ts";
import { bits, compareText, isDigits, textIn, whenPresent } from "./compare-text.ts";
import { declareForRow } from "./loop.ts";
import { acsLike, like } from "./patterns.ts";
import type { ReadOptions, TextReading } from "./reading.ts";
import type { Row } from "./row.ts";

/** A longer chain is split into functions, which parsers and optimisers handle better. */
export const MOST_TERMS = 64;

/** Gives code that is true just when the call has the value `wanted`. */
type Generator = (call: Call, row: Row, wanted: boolean) => Code;

/**
 * The code of each function whose result is a condition. NOT is pushed down to the predicates, so
 * unknown needs no value of its own: each must give false for NULL, whichever value is wanted.
 */
const CONDITIONS: Readonly<Record<Connective | Predicate, Generator>> = {
  AND: connective,
  OR: connective,
  NOT: ({ args }, row, wanted) => isTrue(args[0], row, !wanted),
  "=": comparison,
  "<>": comparison,
  "<": comparison,
  "<=": comparison,
  ">": comparison,
  ">=": comparison,
  IN: (call, row, wanted) =>
    (call.args[0].type.kind === "text" ? textIn : scalarIn)(call, row, wanted),
  LIKE: onText(like),
  ACSLIKE: onText(acsLike),
  ON: onText(bits),
  OFF: onText(bits),
  MIXED: onText(bits),
  "IS NULL": neverUnknown(([value], row) => not(hasValue(value, row))),
  "IS NUMERIC": neverUnknown(([value], row) => isNumeric(value, row)),
  INVALID: neverUnknown((values, row) => {
    // Rereading the values with a handler is slow, so it is done only if one is NULL or invalid.
    const lacksValue = values.map((value) => not(hasValue(value, row, { isLenient: true })));
    return all([any(lacksValue), not(tried(declareReader(values, row), row))]);
  }),
  REJECTS: neverUnknown(([term], row) => {
    const own = row.fork();
    const test = declareForRow(own, "guard", exprText(term), isTrue(term, own));
    return equal(tried(test.name, row), false);
  }),
};

/** Code that is true just when a condition has the value `wanted`. */
export function isTrue(condition: Expr, row: Row, wanted = true): Code {
  if (condition.kind !== "call") throw new Error(`${exprText(condition)} is no condition`);
  return CONDITIONS[condition.function as Connective | Predicate](condition, row, wanted);
}

/** A comment that shows a condition. */
export function describe(condition: Expr): Code {
  const text = exprText(condition);
  return comment(text.length > 400 ? `${text.slice(0, 400)}...` : text);
}

export function hasValue(expr: Expr, row: Row, options?: ReadOptions): Code {
  const reading = row.read(expr, options);
  if (reading.kind === "text") return reading.isPresent ? js`(${reading.isPresent})` : js`true`;
  return not(call("isNull", reading.code));
}

/** Declares a function that decodes some values of the current row, for `tryTest` to run. */
export function declareReader(values: readonly Expr[], outer: Row): Code {
  const row = outer.fork();
  for (const value of values) row.value(value);
  const doc = `Reads ${listed(values, ", ", (value) => exprText(value))}.`;
  return declareForRow(row, "read keys", doc, js`true`).name;
}

function tried(test: Code, row: Row): Code {
  return call("tryTest", test, row.loop.batch.name, THREAD);
}

function connective({ function: name, args }: Call, row: Row, wanted: boolean): Code {
  const inFunction = (terms: readonly Expr[]): Code => {
    const own = row.fork();
    const test = isTrue(apply(name, terms), own, wanted);
    return declareForRow(own, "test part", "Part of a long condition.", test).call;
  };
  const parts =
    args.length <= MOST_TERMS
      ? args.map((term) => isTrue(term, row, wanted))
      : split(args).map(inFunction);
  return (name === "AND") === wanted ? all(parts) : any(parts);
}

function split(terms: readonly Expr[]): Expr[][] {
  const size = Math.max(MOST_TERMS, Math.ceil(terms.length / MOST_TERMS));
  return Array.from({ length: Math.ceil(terms.length / size) }, (_, index) =>
    terms.slice(index * size, (index + 1) * size),
  );
}

function comparison({ function: name, args }: Call, row: Row, wanted: boolean): Code {
  const operator = (wanted ? name : FUNCTIONS[name].negated) as Comparison;
  return compareValues(args[0], operator, args[1], row);
}

export function compareValues(left: Expr, operator: Comparison, right: Expr, row: Row): Code {
  return (left.type.kind === "text" ? compareText : compareScalars)(left, operator, right, row);
}

function onText(test: (call: Call, text: TextReading, module: Module) => Code): Generator {
  return (call, row, wanted) =>
    whenPresent(row.text(call.args[0]), wanted, (text) => test(call, text, row.module));
}

function neverUnknown(test: (args: readonly Expr[], row: Row) => Code): Generator {
  return ({ args }, row, wanted) => (wanted ? test(args, row) : not(test(args, row)));
}

function isNumeric(value: Expr, row: Row): Code {
  const lenient = { isLenient: true };
  if (value.type.kind === "text") return whenPresent(row.text(value, lenient), true, isDigits);
  const ofBytes = value.kind === "column" ? row.loop.columns.isNumeric?.(value, row) : undefined;
  return ofBytes ?? hasValue(value, row, lenient);
}
