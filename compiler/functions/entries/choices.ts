// The functions that choose one of their arguments. Those all have the same scale or code page.

import type { ChoiceFunction, Expr } from "../../ir/expr.ts";
import type { Type } from "../../ir/types.ts";
import { call, type Code, js, type RuntimeName } from "../../js/code.ts";
import { always, type Definition, type Emitter } from "../definition.ts";
import { widestType } from "../typing.ts";

/** A longer CASE is split, since each branch nests the code one level deeper. */
const MOST_BRANCHES = 12;
/** A still longer one first finds the run of branches that has a true one. Those parts do not nest. */
const RUN_LENGTH = 10 * MOST_BRANCHES;

export const CHOICE_FUNCTIONS: Record<ChoiceFunction, Definition> = {
  NULL: {
    notation: () => "NULL",
    isNullable: always,
    code: ({ type }, emit) => (type.kind === "text" ? emit.out() : js`NaN`),
  },

  // The arguments are each condition and its result, and last the result of ELSE.
  CASE: {
    notation(args) {
      const when = (at: number) => `WHEN ${args[2 * at]} THEN ${args[2 * at + 1]}`;
      const branches = Array.from({ length: args.length >> 1 }, (_, at) => when(at));
      return `CASE ${branches.join(" ")} ELSE ${args.at(-1)} END`;
    },
    type: (args) => typeOf(resultsOf(args)),
    isNullable: (args) => resultsOf(args).some(({ nullable }) => nullable),
    passesOverNull: true,
    isLazy: true,
    lower({ args }, build) {
      if (args.length <= 2 * MOST_BRANCHES + 1) return undefined;
      let rest = args[args.length - 1];
      if (args.length > 4 * RUN_LENGTH) {
        const runs: Expr[] = [];
        for (let at = 0; at < args.length - 1; at += 2 * RUN_LENGTH) {
          const run = args.slice(at, Math.min(at + 2 * RUN_LENGTH, args.length - 1));
          const tests = run.filter((_, index) => index % 2 === 0);
          // Within the run, its last result serves as ELSE.
          const choice = build.apply("CASE", [...run, run[run.length - 1]]);
          runs.push(build.apply("OR", tests), choice);
        }
        return build.apply("CASE", [...runs, rest]);
      }
      for (let end = args.length - 1; end > 0; end -= 2 * MOST_BRANCHES) {
        rest = build.apply("CASE", [
          ...args.slice(Math.max(0, end - 2 * MOST_BRANCHES), end),
          rest,
        ]);
      }
      return rest;
    },
    code({ args }, emit) {
      const from = ([when, then, ...others]: readonly Expr[]): Code =>
        then
          ? js`(${emit.isTrue(when)} ? ${valueOf(then, emit)} : ${from(others)})`
          : valueOf(when, emit);
      return from(args);
    },
  },

  COALESCE: {
    ...passingOverNull("COALESCE"),
    isLazy: true,
    code({ args: [first, second], type }, emit) {
      const held = emit.variable("first");
      const value = js`(${held} = ${valueOf(first, emit)})`;
      const isAbsent = type.kind === "text" ? js`${value}.length < 0` : call("isNull", value);
      return js`(${isAbsent} ? ${valueOf(second, emit)} : ${held})`;
    },
  },

  GREATEST: extreme("GREATEST", "greater", 1),
  LEAST: extreme("LEAST", "lesser", -1),
};

function extreme(name: ChoiceFunction, ofScalars: RuntimeName, sign: number): Definition {
  return {
    ...passingOverNull(name),
    code({ args, type }, emit) {
      const values = args.map((arg) => valueOf(arg, emit));
      return type.kind === "text"
        ? call("extremeText", ...values, sign)
        : call(ofScalars, ...values);
    },
  };
}

/** A function of any number of values, which is lowered to calls with two. */
function passingOverNull(name: ChoiceFunction): Definition {
  return {
    signatures: [{ form: `${name}(a, b, ...)`, parameters: ["alike"], repeats: true }],
    type: typeOf,
    isNullable: (args) => args.every(({ nullable }) => nullable),
    passesOverNull: true,
    lower({ args }, build) {
      if (args.length <= 2) return args.length === 1 ? args[0] : undefined;
      const half = args.length >> 1;
      const halves = [args.slice(0, half), args.slice(half)];
      return build.apply(
        name,
        halves.map((some) => build.apply(name, some)),
      );
    },
  };
}

function typeOf(values: readonly Expr[]): Type {
  return widestType(values.map(({ type }) => type));
}

function resultsOf(args: readonly Expr[]): Expr[] {
  return args.filter((_, index) => index % 2 === 1 || index === args.length - 1);
}

function valueOf(expr: Expr, emit: Emitter): Code {
  return expr.type.kind === "text" ? emit.text(expr) : emit.scalar(expr);
}
