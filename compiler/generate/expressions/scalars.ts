import { NARROW_LIMIT } from "../../../runtime/values/numbers/exact.ts";
import type { Comparison } from "../../ir/expr.ts";
import type { DecimalType, ScalarType, Type } from "../../ir/types.ts";
import { call, equal, js, not, type Code } from "../../js/code.ts";
import { isWide } from "./reading.ts";

/** The type in which two types are compared. That is exact unless `isLossy` holds for one. */
export function commonType(a: ScalarType, b: ScalarType): ScalarType {
  if (a.kind === "date" || b.kind === "date") return { kind: "date" };
  if (a.kind === "float" || b.kind === "float") return { kind: "float", precision: "double" };
  const scale = Math.max(a.scale, b.scale);
  return {
    kind: "decimal",
    digits: Math.max(a.digits - a.scale, b.digits - b.scale) + scale,
    scale,
  };
}

/** Whether two values of `from` can become one value of `to`. */
export function isLossy(from: Type, to: Type): from is DecimalType {
  return from.kind === "decimal" && to.kind === "float" && isWide(from);
}

export function convert(code: Code, from: ScalarType, to: ScalarType): Code {
  if (from.kind !== "decimal" || to.kind === "date") return code;
  if (to.kind === "float") return call("toDouble", code, from.scale);
  const places = to.scale - from.scale;
  if (places === 0) return code;
  return isWide(to) ? call("scaleUp", code, places) : js`(${code} * ${10 ** places})`;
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
