// The functions of times and timestamps.

import { MAX_TIME_SCALE } from "../../../runtime/values/times.ts";
import type { Expr, TimeFunction } from "../../ir/expr.ts";
import { asDecimal } from "../../ir/types.ts";
import { call, js } from "../../js/code.ts";
import { MAX_DIGITS } from "../../layouts/limits.ts";
import { always, type Builder, type Definition } from "../definition.ts";
import { numberLiteral, textOfLiteral } from "../literals.ts";
import { computedDecimal, isWide, scaleOf } from "../typing.ts";
import { canLackValue } from "./dates.ts";

const TIME_FORMS = ["HUNDREDTHS", "SECONDS", "HHMMSS"];

export const TIME_FUNCTIONS: Record<TimeFunction, Definition> = {
  TO_TIME: {
    signatures: [
      {
        form: "TO_TIME(x, 'HUNDREDTHS' | 'SECONDS' | 'HHMMSS')",
        parameters: ["digits", TIME_FORMS],
      },
    ],
    type: ([value, form]) => ({ kind: "time", scale: scaleOf(value.type) + extraDecimals(form) }),
    canFail: always,
    lower({ args: [value, form] }, build) {
      const { type } = value;
      const most = MAX_TIME_SCALE - extraDecimals(form);
      if (type.kind === "decimal" && type.scale <= most) return undefined;
      const number = computedDecimal(MAX_DIGITS, type.kind === "text" ? 0 : most);
      return build.apply("TO_TIME", [
        build.apply("CONVERT", [unlessBlank(value, build)], number),
        form,
      ]);
    },
    code({ args: [value, form], type }, emit) {
      const read = textOfLiteral(form) === "HHMMSS" ? "timeOfDigits" : "timeOfUnits";
      return call(read, emit.scalar(value), scaleOf(type), emit.site());
    },
  },

  TO_TIMESTAMP: {
    signatures: [
      { form: "TO_TIMESTAMP(date, time)", parameters: ["date", "time"] },
      { form: "TO_TIMESTAMP(TOD clock field)", parameters: ["clock"] },
    ],
    type: ([, time]) => ({
      ...(time?.type.kind === "time" ? time.type : { scale: MAX_TIME_SCALE }),
      kind: "timestamp",
    }),
    isNullable: (args) => args.length === 1 || args.some(canLackValue),
    code: ({ args: [first, time], type }, emit) =>
      time
        ? call("timestampOf", emit.scalar(first), emit.scalar(time), scaleOf(type))
        : call("clockTimestamp", emit.bytes(first)),
  },

  // The arguments have one kind and one scale.
  SECONDS_BETWEEN: {
    notation: ([a, b]) => `(${a} - ${b})`,
    type: ([{ type }]) =>
      type.kind === "time" || type.kind === "timestamp" ? asDecimal(type) : type,
    code({ args, type }, emit) {
      const [a, b] = args.map((arg) => emit.scalar(arg));
      return isWide(type) ? call("add", a, call("negate", b)) : js`(${a} - ${b})`;
    },
  },
};

function extraDecimals(form: Expr): number {
  return textOfLiteral(form) === "HUNDREDTHS" ? 2 : 0;
}

function unlessBlank(value: Expr, build: Builder): Expr {
  if (value.type.kind !== "text") return value;
  const hasText = build.apply(">", [build.apply("LENGTH", [value]), numberLiteral(0n)]);
  return build.apply("CASE", [hasText, value, build.apply("NULL", [], value.type)]);
}
