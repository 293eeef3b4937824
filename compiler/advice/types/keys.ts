// The places in a record that might tell its type.

import type { Element } from "../../layouts/element-types.ts";
import type { Field } from "../../layouts/layout.ts";
import { hasFixedLength, type Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { elementsIn, shapeOf, type Alternative, type Choice } from "../../sources/fit/shape.ts";
import { isPadding } from "../../sources/fit/values.ts";

/** Some bytes of each record, or with no `place`, its length. */
export interface Key {
  readonly place?: Place;
  /** The fields that have just those bytes. There are none for FILLER, or a part of a field. */
  readonly fields: readonly Field[];
  /** How unlikely it is to be the one, in bits. */
  readonly doubt: number;
  /** Whether its name or its values in the layout say that it is a code for the type. */
  readonly isDeclared: boolean;
  /** Whether its name says that it is the type of the record, and not of an account, say. */
  readonly isOfRecord?: boolean;
  /** Whether it is a field outside all the alternatives. */
  readonly isShared?: boolean;
}

export interface Place {
  readonly offset: number;
  readonly length: number;
}

const DOUBT = { declared: -20, shared: 0, inEach: 5, pair: 20, length: 25, inOne: 30, bytes: 40 };
const LONGEST_CODE = 16;
const MOST_FIELDS = 200;
const MOST_PAIRS = 20;
const PART_LENGTHS = [1, 2, 3, 4];
const FILLER_REACH = 32;
const TYPE_WORD = /(^|[-_])(TYPE?|TP|KIND|CODE|CD|IND|FORMAT)$/;
const RECORD_WORD =
  /^(TYPE|KIND)$|(REC|RCD|RECORD|SEG|SEGMENT)[-_]?(TYPE?|TP|KIND|CODE|CD|ID|NAME|NM)$/;

export function keysFor(choice: Choice, reading: Reading): Key[] {
  const { layout, odo, prefixBytes } = reading;
  const all = elementsIn(shapeOf(layout, odo));
  const owners = new Map(
    choice.alternatives.flatMap((one) => elementsIn(one.shape).map((each) => [each.field, one])),
  );
  const described = [...layout.conditions, ...(layout.initials ?? [])].map(({ field }) => field);
  const byPlace = new Map<string, Field[]>();
  for (const { field } of all.filter(canBeCode)) {
    const id = `${field.offset} ${field.length}`;
    byPlace.set(id, [...(byPlace.get(id) ?? []), field]);
  }

  const named = [...byPlace.values()].flatMap((fields): Key | [] => {
    const [{ offset, length }] = fields;
    const count = new Set(fields.map((field) => owners.get(field))).size;
    const hasValues = fields.some((field) => described.includes(field));
    const isShared = !fields.some((field) => owners.has(field));
    const isInEach = count === choice.alternatives.length;
    if (!isShared && length >= choice.end - choice.start) return [];
    if (!isShared && !isInEach && offset !== choice.start && !(hasValues && count > 1)) return [];
    const isOfRecord = fields.some(({ name }) => RECORD_WORD.test(name));
    const isDeclared = hasValues || isOfRecord || fields.some(({ name }) => TYPE_WORD.test(name));
    const doubt = isShared ? DOUBT.shared : isInEach ? DOUBT.inEach : DOUBT.inOne / count;
    const place = { offset, length };
    return {
      place,
      fields,
      doubt: doubt + (isDeclared ? DOUBT.declared : 0),
      isDeclared,
      isOfRecord,
      isShared,
    };
  });
  const isFiller = (offset: number) =>
    all.every((one) => offset < one.offset || offset >= one.offset + one.field.length);
  const fillers = Array.from({ length: FILLER_REACH }, (_, n) => prefixBytes + n).filter(isFiller);
  const parts = [...new Set([0, prefixBytes, choice.start, ...fillers])].flatMap((offset) =>
    PART_LENGTHS.map((length) => ({ offset, length })),
  );
  const valued = described.filter(
    ({ name, length }) => name === "FILLER" && length <= LONGEST_CODE,
  );
  const unnamed = (places: readonly Place[], doubt: number, isDeclared: boolean) =>
    places
      .filter(({ offset, length }) => !byPlace.has(`${offset} ${length}`))
      .filter(({ offset, length }) => offset > choice.start || offset + length < choice.end)
      .map(({ offset, length }) => ({ place: { offset, length }, fields: [], doubt, isDeclared }));
  return [
    ...named.sort((a, b) => a.doubt - b.doubt).slice(0, MOST_FIELDS),
    ...unnamed(valued.slice(0, MOST_FIELDS), DOUBT.inEach + DOUBT.declared, true),
    ...unnamed(pairsIn(named.filter(({ fields }) => !owners.has(fields[0]))), DOUBT.pair, false),
    ...unnamed(parts, DOUBT.bytes, false),
    ...(hasFixedLength(reading) ? [] : [{ fields: [], doubt: DOUBT.length, isDeclared: false }]),
  ];
}

/** A string that is equal for equal codes. A record that ends before the key has none. */
export function codeOf({ place }: Key, { bytes, page }: SampledRecord): string | undefined {
  if (!place) return String(bytes.length);
  if (place.offset >= bytes.length) return undefined;
  let code = "";
  for (let at = place.offset; at < place.offset + place.length; at++) {
    code += String.fromCharCode(bytes[at] ?? page.blank);
  }
  return code;
}

/** Whether a code is a word or one byte repeated, as a header's or a trailer's is. */
export function isLabel(code: string, { page }: SampledRecord): boolean {
  const bytes = Buffer.from(code, "latin1");
  const isLetter = (byte: number) => /[A-Z*#$@]/i.test(page.characters[byte]);
  return (
    bytes.every((byte) => byte === bytes[0]) ||
    bytes.every((byte) => isLetter(byte) || isPadding(byte, page))
  );
}

/** Whether a key is only a part of one of an alternative's fields. */
export function cutsField({ place }: Key, { shape }: Alternative): boolean {
  const isCut = ({ field }: Element) =>
    place && overlaps(place, field) && field.length > place.length;
  return elementsIn(shape).some(isCut);
}

export function overlaps(one: Place, other: Place): boolean {
  return one.offset < other.offset + other.length && other.offset < one.offset + one.length;
}

/** Two neighbours may make one code. */
function pairsIn(keys: readonly Key[]): Place[] {
  const places = keys.flatMap(({ place }) => place ?? []).slice(0, MOST_PAIRS);
  return places.flatMap(({ offset, length }, at) =>
    places[at + 1]?.offset === offset + length
      ? { offset, length: length + places[at + 1].length }
      : [],
  );
}

function canBeCode({ field, gapsBefore }: Element): boolean {
  const { storage, length, tables, date } = field;
  const isExact = storage.kind !== "float" && storage.kind !== "edited" && !date;
  return isExact && length <= LONGEST_CODE && tables.length === 0 && gapsBefore.length === 0;
}
