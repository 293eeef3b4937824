import type { DateStyle } from "../../ir/output.ts";
import type { TimeType, Type } from "../../ir/types.ts";
import { typeWidth, widthOf } from "../../ir/widths.ts";
import { call, hex, joined, js, type Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { alphabetOf, dateTableOf, type AlphabetKind } from "../expressions/tables.ts";
import { textArguments, type TextValue, type Value } from "../expressions/value.ts";

/** What host utilities store where they have no date. */
const PLACEHOLDER_DATE = 1940001;

/** The most bytes that one character of a field can become. */
const CHARACTER_ROOM: Record<AlphabetKind, number> = {
  csv: 3,
  json: 6,
  shown: 3,
  template: 3,
  quoted: 3,
  exact: 3,
};

/** For longer text, a row reserves room for its value, and not for all that its type allows. */
const MOST_FIXED_ROOM = 1 << 12;
/** Finding a value's size takes a pass over its padding, which only far longer text repays. */
const MOST_UNMEASURED = 1 << 15;

/** A number of bytes, or the code that computes it for the current row. */
export type Room = number | Code;

/** An expression that writes at `end` and gives the new end, with the most bytes that it can write. */
export interface Piece {
  readonly put: Code;
  readonly room: Room;
}

/** Writes values as text. Each method gives an expression: the end of what it wrote. */
export class ValueWriter {
  private readonly module: Module;
  private readonly alphabet: AlphabetKind;
  private readonly dates: DateStyle;

  constructor(module: Module, alphabet: AlphabetKind, dates: DateStyle) {
    this.module = module;
    this.alphabet = alphabet;
    this.dates = dates;
  }

  /** The most bytes that a value can take. */
  room(value: Value): Room {
    if (value.kind === "scalar") {
      return value.type.kind === "date" ? this.dateRoom : typeWidth(value.type, this.dates);
    }
    const each = value.type.isHex ? 2 : CHARACTER_ROOM[this.alphabet];
    const size = sizeOfLong(value);
    if (!size) return each * value.type.length;
    return value.isNull
      ? js`((${value.isNull}) ? 0 : ${each} * (${size}))`
      : js`${each} * (${size})`;
  }

  get dateRoom(): number {
    return Buffer.byteLength(this.dates.pattern);
  }

  /** Text must not be NULL. For any other NULL, and for "no date", it writes nothing. */
  put(value: Value, start = js`end`, dateWidth = widthOf(this.dates.pattern)): Code {
    if (value.kind === "text") return this.putText(value, start);
    const { type, code } = value;
    switch (type.kind) {
      case "date":
        return this.putDate(code, start, dateWidth);
      case "float":
        return call("putFloat", js`out`, start, code, type.precision);
      case "boolean":
        return call("putBoolean", js`out`, start, code);
      case "time":
      case "timestamp": {
        const put = type.kind === "time" ? "putTime" : "putTimestamp";
        return call(put, js`out`, start, code, type.scale, type.trimsZeros || undefined);
      }
      case "decimal":
        if (this.module.isTiny) return call("putExact", js`out`, start, code, type.scale);
        return type.scale === 0
          ? call("putInteger", js`out`, start, code)
          : call("putDecimal", js`out`, start, code, type.scale);
    }
  }

  /** Writes a date without testing it for the placeholder. */
  putPlainDate(date: Code, start = js`end`): Code {
    return call("putDate", js`out`, start, date, dateTableOf(this.dates.pattern, this.module));
  }

  /** A condition that is true when `put` would write nothing. It is undefined if that cannot be. */
  isEmpty(value: Value): Code | undefined {
    if (value.kind === "text" || value.type.kind !== "date") return value.isNull;
    const { placeholder } = this.dates;
    if (placeholder === "asterisks") return value.isNull;
    const isNone = js`!(${value.code} > 0)`;
    return placeholder ? js`${isNone} || ${value.code} === ${PLACEHOLDER_DATE}` : isNone;
  }

  private putText(value: TextValue, start: Code): Code {
    const { isHex, page } = value.type;
    if (isHex) return call("putHex", js`out`, start, textArguments(value));
    const alphabet = alphabetOf(this.alphabet, page, this.module);
    return call(
      this.module.isTiny ? "putTrimmed" : "putText",
      js`out`,
      start,
      textArguments(value),
      alphabet,
    );
  }

  private putDate(date: Code, start: Code, width: number): Code {
    const plain = this.putPlainDate(date, start);
    const isPlaceholder = js`${date} === ${PLACEHOLDER_DATE}`;
    switch (this.dates.placeholder) {
      case undefined:
        return plain;
      case "blanks":
        return js`(${isPlaceholder} ? ${start} : ${plain})`;
      case "asterisks":
        return js`(${date} === 0 || ${isPlaceholder} ? ${putLiteral("*".repeat(width), start)} : ${plain})`;
    }
  }
}

/** How many bytes a text value has in this row, if its type allows too many to reserve for. */
function sizeOfLong(value: TextValue): Code | undefined {
  const { length, isHex, page } = value.type;
  if (value.used) return length > MOST_FIXED_ROOM ? value.used : undefined;
  if (isHex || length <= MOST_UNMEASURED) return undefined;
  return call("trimmedSize", textArguments(value), hex(page.blank));
}

export function isTime(type: Type): type is TimeType {
  return type.kind === "time" || type.kind === "timestamp";
}

export function putLiteral(text: string, start = js`end`): Code {
  return call("putString", js`out`, start, text);
}

/** A statement that writes one ASCII character. */
export function writeCharacter(character: string): Code {
  return js`out.bytes[end++] = ${hex(character.charCodeAt(0))};`;
}

export function totalRoom(rooms: readonly Room[]): Room {
  const fixed = rooms.filter((room) => typeof room === "number").reduce((a, b) => a + b, 0);
  const varying = rooms.filter((room) => typeof room !== "number");
  return varying.length === 0 ? fixed : joined([fixed, ...varying], " + ");
}
