// Arithmetic. Up to 15 digits it is JavaScript's own, on the values without their points.

import { isNull } from "../../../runtime/values/invalid.ts";
import {
  absolute,
  add,
  divide,
  lesser,
  multiply,
  negate,
  remainder,
  type Rounding,
} from "../../../runtime/values/numbers/arithmetic.ts";
import { type Exact, scaleUp } from "../../../runtime/values/numbers/exact.ts";
import { LENIENT } from "../../../runtime/values/site.ts";
import type { Call, Expr, NumberFunction } from "../../ir/expr.ts";
import { decimalType, DOUBLE, type Type } from "../../ir/types.ts";
import { memoized } from "../../ir/walk.ts";
import { call, type Code, js } from "../../js/code.ts";
import { MAX_DIGITS } from "../../layouts/limits.ts";
import type { Definition, Emitter, ParameterKind } from "../definition.ts";
import { exactOf, numberLiteral, unscaledOf } from "../literals.ts";
import { atScaleOf, doubleOf, rescaled } from "../scaling.ts";
import { computedDecimal, isUnsigned, isWide, scaleOf, wholeDigits } from "../typing.ts";

const DIVISION_EXTRA_DECIMALS = 4;

/** How one operator works on decimals, and on doubles. */
interface Arithmetic {
  readonly scale: (a: number, b: number) => number;
  /** The most that its result can be, without its point or its sign. */
  readonly largest: (args: readonly Expr[], scale: number) => bigint;
  readonly keepsUnsigned: boolean;
  /** Set if it fails when its second argument is zero. */
  readonly divides?: boolean;
  /** Its value, for literals. `places` tells how many decimals each has fewer than the result. */
  readonly value: (a: Exact, b: Exact, places: number[], scales: number[]) => Exact;
  readonly exact: (call: Call, emit: Emitter) => Code;
  readonly double: (a: Code, b: Code, site: Code) => Code;
}

const SUM = {
  scale: Math.max,
  largest: ([a, b], scale) => largestAt(a, scale) + largestAt(b, scale),
} satisfies Partial<Arithmetic>;

const ARITHMETIC: Record<"+" | "-" | "*" | "/" | "MOD", Arithmetic> = {
  "+": {
    ...SUM,
    keepsUnsigned: true,
    value: (a, b, places) => add(scaleUp(a, places[0]), scaleUp(b, places[1])),
    exact({ args, type }, emit) {
      const [a, b] = args.map((arg) => atScaleOf(type, arg, emit));
      return isWide(type) ? call("add", a, b) : js`(${a} + ${b})`;
    },
    double: (a, b, site) => call("finite", js`${a} + ${b}`, site),
  },
  "-": {
    ...SUM,
    keepsUnsigned: false,
    value: (a, b, places) => add(scaleUp(a, places[0]), negate(scaleUp(b, places[1]))),
    exact({ args, type }, emit) {
      const [a, b] = args.map((arg) => atScaleOf(type, arg, emit));
      return isWide(type) ? call("add", a, call("negate", b)) : js`(${a} - ${b})`;
    },
    double: (a, b, site) => call("finite", js`${a} - ${b}`, site),
  },
  "*": {
    scale: (a, b) => a + b,
    largest: ([a, b]) => largestOf(a) * largestOf(b),
    keepsUnsigned: true,
    value: multiply,
    exact({ args, type }, emit) {
      const [a, b] = args.map((arg) => emit.scalar(arg));
      if ([type, args[0].type, args[1].type].some(isWide)) return call("multiply", a, b);
      // Adding zero turns a negative zero into a plain one.
      return args.every(isNeverNegative) ? js`(${a} * ${b})` : js`(${a} * ${b} + 0)`;
    },
    double: (a, b, site) => call("finite", js`${a} * ${b}`, site),
  },
  "/": {
    scale: (a) => a + DIVISION_EXTRA_DECIMALS,
    largest([a, b], scale) {
      const least = b.kind === "literal" && largestOf(b) > 0n ? largestOf(b) : 1n;
      return (largestAt(a, scale + scaleOf(b.type)) + least - 1n) / least;
    },
    keepsUnsigned: true,
    divides: true,
    value: (a, b, places, scales) => divide(a, b, places[0] + scales[1], LENIENT),
    exact: (whole, emit) =>
      call(
        "divide",
        ...whole.args.map((arg) => emit.scalar(arg)),
        DIVISION_EXTRA_DECIMALS + scaleOf(whole.args[1].type),
        emit.site(),
      ),
    double: (a, b, site) => call("divideDoubles", a, b, site),
  },
  MOD: {
    scale: Math.max,
    largest: (args, scale) => args.map((arg) => largestAt(arg, scale)).reduce(lesser),
    keepsUnsigned: true,
    divides: true,
    value: (a, b, places) => remainder(scaleUp(a, places[0]), scaleUp(b, places[1]), LENIENT),
    exact({ args, type }, emit) {
      const wide = computedDecimal(MAX_DIGITS, scaleOf(type));
      return call("remainder", ...args.map((arg) => atScaleOf(wide, arg, emit)), emit.site());
    },
    double: (a, b, site) => js`Number(${call("remainder", a, b, site)})`,
  },
};

