import type { Assertion, Connective, Predicate } from "../../ir/expr.ts";
import { BOOLEAN } from "../../ir/types.ts";
import { always, type Definition } from "../definition.ts";
import { likeParts } from "../literals.ts";

/** A longer IN list is looked up in a set. */
export const MOST_COMPARED = 8;

const INFIX = { type: BOOLEAN, notation: "infix" } as const;
const POSTFIX = { type: BOOLEAN, notation: "postfix" } as const;
const TEST = { type: BOOLEAN } as const;
const ASSERTION = { ...TEST, ofNull: true, isAssertion: true } as const;
const CONNECTIVE = { ...INFIX, isLazy: true, passesOverNull: true } as const;

export const CONDITION_FUNCTIONS: Record<Connective | Predicate | Assertion, Definition> = {
  // AND and OR take two or more terms. A term may itself be an AND or an OR.
  AND: CONNECTIVE,
  OR: CONNECTIVE,
  NOT: { type: BOOLEAN, notation: "prefix" },

  // Text is compared in the code page of the left side. A literal is on the right, if either is.
  "=": { ...INFIX, negated: "<>", mirrored: "=" },
  "<>": { ...INFIX, negated: "=", mirrored: "<>" },
  "<": { ...INFIX, negated: ">=", mirrored: ">" },
  ">": { ...INFIX, negated: "<=", mirrored: "<" },
  "<=": { ...INFIX, negated: ">", mirrored: ">=" },
  ">=": { ...INFIX, negated: "<", mirrored: "<=" },
  // Equality by which NULL equals NULL.
  SAME: {
    ...TEST,
    ofNull: true,
    mirrored: "=",
    notation: ([a, b]) => `${a} IS NOT DISTINCT FROM ${b}`,
  },

  // The arguments after the first are constants: the values, or the mask.
  IN: { type: BOOLEAN, notation: "list", isCostly: (args) => args.length - 1 > MOST_COMPARED },
  ON: INFIX,
  OFF: INFIX,
  MIXED: INFIX,

  LIKE: {
    ...INFIX,
    isCostly: ([, pattern]) =>
      pattern.kind !== "literal" ||
      likeParts(pattern)
        .slice(1)
        .some(({ length }) => length > 0),
  },
  ACSLIKE: { ...INFIX, isCostly: always, canFail: ({ args }) => args[1].kind !== "literal" },

  "IS NULL": { ...POSTFIX, ofNull: true },
  "IS NUMERIC": { ...POSTFIX, ofNull: false, isLenient: true, isCostly: always },
  // Whether reading any of its arguments meets an invalid value.
  INVALID: { ...TEST, ofNull: false, isLenient: true },
  // Whether a condition is false or unknown, and meets no invalid value on the way.
  REJECTS: { ...TEST, ofNull: true, isLenient: true },

  // Asserts that the keys are not below those of the row before.
  ASCENDING: ASSERTION,
  // These assert that the text is one valid data set name, or one valid volume serial.
  DSNAME: ASSERTION,
  VOLSER: ASSERTION,
};
