import { NARROW_LIMIT } from "../../../runtime/values/numbers/exact.ts";
import { scaledUp } from "../../functions/scaling.ts";
import { isWide, scaleOf, wholeDigits } from "../../functions/typing.ts";
import type { Comparison } from "../../ir/expr.ts";
import {
  asDecimal,
  DATE,
  decimalType,
  type DecimalType,
  DOUBLE,
  type ScalarType,
  type Type,
} from "../../ir/types.ts";
import { call, type Code, equal, js, not } from "../../js/code.ts";

/** The type in which two types are compared. That is exact unless `isLossy` holds for one. */
export function commonType(a: ScalarType, b: ScalarType): ScalarType {
  if (a.kind === "date" || b.kind === "date") return DATE;
  if (a.kind === "float" || b.kind === "float") return DOUBLE;
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return decimalType(Math.max(wholeDigits(asDecimal(a)), wholeDigits(asDecimal(b))) + scale, scale);
}

/** Whether two values of `from` can become one value of `to`. */
export function isLossy(from: Type, to: Type): from is DecimalType {
  return from.kind === "decimal" && to.kind === "float" && isWide(from);
}

export function convert(code: Code, from: ScalarType, to: ScalarType): Code {
  if (from.kind === "float" || to.kind === "date") return code;
  if (to.kind === "float") return call("toDouble", code, scaleOf(from));
  return scaledUp(code, scaleOf(to) - scaleOf(from), to);
}

/** An integer in the form that values of the type have. */
export function integerLiteral(value: bigint, type: ScalarType): Code {
  const isNarrow = value > -NARROW_LIMIT && value < NARROW_LIMIT;
  // In a narrow type, a wide literal need only be out of range.
  return js`${isNarrow || !isWide(type) ? Number(value) : value}`;
}

const ORDERINGS = { "<": js`<`, ">": js`>`, "<=": js`<=`, ">=": js`>=` };

/** A comparison that is false where either side is NULL. */
export function compare(a: Code, comparison: Comparison, b: Code, canBeNull = false): Code {
  if (comparison === "=") return equal(a, b);
  if (comparison === "<>") return canBeNull ? call("differs", a, b) : not(equal(a, b));
  return js`${a} ${ORDERINGS[comparison]} ${b}`;
}
