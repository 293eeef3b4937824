// Code that changes the scale of a number.

import type { Rounding } from "../../runtime/values/numbers/arithmetic.ts";
import { scaleUp, toDouble } from "../../runtime/values/numbers/exact.ts";
import type { Expr } from "../ir/expr.ts";
import type { Type } from "../ir/types.ts";
import { call, type Code, js } from "../js/code.ts";
import type { Emitter } from "./definition.ts";
import { exactOf } from "./literals.ts";
import { isWide, scaleOf } from "./typing.ts";

/** Gives an exact value more decimals. `type` is that of the result. */
export function scaledUp(code: Code, places: number, type: Type): Code {
  if (places === 0) return code;
  return isWide(type) ? call("scaleUp", code, places) : js`(${code} * ${10 ** places})`;
}

/** Changes the scale of an exact value. */
export function rescaled(code: Code, places: number, type: Type, rounding: Rounding): Code {
  return places < 0 ? call("scaleDown", code, -places, rounding) : scaledUp(code, places, type);
}

/** An exact argument at the scale of a result that has no fewer decimals. */
export function atScaleOf(type: Type, arg: Expr, emit: Emitter): Code {
  const places = scaleOf(type) - scaleOf(arg.type);
  const value = exactOf(arg);
  return value === undefined
    ? scaledUp(emit.scalar(arg), places, type)
    : js`${scaleUp(value, places)}`;
}

export function doubleOf(arg: Expr, emit: Emitter): Code {
  const scale = scaleOf(arg.type);
  const value = exactOf(arg);
  if (value !== undefined) return js`${toDouble(value, scale)}`;
  const isSame = scale === 0 && !isWide(arg.type);
  return isSame ? emit.scalar(arg) : call("asDouble", emit.scalar(arg), scale);
}
