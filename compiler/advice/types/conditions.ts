// Spells names and conditions as a map has them.

import { hexLiteral } from "../../../runtime/core/wording.ts";
import { HEADER } from "../../../runtime/input/variable/record-chain.ts";
import type { Field, Layout, LayoutValue } from "../../layouts/layout.ts";
import { FieldIndex } from "../../layouts/parsing/field-index.ts";
import type { Reading } from "../../sources/fit/reading.ts";
import { elementsIn, type Alternative } from "../../sources/fit/shape.ts";
import { digitsOf } from "../../sources/fit/values.ts";
import { numberText, quoteText, textOf } from "../../text/spelling.ts";
import { bytesOfValue, holds, isWithin, type Claim } from "./claims.ts";
import type { Place } from "./keys.ts";
import type { Split } from "./split.ts";

const PLAIN_NAME = /^[A-Z][A-Z\d_]*(-[A-Z\d_]+)*$/;
/** No word is reserved, but a line or an expression that starts with one of these is read otherwise. */
const KEYWORDS = new Set(
  `TYPE WHERE SECTION END RECORD INCLUDE LENGTH BIT PARENT CHAR HEX BINARY SIGNED PACKED ZONED FLOAT
   CASE WHEN THEN ELSE NOT AND OR IN OF IS NULL TRUE FALSE DATE TIME TIMESTAMP INTERVAL EXISTS
   SELECT FROM JOIN FROMKEY TOKEY HAVING LIMIT CREATE`.split(/\s+/),
);

/** A field's name, with as few qualifiers as make it the only one. */
export function nameOf(field: Field, layout: Layout): string {
  const isPlain = (name: string) => PLAIN_NAME.test(name) && !KEYWORDS.has(name);
  return [field.name, ...(qualifiersOf(field, layout) ?? [])]
    .map((name) => (isPlain(name) ? name : `"${name.replaceAll('"', '""')}"`))
    .join(" OF ");
}

/** Whether some qualifiers tell a field from all its namesakes. */
export function canName(field: Field, layout: Layout): boolean {
  return qualifiersOf(field, layout) !== undefined;
}

export function canBeType({ field }: Alternative, layout: Layout): boolean {
  return field !== undefined && field.tables.length === 0 && canName(field, layout);
}

function qualifiersOf({ name, groups }: Field, { fields }: Layout): readonly string[] | undefined {
  const namesakes = new FieldIndex(fields.filter((other) => other.name === name));
  const outwards = groups.toReversed();
  const tries = [[], ...outwards.map((group) => [group]), outwards];
  return tries.find((qualifiers) => namesakes.matches({ name, qualifiers }).length < 2);
}

/** What a condition compares, and how it spells a code. */
interface Operand {
  readonly text: string;
  /** Set if it is a number that the record stores. */
  readonly number?: Field;
}

/** Writes the conditions of one split. */
export class Conditions {
  private readonly split: Split;
  private readonly reading: Reading;

  constructor(split: Split, reading: Reading) {
    this.split = split;
    this.reading = reading;
  }

  /** The key as an expression. It is absent if no field or group has its bytes. */
  key(alternative?: Alternative): string | undefined {
    return this.operand(alternative)?.text;
  }

  /** It also has the codes that the layout gives the alternative, and the sample lacks. */
  of(alternative: Alternative | undefined): string | undefined {
    const { kinds, claims, key } = this.split;
    const operand = this.operand(alternative);
    if (!operand) return undefined;
    const own = kinds.filter((kind) => kind.alternative === alternative);
    const others = kinds.filter((kind) => kind.alternative !== alternative);
    if (own.some(({ code }) => code === undefined)) {
      return oneOf(
        operand.text,
        others.map(({ code = "" }) => this.spell(code, operand)),
        "NOT ",
      );
    }
    const holdsOf = (claim: Claim, some: typeof kinds) =>
      some.some(({ records }) => holds(claim, records[0]));
    const ranges = claims
      .filter(
        ({ field }) => field.offset === key.place?.offset && field.length === key.place.length,
      )
      .filter((claim) =>
        claim.alternative ? claim.alternative === alternative : holdsOf(claim, own),
      )
      .filter((claim) => alternative && !holdsOf(claim, others))
      .flatMap((claim) => claim.ranges);
    const spellValue = (value: LayoutValue) => this.spellValue(value, operand);
    const values = [
      ...own.map(({ code = "" }) => this.spell(code, operand)),
      ...ranges.flatMap(({ from, thru }) => (thru ? [] : (spellValue(from) ?? []))),
    ];
    const spans = ranges.flatMap(({ from, thru }) => {
      const [least, most] = [spellValue(from), thru && spellValue(thru)];
      return least && most ? `${operand.text} BETWEEN ${least} AND ${most}` : [];
    });
    return (
      [...(values.length > 0 ? [oneOf(operand.text, values)] : []), ...spans].join(" OR ") ||
      undefined
    );
  }

