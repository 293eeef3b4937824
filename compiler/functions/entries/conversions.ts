// CAST, and the conversions that the checker puts in.

import { scaleDown } from "../../../runtime/values/numbers/arithmetic.ts";
import { type Exact, exact, scaleUp } from "../../../runtime/values/numbers/exact.ts";
import {
  dateFromText,
  decimalFromText,
  doubleFromText,
  timeFromText,
  timestampFromText,
} from "../../../runtime/values/parse.ts";
import type { Call, Conversion, Expr, Literal } from "../../ir/expr.ts";
import type { DateStyle } from "../../ir/output.ts";
import type { DecimalType, TextType, Type } from "../../ir/types.ts";
import { typeWidth } from "../../ir/widths.ts";
import { call, type Code, imported, js } from "../../js/code.ts";
import { UNICODE } from "../../text/code-page.ts";
import { always, type Builder, type Definition, type Emitter } from "../definition.ts";
import { exactOf, scalarLiteral, textLiteral, textOfLiteral } from "../literals.ts";
import { doubleOf, rescaled } from "../scaling.ts";
import { computedDecimal, scaleOf, textLike, textWidth, wholeDigits } from "../typing.ts";
import { canLackValue } from "./dates.ts";

const ISO_PATTERN = "YYYY-MM-DD";

/** The kinds of value that can be cast to each kind. */
const CASTS: Record<Type["kind"], readonly Type["kind"][]> = {
  text: ["text", "decimal", "float", "date", "time", "timestamp", "boolean"],
  decimal: ["text", "decimal", "float", "boolean"],
  float: ["text", "decimal", "float", "boolean"],
  date: ["text", "date", "timestamp"],
  time: ["text", "time", "timestamp"],
  timestamp: ["text", "date", "timestamp"],
  boolean: ["boolean"],
};

/** How text is read as each kind of value but a decimal. */
const PARSERS = {
  float: ["doubleFromText", doubleFromText, "number"],
  date: ["dateFromText", dateFromText, "date"],
  time: ["timeFromText", timeFromText, "time"],
  timestamp: ["timestampFromText", timestampFromText, "timestamp"],
} as const;

const CONVERSION: Definition = {
  isNullable: ([value]) => canLackValue(value),
  canFail: ({ args: [value], type }) => canFailToConvert(value.type, type),
  lower: simplify,
  code: ({ args: [value], type }, emit) => converted(value, type, emit, () => emit.site()),
};

export const CONVERSIONS: Record<Conversion, Definition> = {
  CAST: { ...CONVERSION, notation: ([value], { type }) => `CAST(${value} AS ${castName(type)})` },
  CONVERT: { ...CONVERSION, notation: ([value]) => value },
  TRY_CAST: {
    notation: ([value], { type }) => `TRY_CAST(${value} AS ${castName(type)})`,
    isNullable: always,
    lower: simplify,
    code: ({ args: [value], type }, emit) =>
      converted(value, type, emit, () => imported("LENIENT")),
  },
};

export function canCast(from: Type, to: Type): boolean {
  return CASTS[to.kind].includes(from.kind);
}

/** The most characters that a value has as text. */
export function spelledWidth(type: Type): number {
  if (type.kind === "text") return textWidth({ type });
  return typeWidth(type, { pattern: ISO_PATTERN } as DateStyle);
}

/** The value of a literal as another type, if it has one. */
export function convertedLiteral(literal: Literal, type: Type): Literal | undefined {
  if (type.kind === "text" || type.kind === "float" || type.kind === "boolean") return undefined;
  const places = scaleOf(type) - scaleOf(literal.type);
  let value = exactOf(literal);
  if (value === undefined) {
    const parse = type.kind === "decimal" ? decimalFromText : PARSERS[type.kind][1];
    value = parse(textOfLiteral(literal), scaleOf(type));
  } else if (literal.type.kind !== type.kind) return undefined;
  else value = places < 0 ? scaleDown(value, -places, "round") : scaleUp(value, places);
  if (value === undefined) return undefined;
  const [least, most] = type.kind === "decimal" ? rangeOf(type) : [value, value];
  return value < least || value > most ? undefined : scalarLiteral(value, type);
}

