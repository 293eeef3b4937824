import type { Dictionary, DictionaryColumn } from "../../runtime/stored/dictionary.ts";
import { MAX_TIME_SCALE } from "../../runtime/values/times.ts";
import { dateMismatchOf, isDatePattern } from "../layouts/date-patterns.ts";
import type { Field, Layout, SignPlace, Storage, StoredTraits } from "../layouts/layout.ts";
import { STORAGE_FACTS } from "../layouts/storage-facts.ts";
import { UNICODE } from "../text/code-page.ts";
import { findCodePage } from "../text/code-pages.ts";

// The names and values written here are part of the stored format: see docs/stored-format.md.

const SIGNS: readonly SignPlace[] = [
  "trailing",
  "leading",
  "trailing-separate",
  "leading-separate",
];
const KINDS = Object.keys(STORAGE_FACTS) as Storage["kind"][];
/** This is far more bytes or decimals than any real number has, even a sum of sums. */
const NUMBER_LIMIT = 256;
/** The digits before the point in the packed number that stands for each of these types. */
const WHOLE_DIGITS = { boolean: 1, time: 5, timestamp: 12 };
const TYPES = Object.keys(WHOLE_DIGITS) as (keyof typeof WHOLE_DIGITS)[];

/** The length of the packed number that holds a boolean, a time or a timestamp. */
export function packedLength(type: keyof typeof WHOLE_DIGITS, scale: number): number {
  return ((WHOLE_DIGITS[type] + scale) >> 1) + 1;
}

/** Builds the dictionary for a self-defining file. Every field must have `stored` set. */
export function toDictionary(fields: readonly Field[], recordLength: number): Dictionary {
  return { recordLength, columns: fields.map(columnOf) };
}

function columnOf({ name, offset, length, storage, date, stored }: Field): DictionaryColumn {
  const { kind, ...details } = storage;
  // Only properties that affect a column's values are kept, so that no other change forces a
  // recompile.
  const properties = {
    offset,
    length,
    storage: kind,
    ...Object.fromEntries(Object.entries(details).sort(([a], [b]) => (a < b ? -1 : 1))),
    date,
    type: stored?.type,
    trimsZeros: stored?.trimsZeros || undefined,
    codepage: stored?.page.name,
    width: stored?.width,
    float: kind === "float" ? stored?.float : undefined,
    nuls: kind === "char" ? stored?.nuls : undefined,
    nullFlag: stored?.nullFlag,
  };
  const present = Object.entries(properties).filter(([, value]) => value !== undefined);
  return { name, ...(Object.fromEntries(present) as Record<string, string | number | boolean>) };
}

class InvalidColumn extends Error {}

/**
 * Reverses `toDictionary`. For an invalid dictionary, it returns a string that says what is wrong.
 */
export function layoutOfDictionary(name: string, dictionary: Dictionary): Layout | string {
  const { recordLength: length, columns } = dictionary;
  if (columns.length === 0) return "it has no fields";
  try {
    const fields = columns.map((column) => fieldOf(new ColumnReader(column), length));
    return { name, length, fields, conditions: [], attributes: new Map(), countsHeader: false };
  } catch (cause) {
    if (cause instanceof InvalidColumn) return cause.message;
    throw cause;
  }
}

function fieldOf(column: ColumnReader, recordLength: number): Field {
  const storage = storageOf(column);
  const offset = column.integer("offset", 0, recordLength - 1);
  const isText = storage.kind === "char" || storage.kind === "hex";
  const length = column.integer(
    "length",
    1,
    Math.min(recordLength - offset, isText ? Infinity : NUMBER_LIMIT),
  );
  if (storage.kind === "float") column.oneOf("length", [4, 8]);
  const field = {
    name: column.text("name", /^[^]+$/).toUpperCase(),
    groups: [],
    offset,
    length,
    storage,
    tables: [],
    isGroup: false,
    inStar: true,
    stored: { ...traitsOf(column, recordLength), ...typeOf(column), ...widthOf(column, length) },
  };
  return column.has("date") ? { ...field, date: dateOf(column, field) } : field;
}

