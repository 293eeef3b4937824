import type { Comparison, Condition, Predicate } from "../../ir/condition.ts";
import { operandsOf, predicatesOf, readsNumberAsDate } from "../../ir/condition-parts.ts";
import { conditionText } from "../../plan/condition-text.ts";
import { all, any, call, comment, js, not, type Code } from "../code.ts";
import { LoopRow } from "../loop.ts";
import type { ReadOptions } from "../reading.ts";
import type { Row } from "../row.ts";
import { compareScalars, scalarIn } from "./numbers.ts";
import { acsLike, like } from "./patterns.ts";
import { bits, compareText, isDigits, textIn, whenPresent } from "./text.ts";

/** A longer chain is split into functions, which parsers and optimisers cope with better. */
const MOST_TERMS = 64;

const OPPOSITES: Record<Comparison, Comparison> = {
  "=": "<>",
  "<>": "=",
  "<": ">=",
  ">": "<=",
  "<=": ">",
  ">=": "<",
};

/** Skips the row in hand unless the condition is true. */
export function requireCondition(condition: Condition, row: LoopRow): void {
  const terms = condition.kind === "and" ? condition.terms : [condition];
  for (const term of terms.length > MOST_TERMS ? [condition] : terms) {
    row.add(describe(term));
    decodeFirst(term, row);
    row.add(js`if (${not(isTrue(term, row))}) continue;`);
  }
}

/** Decodes the numbers that a condition is sure to need, so that later code need not do it again. */
function decodeFirst(condition: Condition, row: Row): void {
  const [first] = predicatesOf(condition);
  if (first.kind === "numeric" || readsNumberAsDate(first)) return;
  for (const operand of operandsOf(first)) if (operand.type.kind !== "text") row.value(operand);
}

export function describe(condition: Condition): Code {
  const text = conditionText(condition);
  return comment(text.length > 400 ? `${text.slice(0, 400)}...` : text);
}

/**
 * An expression that is true just when the condition has the value `wanted`. NOT is pushed down to
 * the predicates, so unknown needs no value of its own: it is false both ways.
 */
export function isTrue(condition: Condition, row: LoopRow, wanted = true): Code {
  if (condition.kind === "not") return isTrue(condition.term, row, !wanted);
  if (!("terms" in condition)) return test(condition, row, wanted);
  const { kind, terms } = condition;
  const parts =
    terms.length <= MOST_TERMS
      ? terms.map((term) => isTrue(term, row, wanted))
      : split(terms).map((some) => inFunction({ kind, terms: some }, row, wanted));
  return (kind === "and") === wanted ? all(parts) : any(parts);
}

function split(terms: readonly Condition[]): Condition[][] {
  const size = Math.max(MOST_TERMS, Math.ceil(terms.length / MOST_TERMS));
  return Array.from({ length: Math.ceil(terms.length / size) }, (_, index) =>
    terms.slice(index * size, (index + 1) * size),
  );
}

function inFunction(condition: Condition, outer: LoopRow, wanted: boolean): Code {
  const row = new LoopRow(outer.module, outer.makeLoop);
  return row.declareTest("test part", "Part of a long condition.", isTrue(condition, row, wanted))
    .call;
}

function test(predicate: Predicate, row: Row, wanted: boolean): Code {
  const { operand } = predicate;
  const isText = operand.type.kind === "text";
  switch (predicate.kind) {
    case "compare": {
      const comparison = wanted ? predicate.comparison : OPPOSITES[predicate.comparison];
      return (isText ? compareText : compareScalars)({ ...predicate, comparison }, row);
    }
    case "in":
      return (isText ? textIn : scalarIn)(predicate, row, wanted);
    case "like":
      return whenPresent(row.text(operand), wanted, (text) => like(predicate, text, row.module));
    case "acslike":
      return whenPresent(row.text(operand), wanted, (text) => acsLike(predicate, text, row.module));
    case "bits":
      return whenPresent(row.text(operand), wanted, (text) => bits(predicate, text));
    case "numeric":
      return negatedUnless(wanted, isNumeric(predicate, row));
    case "null":
      return negatedUnless(!wanted, hasValue(predicate, row));
  }
}

function isNumeric(predicate: Predicate, row: Row): Code {
  const { operand } = predicate;
  if (operand.type.kind === "text") {
    return whenPresent(row.text(operand, { isLenient: true }), true, isDigits);
  }
  const storage = operand.kind === "field" ? operand.element.field.storage.kind : undefined;
  if (
    operand.kind === "field" &&
    row.operands.isNumeric &&
    storage !== "char" &&
    storage !== "hex"
  ) {
    return row.operands.isNumeric(operand, row);
  }
  return hasValue(predicate, row, { isLenient: true });
}

export function hasValue(
  { operand }: Pick<Predicate, "operand">,
  row: Row,
  options?: ReadOptions,
): Code {
  const reading = row.read(operand, options);
  if (reading.kind === "text") return reading.isPresent ? js`(${reading.isPresent})` : js`true`;
  return not(call("isNull", reading.code));
}

function negatedUnless(isKept: boolean, code: Code): Code {
  return isKept ? code : not(code);
}
