import type { Call, Comparison, Expr, FunctionName } from "../ir/expr.ts";
import type { Type } from "../ir/types.ts";
import { call, type Code, type RuntimeName } from "../js/code.ts";

/** One entry of the function table: how a function is written, typed and computed. */
export interface Definition {
  /** The ways in which a query can call it by name. No two take the same number of arguments. */
  readonly signatures?: readonly Signature[];
  /** How it is printed, if not as `F(A, B)`. */
  readonly notation?: "infix" | "prefix" | "postfix" | "list" | Printer;
  /** The type of its result. A conversion has none, as each call is given one. */
  readonly type?: Type | ((args: readonly Expr[]) => Type);
  /** Whether valid arguments can make it NULL. Without this, it is NULL just when one of them is. */
  readonly isNullable?: (args: readonly Expr[]) => boolean;
  /** For a condition: its value when its argument is NULL, if that is not NULL. */
  readonly ofNull?: boolean;
  /** It can have a value although an argument is NULL. */
  readonly passesOverNull?: boolean;
  /** Only its first argument is sure to be evaluated. */
  readonly isLazy?: boolean;
  /** The function treats an invalid argument as NULL, and so never fails. */
  readonly isLenient?: boolean;
  /** Whether a call can fail on arguments that are valid in themselves. */
  readonly canFail?: (call: Call) => boolean;
  /** The function must see exactly the rows that reach its filter, so no rule may move it. */
  readonly isAssertion?: boolean;
  /** Whether it needs a loop over a field, and not just a test of a few words. */
  readonly isCostly?: (args: readonly Expr[]) => boolean;
  /** The comparison that is true when this one is false, and the one with its sides exchanged. */
  readonly negated?: Comparison;
  readonly mirrored?: Comparison;
  /** Gives a simpler expression for a call, if there is one: its value, or other calls. */
  readonly lower?: (call: Call, build: Builder) => Expr | undefined;
  /** Code that gives a scalar, or a `Text`. A condition's code is in `generate/expressions`. */
  readonly code?: (call: Call, emit: Emitter) => Code;
}

export type Printer = (args: string[], call: Call) => string;

export interface Signature {
  /** As the reference shows it. */
  readonly form: string;
  readonly parameters: readonly ParameterKind[];
  /** How many arguments it must have, if the last ones may be left out. */
  readonly required?: number;
  /** Set if the last parameter may be repeated. */
  readonly repeats?: boolean;
}

/** What an argument must be. The checker converts it, or says why it cannot. */
export type ParameterKind =
  /** The arguments of these two kinds are brought to one type, or to one code page. */
  | ("alike" | "text")
  | ("number" | "integer" | "date" | "time")
  /** A date or a timestamp; and one of those or a time. */
  | ("day" | "moment")
  /** A number, or its digits as text or in hex. */
  | "digits"
  /** The stored bytes of a field, and those of a field that has eight. */
  | ("bytes" | "clock")
  /** These are literals: a small integer, a pattern to read or write by, or one of some words. */
  | ("decimals" | "year" | "input pattern" | "output pattern" | readonly string[]);

/** Makes calls. It is passed to the entries of the table, which cannot import the table. */
export interface Builder {
  apply(name: FunctionName, args: readonly Expr[], type?: Type): Expr;
}

/** What the code of a function may ask of the row that it is generated for. */
export interface Emitter {
  /** A number, date, time or truth value. It is NaN for NULL. */
  scalar(expr: Expr): Code;
  /** A plain number field as a date. */
  asDate(expr: Expr): Code;
  /** A `Text`. A column comes without its trailing blanks, unless it is hex. */
  text(expr: Expr): Code;
  /** A `Text` that has a column's bytes just as they are stored. */
  bytes(expr: Expr): Code;
  isTrue(condition: Expr): Code;
  /** The `Text` that this call has for its result. */
  out(): Code;
  /** The `Site` at which this call fails. */
  site(): Code;
  charset(type: Type): Code;
  /** A variable that is this call's own. */
  variable(hint: string): Code;
  /** A constant of the job, and one that is computed before each loop. */
  constant(hint: string, value: Code): Code;
  invariant(hint: string, value: Code): Code;
}

export const always = (): boolean => true;

/** Code that passes a call's arguments to a function of the runtime, as they are. */
export function passingTo(name: RuntimeName, { canFail = false } = {}): Definition["code"] {
  return ({ args, type }, emit) =>
    call(
      name,
      type.kind === "text" ? emit.out() : undefined,
      ...args.map((arg) => (arg.type.kind === "text" ? emit.text(arg) : emit.scalar(arg))),
      canFail ? emit.site() : undefined,
    );
}