  private operand(alternative?: Alternative): Operand | undefined {
    const { key, kinds } = this.split;
    const { layout, page } = this.reading;
    const { place, fields } = key;
    if (!place) return { text: "RECORD_LENGTH()" };
    const own = new Set(elementsIn(alternative?.shape ?? []).map(({ field }) => field));
    const isReadable = (field: Field) =>
      !("scale" in field.storage) ||
      kinds.every(({ records }) =>
        records.every(({ bytes }) =>
          Number.isSafeInteger(digitsOf(field, bytes, field.offset, page)),
        ),
      );
    const field = [...fields.filter((one) => own.has(one)), ...fields].find(
      (one) => isReadable(one) && canName(one, layout),
    );
    if (field) {
      return { text: nameOf(field, layout), number: "scale" in field.storage ? field : undefined };
    }
    const inOwn = layout.fields.filter((one) => alternative && isWithin(one, alternative));
    const around = [...textAround(place, inOwn), ...textAround(place, layout.fields)].find((one) =>
      canName(one, layout),
    );
    if (!around) return undefined;
    if (around.length === place.length) return { text: nameOf(around, layout) };
    const start = place.offset - around.offset + 1;
    return { text: `SUBSTR(${nameOf(around, layout)}, ${start}, ${place.length})` };
  }

  private spell(code: string, { number }: Operand): string {
    const { layout, page } = this.reading;
    if (!this.split.key.place) return String(Number(code) - (layout.countsHeader ? HEADER : 0));
    const bytes = Buffer.from(code, "latin1");
    if (number && "scale" in number.storage) {
      return numberText(digitsOf(number, bytes, 0, page), number.storage.scale);
    }
    const text = textOf(bytes, page).replace(/(?<=.) +$/, "");
    const isHex = this.split.key.fields.some(({ storage }) => storage.kind === "hex");
    return /^[ -~]+$/.test(text) && !isHex ? quoteText(text) : hexLiteral(bytes);
  }

  /** Gives nothing for a value that the operand cannot have. */
  private spellValue(value: LayoutValue, operand: Operand): string | undefined {
    if (operand.number && value.kind === "number") return numberText(value.unscaled, value.scale);
    if (operand.number && value.kind === "zero") return "0";
    const bytes = bytesOfValue(value, this.split.key.place?.length ?? 0, this.reading.page);
    const number = operand.number && digitsOf(operand.number, bytes, 0, this.reading.page);
    return Number.isNaN(number)
      ? undefined
      : this.spell(Buffer.from(bytes).toString("latin1"), operand);
  }
}

function oneOf(operand: string, values: readonly string[], not = ""): string {
  const distinct = [...new Set(values)];
  if (distinct.length === 1) return `${operand} ${not ? "<>" : "="} ${distinct[0]}`;
  return `${operand} ${not}IN (${distinct.join(", ")})`;
}

/** The fields of text and the groups that have some bytes, the shortest first. */
function textAround({ offset, length }: Place, fields: readonly Field[]): Field[] {
  const has = (field: Field) =>
    field.offset <= offset && offset + length <= field.offset + field.length;
  const isFixed = (field: Field) =>
    field.tables.length === 0 && !field.varyingBefore && !field.date && !field.section;
  return fields
    .filter((field) => field.storage.kind === "char" && isFixed(field) && has(field))
    .sort(
      (a, b) =>
        (a.varyingWithin?.length ?? 0) - (b.varyingWithin?.length ?? 0) || a.length - b.length,
    );
}
