import { withoutAsDate } from "../../functions/conditions.ts";
import { exprText, listed, shortText } from "../../functions/print.ts";
import { apply, FUNCTIONS } from "../../functions/table.ts";
import type { Call, Comparison, Connective, Expr, Predicate } from "../../ir/expr.ts";
import type { TextType } from "../../ir/types.ts";
import { THREAD } from "../../js/bindings.ts";
import { all, any, call, type Code, comment, equal, js, not } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { UNICODE } from "../../text/code-page.ts";
import { compareScalars, scalarIn } from "./compare-numbers.ts";
import { bits, compareText, isDigits, textIn, whenPresent } from "./compare-text.ts";
import { isInPlace, matchComputed } from "./computed-text.ts";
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
  SAME: neverUnknown(([a, b], row) =>
    any([compareValues(a, "=", b, row), not(any([hasValue(a, row), hasValue(b, row)]))]),
  ),
  IN: (call, row, wanted) =>
    (call.args[0].type.kind === "text" ? textIn : scalarIn)(call, row, wanted),
  LIKE: matching(like),
  ACSLIKE: matching(acsLike),
  ON: onText(bits),
  OFF: onText(bits),
  MIXED: onText(bits),
  "IS NULL": neverUnknown(([value], row) => not(hasValue(value, row))),
  "IS NUMERIC": neverUnknown(([value], row) => isNumeric(value, row)),
  INVALID: neverUnknown((values, row) => {
    // Rereading the values with a handler is slow, so it is done only if one is NULL or invalid.
    const lacksValue = values.map((value) =>
      isField(withoutAsDate(value), row)
        ? not(hasValue(value, row, { isLenient: true }))
        : js`true`,
    );
    return all([any(lacksValue), not(tried(declareReader(values, row), row))]);
  }),
  REJECTS: neverUnknown(([term], row) => {
    const own = row.fork("trial");
    const test = declareForRow(own, "guard", exprText(term), isTrue(term, own));
    return equal(tried(test.name, row), false);
  }),
};

/** Code that is true just when a condition has the value `wanted`. */
export function isTrue(condition: Expr, row: Row, wanted = true): Code {
  if (condition.kind === "literal") return js`${condition.value === BigInt(wanted)}`;
  if (condition.kind !== "call" || !(condition.function in CONDITIONS))
    return equal(row.scalar(condition).code, Number(wanted));
  return CONDITIONS[condition.function as Connective | Predicate](condition, row, wanted);
}

/** Whether an expression is a field of a record, which can be read so that it never fails. */
export function isField(expr: Expr, row: Row): boolean {
  const own = row.unaliased(expr);
  return own.kind === "column" && !!row.loop.scanOf?.(own);
}

/** A comment that shows a condition. */
export function describe(condition: Expr): Code {
  return comment(shortText(condition));
}

export function hasValue(expr: Expr, row: Row, options?: ReadOptions): Code {
  if (expr.type.kind === "text" && !isInPlace(expr, row))
    return js`(${row.register(expr, "stored")}.length >= 0)`;
  const reading = row.read(expr, options);
  if (reading.kind === "text") return reading.isPresent ? js`(${reading.isPresent})` : js`true`;
  return not(call("isNull", reading.code));
}

/** Declares a function that decodes some values of the current row, for `tryTest` to run. */
export function declareReader(values: readonly Expr[], outer: Row): Code {
  const row = outer.fork("trial");
  for (const value of values) row.value(value);
  const doc = `Reads ${listed(values, ", ", (value) => exprText(value))}.`;
  return declareForRow(row, "read keys", doc, js`true`).name;
}

function tried(test: Code, row: Row): Code {
  const { name, type } = row.loop.batch;
  return call(type === "Pairs" ? "tryPairTest" : "tryTest", test, name, THREAD);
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

function compareValues(left: Expr, operator: Comparison, right: Expr, row: Row): Code {
  return (left.type.kind === "text" ? compareText : compareScalars)(left, operator, right, row);
}

function onText(test: (call: Call, text: TextReading, module: Module) => Code): Generator {
  return (call, row, wanted) =>
    whenPresent(row.text(call.args[0]), wanted, (text) => test(call, text, row.module));
}

function matching(test: Parameters<typeof onText>[0]): Generator {
  return (call, row, wanted) => {
    const [text, pattern] = call.args;
    const isPlain =
      isInPlace(text, row) &&
      pattern.kind === "literal" &&
      (text.type as TextType).page !== UNICODE;
    return (isPlain ? onText(test) : matchComputed)(call, row, wanted);
  };
}

function neverUnknown(test: (args: readonly Expr[], row: Row) => Code): Generator {
  return ({ args }, row, wanted) => (wanted ? test(args, row) : not(test(args, row)));
}

function isNumeric(given: Expr, row: Row): Code {
  const value = row.unaliased(given);
  if (value.type.kind === "text" && !isInPlace(value, row))
    return call("hasOnlyDigits", row.register(value, "trimmed"));
  const lenient = { isLenient: true };
  if (value.type.kind === "text") return whenPresent(row.text(value, lenient), true, isDigits);
  const ofBytes =
    value.kind === "column" && isField(value, row)
      ? row.loop.columns.isNumeric?.(value, row)
      : undefined;
  return ofBytes ?? hasValue(value, row, lenient);
}