function simplify({ function: name, args: [value], type }: Call, build: Builder): Expr | undefined {
  if (value.kind === "call" && value.function === "NULL") return build.apply("NULL", [], type);
  const folded = value.kind === "literal" && convertedLiteral(value, type);
  if (folded || type.kind !== "text" || value.type.kind === "text") return folded || undefined;
  // A value is spelled first, and then fitted.
  const width = spelledWidth(value.type);
  const whole = textLike(type, width);
  if (textWidth({ type }) < width)
    return build.apply(name, [build.apply("CONVERT", [value], whole)], type);
  const literal = (text: string) =>
    textLiteral(
      Uint8Array.from(text, (one) => type.page.byteOf(one) ?? 0),
      whole,
    );
  if (value.type.kind === "date") return build.apply("TO_CHAR", [value, literal(ISO_PATTERN)]);
  if (value.type.kind !== "boolean") return undefined;
  const [isFalse, none] = [build.apply("NOT", [value]), build.apply("NULL", [], whole)];
  return build.apply("CASE", [value, literal("true"), isFalse, literal("false"), none]);
}

function canFailToConvert(from: Type, to: Type): boolean {
  if (to.kind === "text") return spelledWidth(from) > textWidth({ type: to });
  if (from.kind === "text" || to.kind !== "decimal") return from.kind === "text";
  if (from.kind !== "decimal") return from.kind === "float" || to.digits === to.scale;
  const places = to.scale - from.scale;
  const [least, most] = rangeOf(to);
  return rangeOf(from).some((bound) => {
    const value = places < 0 ? scaleDown(bound, -places, "round") : scaleUp(bound, places);
    return value < least || value > most;
  });
}

/** The least and the greatest value of a type, without their points. */
export function rangeOf({ digits, bits }: DecimalType): [Exact, Exact] {
  const limit = bits ? 2n ** BigInt(bits - 1) : 10n ** BigInt(digits);
  return [exact(bits ? -limit : 1n - limit), exact(limit - 1n)];
}

function converted(value: Expr, to: Type, emit: Emitter, site: () => Code): Code {
  const from = value.type;
  if (to.kind === "text") return toText(value, to, emit, site);
  if (to.kind === "decimal") {
    const code = toDecimal(value, to, emit, site);
    return canFailToConvert(from, to) ? call("withinRange", code, ...rangeOf(to), site()) : code;
  }
  if (from.kind === "text" && to.kind !== "boolean") {
    const [parse, , what] = PARSERS[to.kind];
    return call("valueOfText", emit.text(value), imported(parse), scaleOf(to), what, site());
  }
  if (to.kind === "float") return doubleOf(value, emit);
  const code = emit.scalar(value);
  if (from.kind === to.kind) return rescaled(code, scaleOf(to) - scaleOf(from), to, "floor");
  if (to.kind === "date") return call("dateOfTimestamp", code, scaleOf(from));
  if (to.kind === "timestamp") return call("timestampOf", code, 0, to.scale);
  // A date's time is midnight.
  if (from.kind === "date") return js`(0 * ${call("inCalendar", code)})`;
  return call("timeOfTimestamp", code, scaleOf(from));
}

function toDecimal(value: Expr, to: DecimalType, emit: Emitter, site: () => Code): Code {
  const from = value.type;
  if (from.kind === "text") return call("decimalOfText", emit.text(value), to.scale, site());
  if (from.kind === "float") return call("decimalOfDouble", emit.scalar(value), to.scale);
  const unchecked = computedDecimal(Math.max(wholeDigits(from), 1), to.scale);
  return rescaled(emit.scalar(value), to.scale - scaleOf(from), unchecked, "round");
}

function toText(value: Expr, to: TextType, emit: Emitter, site: () => Code): Code {
  const from = value.type;
  if (from.kind === "text") {
    if (from.page !== to.page && to.page === UNICODE && !from.isHex)
      return call("toUtf8", emit.out(), emit.text(value));
    // Hex loses its padding when it is taken as characters.
    const text =
      from.isHex === to.isHex && from.page === to.page
        ? emit.text(value)
        : call("retyped", emit.out(), emit.text(value), !to.isHex);
    return canFailToConvert(from, to)
      ? call("fitText", emit.out(), text, textWidth({ type: to }), site())
      : text;
  }
  const args = [emit.out(), emit.scalar(value)];
  if (from.kind === "float")
    return call("textOfValue", ...args, imported("floatText"), from.precision);
  if (from.kind !== "time" && from.kind !== "timestamp")
    return call("textOfDecimal", ...args, scaleOf(from));
  const spell = imported(from.kind === "time" ? "timeText" : "timestampText");
  return call("textOfValue", ...args, spell, from.scale, !!from.trimsZeros);
}

function castName(type: Type): string {
  if (type.kind === "text") return `VARCHAR(${textWidth({ type })})`;
  if (type.kind !== "decimal") return type.kind === "float" ? "DOUBLE" : type.kind.toUpperCase();
  if (type.bits) return type.bits > 32 ? "BIGINT" : "INTEGER";
  return `DECIMAL(${type.digits}, ${type.scale})`;
}
