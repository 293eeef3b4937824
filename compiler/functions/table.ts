import type { Call, Comparison, Expr, FunctionName } from "../ir/expr.ts";
import type { Type } from "../ir/types.ts";
import { likeParts } from "./literals.ts";

/** What the checker and the planner know about a function. Its code is in `generate/expressions`. */
export interface FunctionFacts {
  readonly result: Type;
  /** How it is printed: `A AND B`, `NOT A`, `A IS NULL`, `A IN (B, C)` or `F(A, B)`. */
  readonly notation: "infix" | "prefix" | "postfix" | "list" | "call";
  /** Its value when its argument is NULL. Without this, that value is NULL. */
  readonly ofNull?: boolean;
  /** The function treats an invalid argument as NULL, and so never fails. */
  readonly isLenient?: boolean;
  /** The function can fail on an argument that is valid in itself. */
  readonly canFail?: boolean;
  /** The function must see exactly the rows that reach its filter, so no rule may move it. */
  readonly isAssertion?: boolean;
  /** Whether it needs a loop over a field, and not just a test of a few words. */
  readonly isCostly?: (args: readonly Expr[]) => boolean;
  /** The comparison that is true when this one is false, and the one with its sides exchanged. */
  readonly negated?: Comparison;
  readonly mirrored?: Comparison;
}

/** A longer IN list is looked up in a set. */
export const MOST_COMPARED = 8;

const BOOLEAN = { kind: "boolean" } as const;
const INFIX = { result: BOOLEAN, notation: "infix" } as const;
const POSTFIX = { result: BOOLEAN, notation: "postfix" } as const;
const TEST = { result: BOOLEAN, notation: "call" } as const;
const ASSERTION = { ...TEST, ofNull: true, isAssertion: true } as const;

export const FUNCTIONS: Readonly<Record<FunctionName, FunctionFacts>> = {
  // AND and OR take two or more terms. A term may itself be an AND or an OR.
  AND: INFIX,
  OR: INFIX,
  NOT: { result: BOOLEAN, notation: "prefix" },

  // Text is compared in the code page of the left side. A literal is always on the right.
  "=": { ...INFIX, negated: "<>", mirrored: "=" },
  "<>": { ...INFIX, negated: "=", mirrored: "<>" },
  "<": { ...INFIX, negated: ">=", mirrored: ">" },
  ">": { ...INFIX, negated: "<=", mirrored: "<" },
  "<=": { ...INFIX, negated: ">", mirrored: ">=" },
  ">=": { ...INFIX, negated: "<", mirrored: "<=" },

  // The arguments after the first are constants: the values, the pattern or the mask.
  IN: { result: BOOLEAN, notation: "list", isCostly: (args) => args.length - 1 > MOST_COMPARED },
  LIKE: {
    ...INFIX,
    isCostly: ([, pattern]) =>
      likeParts(pattern)
        .slice(1)
        .some(({ length }) => length > 0),
  },
  ACSLIKE: { ...INFIX, isCostly: () => true },
  ON: INFIX,
  OFF: INFIX,
  MIXED: INFIX,
  "IS NULL": { ...POSTFIX, ofNull: true },
  "IS NUMERIC": { ...POSTFIX, ofNull: false, isLenient: true, isCostly: () => true },

  // Whether reading any of its arguments meets an invalid value.
  INVALID: { ...TEST, ofNull: false, isLenient: true },
  // Whether a condition is false or unknown, and meets no invalid value on the way.
  REJECTS: { ...TEST, ofNull: true, isLenient: true },

  // Asserts that the keys are not below those of the row before.
  ASCENDING: ASSERTION,
  // These assert that the text is one valid data set name, or one valid volume serial.
  DSNAME: ASSERTION,
  VOLSER: ASSERTION,

  // A seven-digit number, read as the date yyyyddd.
  AS_DATE: { result: { kind: "date" }, notation: "call", canFail: true },
  // The day on which the job runs, plus a constant number of days.
  TODAY: { result: { kind: "date" }, notation: "call" },
};

export function apply(name: FunctionName, args: readonly Expr[]): Call {
  const { result, ofNull } = FUNCTIONS[name];
  const nullable = ofNull === undefined && args.some((arg) => arg.nullable);
  return { kind: "call", function: name, args, type: result, nullable };
}

export function isCall<Name extends FunctionName>(
  expr: Expr,
  ...names: Name[]
): expr is Call & { readonly function: Name } {
  return expr.kind === "call" && names.includes(expr.function as Name);
}
