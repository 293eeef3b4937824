// The functions of dates. Those that also take a timestamp split it into its date and its time.

import { isCalendarDate } from "../../../runtime/values/calendar.ts";
import { patternTokens } from "../../../runtime/values/computed/date-pattern.ts";
import { addDays, addMonths } from "../../../runtime/values/date-arithmetic.ts";
import { LENIENT } from "../../../runtime/values/site.ts";
import { UNITS_A_SECOND } from "../../../runtime/values/times.ts";
import type { DateFunction, Expr } from "../../ir/expr.ts";
import { DATE, type Type } from "../../ir/types.ts";
import { SETTINGS } from "../../js/bindings.ts";
import { call, type Code, construct, js, type RuntimeName } from "../../js/code.ts";
import { always, type Builder, type Definition, type Emitter, passingTo } from "../definition.ts";
import { dateLiteral, exactOf, textOfLiteral, unscaledOf } from "../literals.ts";
import { computedDecimal, scaleOf, textLike } from "../typing.ts";

/** For each part of a date, the function that gives it and the digits that it has. */
const DATE_FIELDS: Record<string, [RuntimeName, number]> = {
  YEAR: ["yearOf", 4],
  QUARTER: ["quarterOf", 1],
  MONTH: ["monthOf", 2],
  DAY: ["dayOfMonth", 2],
  DOY: ["dayOfYear", 3],
  ISODOW: ["dayOfWeek", 1],
};
export const SECONDS_IN: Record<string, number> = { HOUR: 3600, MINUTE: 60, SECOND: 1 };
const MONTHS_IN: Record<string, number> = { YEAR: 12, QUARTER: 3, MONTH: 1 };
const DAY_DIGITS = 7;

/** A date can be "no date" or a pseudo-date, for which these functions give NULL. */
const ON_DATES = { isNullable: (args: readonly Expr[]) => args.some(canLackValue) };