function typeOf(column: ColumnReader): Pick<StoredTraits, "type" | "trimsZeros"> {
  if (!column.has("type")) return {};
  const type = column.oneOf("type", TYPES);
  column.oneOf("storage", ["packed"]);
  const scale = column.integer("scale", 0, type === "boolean" ? 0 : MAX_TIME_SCALE);
  column.oneOf("length", [packedLength(type, scale)]);
  if (column.has("date")) column.fail("date");
  return { type, trimsZeros: column.has("trimsZeros") && column.flag("trimsZeros") };
}

function widthOf(column: ColumnReader, length: number): Pick<StoredTraits, "width"> {
  if (!column.has("width")) return {};
  column.oneOf("codepage", [UNICODE.name]);
  return { width: column.integer("width", 0, length) };
}

function dateOf(column: ColumnReader, field: Field): string {
  const pattern = column.text("date", /^[ -~]+$/);
  return isDatePattern(pattern) && !dateMismatchOf(field, pattern) ? pattern : column.fail("date");
}

function storageOf(column: ColumnReader): Storage {
  const kind = column.oneOf("storage", KINDS);
  if (kind === "char" || kind === "hex" || kind === "float") return { kind };
  const scale = column.integer("scale", -NUMBER_LIMIT, NUMBER_LIMIT);
  if (kind === "packed") return { kind, scale };
  if (kind === "binary") return { kind, scale, signed: column.flag("signed") };
  const blankIsZero = column.flag("blankIsZero");
  if (kind === "zoned") return { kind, scale, sign: column.oneOf("sign", SIGNS), blankIsZero };
  return {
    kind: kind satisfies "edited",
    scale,
    picture: column.text("picture", /^[!-~]{1,256}$/),
    decimalComma: column.flag("decimalComma"),
    sign: column.has("sign") ? column.oneOf("sign", SIGNS) : undefined,
    blankIsZero,
  };
}

function traitsOf(column: ColumnReader, recordLength: number): StoredTraits {
  const name = column.text("codepage", /^.{1,40}$/);
  const isUnicode = name === UNICODE.name && !column.has("date");
  if (isUnicode) column.oneOf("storage", ["char"]);
  const page = isUnicode ? UNICODE : findCodePage(name);
  return {
    page: "code" in page ? column.fail("codepage") : page,
    float: column.has("float") ? column.oneOf("float", ["ibm", "ieee"] as const) : "ibm",
    nuls: column.has("nuls") ? column.oneOf("nuls", ["keep", "blank"] as const) : "keep",
    nullFlag: column.has("nullFlag") ? column.integer("nullFlag", 0, recordLength - 1) : undefined,
  };
}

/** Reads a column's properties, and throws `InvalidColumn` if one is not valid. */
class ColumnReader {
  private readonly column: DictionaryColumn;

  constructor(column: DictionaryColumn) {
    this.column = column;
  }

  has(property: string): boolean {
    return Object.hasOwn(this.column, property);
  }

  integer(property: string, min: number, max: number): number {
    const value = this.column[property];
    const fits = typeof value === "number" && Number.isInteger(value);
    return fits && value >= min && value <= max ? value : this.fail(property);
  }

  text(property: string, pattern: RegExp): string {
    const value = this.column[property];
    return typeof value === "string" && pattern.test(value) ? value : this.fail(property);
  }

  flag(property: string): boolean {
    return this.oneOf(property, [true, false]);
  }

  oneOf<Value>(property: string, values: readonly Value[]): Value {
    return values.find((value) => value === this.column[property]) ?? this.fail(property);
  }

  fail(property: string): never {
    throw new InvalidColumn(`the ${property} of the field ${this.column.name} is not valid`);
  }
}
