import type { Call, Comparison, Expr, FunctionName } from "../ir/expr.ts";
import type { PlaceFunction } from "../ir/relation.ts";
import type { Type } from "../ir/types.ts";
import type { Definition, Signature } from "./definition.ts";
import { CHOICE_FUNCTIONS } from "./entries/choices.ts";
import { CONDITION_FUNCTIONS } from "./entries/conditions.ts";
import { CONVERSIONS } from "./entries/conversions.ts";
import { DATE_FUNCTIONS } from "./entries/dates.ts";
import { NUMBER_FUNCTIONS } from "./entries/numbers.ts";
import { TEXT_FUNCTIONS } from "./entries/text.ts";
import { TIME_FUNCTIONS } from "./entries/times.ts";

/** Every function and operator of the IR. */
export const FUNCTIONS: Readonly<Record<FunctionName, Definition>> = {
  ...CONDITION_FUNCTIONS,
  ...CHOICE_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...TEXT_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...TIME_FUNCTIONS,
  ...CONVERSIONS,
};

/** A function that a query can call by name. */
export interface NamedFunction {
  readonly signatures: readonly Signature[];
  /** Absent for a function that tells of a record: its value is a column of the scan. */
  readonly build?: (args: readonly Expr[]) => Expr;
}

const PLACE_FUNCTIONS: readonly PlaceFunction[] = ["RECORD_NUMBER", "RECORD_LENGTH", "FILE_NAME"];

/** Other names that SQL has for the same functions. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  SUBSTRING: "SUBSTR",
  CEILING: "CEIL",
  CHAR_LENGTH: "LENGTH",
  CHARACTER_LENGTH: "LENGTH",
};

export const NAMED_FUNCTIONS: ReadonlyMap<string, NamedFunction> = new Map<string, NamedFunction>([
  ...(Object.keys(FUNCTIONS) as FunctionName[]).flatMap((name) => {
    const { signatures } = FUNCTIONS[name];
    const build = (args: readonly Expr[]) => apply(name, args);
    return signatures ? [[name, { signatures, build }] as const] : [];
  }),
  [
    "NULLIF",
    {
      signatures: [{ form: "NULLIF(a, b)", parameters: ["alike", "alike"] }],
      build: ([a, b]) => apply("CASE", [compared(a, "=", b), nullOf(a.type), a]),
    },
  ],
  ...[...PLACE_FUNCTIONS, "OCCURRENCE"].map(
    (name) => [name, { signatures: [{ form: `${name}([alias])`, parameters: [] }] }] as const,
  ),
]);

/** A call, or something simpler that has the same value. A conversion must be given its type. */
export function apply(name: FunctionName, args: readonly Expr[], given?: Type): Expr {
  const { type: rule, lower } = FUNCTIONS[name];
  const type = given ?? (typeof rule === "function" ? rule(args) : rule);
  if (!type) throw new Error(`${name} needs a type`);
  const whole = withArgs({ function: name, type }, args);
  return lower?.(whole, { apply }) ?? whole;
}

/** The same call on other arguments, which have the same types. */
export function withArgs(
  { function: name, type }: Pick<Call, "function" | "type">,
  args: readonly Expr[],
): Call {
  const { ofNull, isNullable } = FUNCTIONS[name];
  const nullable = isNullable?.(args) ?? (ofNull === undefined && args.some((arg) => arg.nullable));
  return { kind: "call", function: name, args, type, nullable };
}

export function nullOf(type: Type): Expr {
  return apply("NULL", [], type);
}

/** A comparison, with its literal on the right. */
export function compared(left: Expr, comparison: Comparison, right: Expr): Expr {
  const isBackwards = left.kind === "literal" && right.kind !== "literal";
  return isBackwards
    ? apply(FUNCTIONS[comparison].mirrored ?? comparison, [right, left])
    : apply(comparison, [left, right]);
}

export function isCall<Name extends FunctionName>(
  expr: Expr,
  ...names: readonly Name[]
): expr is Call & { function: Name } {
  return expr.kind === "call" && names.includes(expr.function as Name);
}