export const DATE_FUNCTIONS: Record<DateFunction, Definition> = {
  // The day on which the job runs, plus a constant number of days.
  TODAY: {
    notation: ([days]) => (days === "0" ? "*" : `*${days.startsWith("-") ? "" : "+"}${days}`),
    type: DATE,
    code({ args: [offset] }, emit) {
      const days = Number(unscaledOf(offset));
      const hint = days === 0 ? "today" : `days ${days < 0 ? "ago" : "ahead"} ${Math.abs(days)}`;
      const shift = days === 0 ? undefined : days < 0 ? js` - ${-days}` : js` + ${days}`;
      return emit.invariant(hint, call("dateOf", js`${SETTINGS}.today${shift}`));
    },
  },

  // A seven-digit number, read as the date yyyyddd.
  AS_DATE: { type: DATE, canFail: always, code: ({ args }, emit) => emit.asDate(args[0]) },

  // A date, or NULL for "no date".
  KNOWN_DATE: {
    notation: ([date]) => date,
    type: DATE,
    ...ON_DATES,
    lower: ({ args: [date] }) => (canLackValue(date) ? undefined : date),
    code: ({ args: [date] }, emit) => js`(${emit.scalar(date)} || NaN)`,
  },

  ADD_DAYS: shifting("ADD_DAYS", "addDays", addDays, ""),
  ADD_MONTHS: shifting("ADD_MONTHS", "addMonths", addMonths, " MONTHS"),

  DAYS_BETWEEN: {
    notation: ([a, b]) => `(${a} - ${b})`,
    type: computedDecimal(DAY_DIGITS, 0),
    ...ON_DATES,
    code({ args }, emit) {
      const [a, b] = args.map((date) => call("dayNumber", emit.scalar(date)));
      return js`(${a} - ${b})`;
    },
  },

  EXTRACT: {
    signatures: [
      {
        form: "EXTRACT(part FROM x)",
        parameters: [Object.keys({ ...DATE_FIELDS, ...SECONDS_IN }), "moment"],
      },
    ],
    notation: ([, value], { args }) => `EXTRACT(${textOfLiteral(args[0])} FROM ${value})`,
    type: ([part]) => computedDecimal(DATE_FIELDS[textOfLiteral(part)]?.[1] ?? 2, 0, true),
    ...ON_DATES,
    lower({ args: [part, value] }, build) {
      const wanted =
        textOfLiteral(part) in SECONDS_IN ? timeOf(value, build) : dateIn(value, build);
      return wanted === value ? undefined : build.apply("EXTRACT", [part, wanted]);
    },
    code({ args: [part, value] }, emit) {
      const name = textOfLiteral(part);
      if (name in DATE_FIELDS) return call(DATE_FIELDS[name][0], emit.scalar(value));
      const units = SECONDS_IN[name] * UNITS_A_SECOND[scaleOf(value.type)];
      return js`(Math.floor(${emit.scalar(value)} / ${units}) % 60)`;
    },
  },

  DATE_TRUNC: {
    signatures: [
      {
        form: "DATE_TRUNC('part', x)",
        parameters: [[...Object.keys(MONTHS_IN), "WEEK", "DAY", ...Object.keys(SECONDS_IN)], "day"],
      },
    ],
    type: ([, { type }]) => type,
    ...ON_DATES,
    lower({ args: [part, value], type }, build) {
      if (type.kind !== "timestamp") return undefined;
      const date = build.apply("DATE_TRUNC", [part, dateIn(value, build)]);
      if (!(textOfLiteral(part) in SECONDS_IN)) return build.apply("CONVERT", [date], type);
      return build.apply("TO_TIMESTAMP", [
        date,
        build.apply("DATE_TRUNC", [part, timeOf(value, build)]),
      ]);
    },
    code({ args: [part, value], type }, emit) {
      const [name, code] = [textOfLiteral(part), emit.scalar(value)];
      if (type.kind === "time") {
        const units = SECONDS_IN[name] * UNITS_A_SECOND[type.scale];
        return js`(Math.floor(${code} / ${units}) * ${units})`;
      }
      if (name in MONTHS_IN) return call("startOfPeriod", code, MONTHS_IN[name]);
      return call(name === "WEEK" ? "startOfWeek" : "inCalendar", code);
    },
  },

  TO_DATE: {
    signatures: [
      {
        form: "TO_DATE(x, 'pattern' [, first year])",
        parameters: ["digits", "input pattern", "year"],
        required: 2,
      },
    ],
    type: DATE,
    isNullable: always,
    canFail: always,
    lower: ({ args: [value, pattern] }, build) =>
      textOfLiteral(pattern) === "TOD"
        ? dateIn(build.apply("TO_TIMESTAMP", [value]), build)
        : undefined,
    code({ args: [value, pattern, firstYear] }, emit) {
      if (textOfLiteral(pattern) === "DSCB")
        return call("dscbDateOf", emit.bytes(value), emit.site());
      const reader = patternOf(pattern, value.type, emit);
      const rest = js`${exactOf(firstYear) ?? 0}, ${emit.site()}`;
      return value.type.kind === "text"
        ? js`${reader}.read(${emit.text(value)}, ${rest})`
        : js`${reader}.readNumber(${emit.scalar(value)}, ${rest})`;
    },
  },

  // After lowering, the arguments are the date, the pattern and the time.
  TO_CHAR: {
    signatures: [{ form: "TO_CHAR(x, 'pattern')", parameters: ["moment", "output pattern"] }],
    type: ([, pattern]) =>
      textLike(pattern.type, patternTokens(textOfLiteral(pattern)).join("").length),
    isNullable: (args) => args.some(canLackValue) || textOfLiteral(args[1]).includes("CYY"),
    lower({ args: [value, pattern, time] }, build) {
      if (time || value.type.kind === "date") return undefined;
      const date = value.type.kind === "time" ? dateLiteral(2000_001) : dateIn(value, build);
      return build.apply("TO_CHAR", [date, pattern, timeOf(value, build)]);
    },
    code({ args: [date, pattern, time], type }, emit) {
      const seconds = time ? js`${emit.scalar(time)} / ${UNITS_A_SECOND[scaleOf(time.type)]}` : 0;
      return js`${patternOf(pattern, type, emit)}.write(${emit.out()}, ${emit.scalar(date)}, ${seconds})`;
    },
  },
};

function shifting(
  name: DateFunction,
  runtimeName: RuntimeName,
  shift: typeof addDays,
  unit: string,
): Definition {
  return {
    notation: ([date, count]) =>
      `(${date} + ${count}${unit})`.replace(`${date} + -`, () => `${date} - `),
    type: ([{ type }]) => type,
    ...ON_DATES,
    canFail: always,
    lower({ args: [value, count], type }, build) {
      if (type.kind === "timestamp") {
        const date = build.apply(name, [dateIn(value, build), count]);
        return build.apply("TO_TIMESTAMP", [date, timeOf(value, build)]);
      }
      const moved = shift(Number(exactOf(value)), Number(exactOf(count)), LENIENT);
      return moved ? dateLiteral(moved) : undefined;
    },
    code: passingTo(runtimeName, { canFail: true }),
  };
}

export function canLackValue(expr: Expr): boolean {
  if (expr.nullable || expr.type.kind !== "date") return expr.nullable;
  if (expr.kind === "literal") return !isCalendarDate(Number(expr.value));
  return expr.kind !== "call" || !["TODAY", "ADD_DAYS", "ADD_MONTHS"].includes(expr.function);
}

function dateIn(value: Expr, build: Builder): Expr {
  return value.type.kind === "date" ? value : build.apply("CONVERT", [value], DATE);
}

function timeOf(value: Expr, build: Builder): Expr {
  const { type } = value;
  if (type.kind === "time") return value;
  return build.apply("CONVERT", [value], {
    ...(type.kind === "timestamp" ? type : { scale: 0 }),
    kind: "time",
  });
}

function patternOf(pattern: Expr, text: Type, emit: Emitter): Code {
  const written = textOfLiteral(pattern);
  return emit.constant(`pattern ${written}`, construct("DatePattern", written, emit.charset(text)));
}