export const NUMBER_FUNCTIONS: Record<NumberFunction, Definition> = {
  "+": { notation: "infix", ...arithmetic(ARITHMETIC["+"]) },
  "-": { notation: "infix", ...arithmetic(ARITHMETIC["-"]) },
  "*": { notation: "infix", ...arithmetic(ARITHMETIC["*"]) },
  "/": { notation: "infix", ...arithmetic(ARITHMETIC["/"]) },
  MOD: {
    signatures: [{ form: "MOD(a, b)", parameters: ["number", "number"] }],
    ...arithmetic(ARITHMETIC.MOD),
  },

  NEGATE: {
    notation: ([value]) => `-(${value})`,
    type: ([{ type }]) => withSign(type, false),
    lower: ({ args: [arg] }) =>
      arg.kind === "literal" ? numberLiteral(-unscaledOf(arg), scaleOf(arg.type)) : undefined,
    code: ({ args: [arg], type }, emit) =>
      isWide(type) ? call("negate", emit.scalar(arg)) : js`(0 - ${emit.scalar(arg)})`,
  },

  ABS: {
    signatures: [{ form: "ABS(x)", parameters: ["number"] }],
    type: ([{ type }]) => withSign(type, true),
    code: ({ args: [arg], type }, emit) =>
      isWide(type) ? call("absolute", emit.scalar(arg)) : js`Math.abs(${emit.scalar(arg)})`,
  },

  ROUND: rounding("ROUND(x [, n])", "round", ["number", "decimals"]),
  TRUNC: rounding("TRUNC(x [, n])", "trunc", ["number", "decimals"]),
  FLOOR: rounding("FLOOR(x)", "floor", ["number"]),
  CEIL: rounding("CEIL(x)", "ceil", ["number"]),
};

function arithmetic(rule: Arithmetic): Definition {
  const scale = ([a, b]: readonly Expr[]) => rule.scale(scaleOf(a.type), scaleOf(b.type));
  const digits = (args: readonly Expr[]) => String(rule.largest(args, scale(args))).length;
  return {
    type(args) {
      if (args.some(({ type }) => type.kind === "float")) return DOUBLE;
      const isUnsigned = rule.keepsUnsigned && args.every(isNeverNegative);
      return computedDecimal(digits(args) - scale(args), scale(args), isUnsigned);
    },
    canFail: ({ args, type }) =>
      type.kind === "float" || (!!rule.divides && !exactOf(args[1])) || digits(args) > MAX_DIGITS,
    lower({ args, type }) {
      const [a, b] = args.map(exactOf);
      if (a === undefined || b === undefined || digits(args) > MAX_DIGITS) return undefined;
      const scales = args.map((arg) => scaleOf(arg.type));
      const value = rule.value(
        a,
        b,
        scales.map((own) => scaleOf(type) - own),
        scales,
      );
      return isNull(value) ? undefined : numberLiteral(BigInt(value), scaleOf(type));
    },
    code(whole, emit) {
      const { args, type } = whole;
      if (type.kind === "float")
        return rule.double(doubleOf(args[0], emit), doubleOf(args[1], emit), emit.site());
      return bounded(rule.exact(whole, emit), digits(args), type, emit);
    },
  };
}

function rounding(form: string, way: Rounding, parameters: ParameterKind[]): Definition {
  const decimals = (args: readonly Expr[]) => Number(exactOf(args[1]) ?? 0);
  const scale = (args: readonly Expr[]) => Math.max(decimals(args), 0);
  const digits = (args: readonly Expr[]) => {
    const canCarry = way !== "trunc" && decimals(args) < scaleOf(args[0].type);
    return wholeDigits(args[0].type) + Number(canCarry) + scale(args);
  };
  return {
    signatures: [{ form, parameters, required: 1 }],
    type: (args) =>
      args[0].type.kind === "float"
        ? DOUBLE
        : computedDecimal(digits(args) - scale(args), scale(args), isNeverNegative(args[0])),
    canFail: ({ args }) => digits(args) > MAX_DIGITS,
    code({ args, type }, emit) {
      const value = emit.scalar(args[0]);
      if (type.kind === "float") return call("roundDouble", value, decimals(args), way);
      const places = decimals(args) - scaleOf(args[0].type);
      const rounded = rescaled(value, places, type, way);
      const code = decimals(args) < 0 ? call("scaleUp", rounded, -decimals(args)) : rounded;
      return bounded(code, digits(args), type, emit);
    },
  };
}

/** Checks a result that may have too many digits. */
function bounded(code: Code, digits: number, type: Type, emit: Emitter): Code {
  return digits > MAX_DIGITS && isWide(type) ? call("withinDigits", code, emit.site()) : code;
}

function withSign(type: Type, isUnsigned: boolean): Type {
  return type.kind === "decimal" ? { ...decimalType(type.digits, type.scale), isUnsigned } : DOUBLE;
}

function isNeverNegative(expr: Expr): boolean {
  return isUnsigned(expr) || (exactOf(expr) ?? -1) >= 0;
}

/** The most that a decimal can be. It is known more closely for a result than its digits tell. */
const largestOf: (expr: Expr) => bigint = memoized((expr: Expr) => {
  const value = exactOf(expr);
  if (value !== undefined) return BigInt(absolute(value));
  const ofType = 10n ** BigInt(wholeDigits(expr.type) + scaleOf(expr.type)) - 1n;
  if (expr.kind !== "call" || !(expr.function in ARITHMETIC)) return ofType;
  const rule = ARITHMETIC[expr.function as keyof typeof ARITHMETIC];
  return lesser(ofType, rule.largest(expr.args, scaleOf(expr.type)));
});

function largestAt(expr: Expr, scale: number): bigint {
  return largestOf(expr) * 10n ** BigInt(scale - scaleOf(expr.type));
}
