// What a layout itself says about which code means which alternative.

import { memoized } from "../../ir/walk.ts";
import type { Field, Layout, LayoutValue, ValueRange } from "../../layouts/layout.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import type { Alternative, Choice } from "../../sources/fit/shape.ts";
import { digitsOf } from "../../sources/fit/values.ts";
import type { CodePage } from "../../text/code-page.ts";
import { textOf } from "../../text/spelling.ts";
import { overlaps, type Key } from "./keys.ts";

/** A level 88 or a VALUE clause on the key's bytes. */
export interface Claim {
  readonly field: Field;
  readonly ranges: readonly ValueRange[];
  /** The alternative that has the field, or else the one that is named like the level 88. */
  readonly alternative?: Alternative;
  readonly isOwn: boolean;
}

const BITS = { own: 40, named: 15, likeness: 4 };
const IDLE_WORDS = /^(REC|RECORD|RCD|TYPE|IS|DATA|SEG|SEGMENT|AREA|INFO|WS)$/;

export function claimsOn({ place }: Key, choice: Choice, layout: Layout): Claim[] {
  const conditions = layout.conditions.flatMap(({ name, field, test }) =>
    test.kind === "values" ? { name, field, ranges: test.ranges } : [],
  );
  // SPACES and ZERO only clear a field.
  const initials = (layout.initials ?? [])
    .filter(({ value }) => value.kind !== "zero" && value.kind !== "all")
    .map(({ field, value }) => ({ name: "", field, ranges: [{ from: value }] }));
  const onKey = [...conditions, ...initials].filter(({ field }) => place && overlaps(place, field));
  const claims = onKey.map(({ name, field, ranges }) => {
    const owner = choice.alternatives.find((one) => isWithin(field, one));
    const alternative = namedLike(name, choice) ?? owner;
    return { field, ranges, alternative, isOwn: owner !== undefined && owner === alternative };
  });
  // The first 01 level often lists the codes of all the types.
  const listsOthers = (field: Field) =>
    claims.some((one) => one.field === field && one.alternative && !one.isOwn) ||
    claims.filter((one) => one.field === field).length >= choice.alternatives.length;
  return claims.map((claim, at) =>
    claim.isOwn && listsOthers(claim.field)
      ? { ...claim, isOwn: false, alternative: namedLike(onKey[at].name, choice) }
      : claim,
  );
}

export function holds({ field, ranges }: Claim, { bytes, page }: SampledRecord): boolean {
  const own = bytes.subarray(field.offset, field.offset + field.length);
  const order = (value: LayoutValue) => {
    const { storage } = field;
    if ("scale" in storage && (value.kind === "number" || value.kind === "zero")) {
      const wanted = value.kind === "zero" ? 0 : Number(value.unscaled) / 10 ** value.scale;
      return digitsOf(field, bytes, field.offset, page) / 10 ** storage.scale - wanted;
    }
    return Buffer.compare(own, bytesOfValue(value, field.length, page));
  };
  return ranges.some(({ from, thru = from }) => order(from) >= 0 && order(thru) <= 0);
}

/** A value as a character field of this length would hold it. */
export function bytesOfValue(value: LayoutValue, length: number, page: CodePage): Uint8Array {
  const encoded = (text: string) => Array.from(text, (one) => page.byteOf(one) ?? page.blank);
  const bytes = Buffer.alloc(length, page.blank);
  if (value.kind === "fill") return bytes.fill(value.byte);
  if (value.kind === "zero") return bytes.fill(encoded("0")[0]);
  if (value.kind === "all") return bytes.fill(Buffer.from(encoded(value.text)));
  const own =
    value.kind === "bytes"
      ? value.bytes
      : encoded(value.kind === "text" ? value.text : `${value.unscaled}`.padStart(length, "0"));
  bytes.set(own.slice(0, length));
  return bytes;
}

/** What the layout says for an alternative, or against it, for a record with some code. In bits. */
export function hintFor(
  alternative: Alternative,
  choice: Choice,
  claims: readonly Claim[],
  record: SampledRecord,
  code?: string,
): number {
  const own = claims.filter((claim) => claim.alternative === alternative);
  const weight = own.some(({ isOwn }) => isOwn) ? BITS.own : BITS.named;
  if (own.length > 0) return own.some((claim) => holds(claim, record)) ? weight : -weight;
  const text = textOf(Buffer.from(code ?? "", "latin1"), record.page);
  return BITS.likeness * likeness(text, alternative, choice);
}

/** How much a code looks like an alternative's name: 2 for a word of it, 1 for its initial. */
function likeness(code: string, alternative: Alternative, choice: Choice): number {
  const words = ownWords(alternative, choice);
  const upper = code.trim().toUpperCase();
  if (wordsOf(upper).some((word) => words.some((other) => areAlike(word, other)))) return 2;
  const fullName = alternative.field?.name.replace(/[-_]/g, "") ?? "";
  if (upper.length > 2 && areAlike(upper, fullName)) return 2;
  return Number(words.some((word) => word[0] === upper));
}

function namedLike(name: string, choice: Choice): Alternative | undefined {
  const words = wordsOf(name);
  const counts = choice.alternatives.map(
    (one) =>
      ownWords(one, choice).filter((own) => words.some((word) => areAlike(word, own))).length,
  );
  const most = Math.max(...counts);
  const isAlone = most > 0 && counts.indexOf(most) === counts.lastIndexOf(most);
  return isAlone ? choice.alternatives[counts.indexOf(most)] : undefined;
}

/** The words of its name that not every alternative has. */
function ownWords(alternative: Alternative, choice: Choice): readonly string[] {
  return ownWordsIn(choice)[choice.alternatives.indexOf(alternative)];
}

const ownWordsIn = memoized(({ alternatives }: Choice) => {
  const all = alternatives.map(({ field }) => wordsOf(field?.name ?? ""));
  return all.map((words) => words.filter((word) => all.some((other) => !other.includes(word))));
});

function wordsOf(name: string): string[] {
  return (name.match(/\p{L}+|\d+/gu) ?? []).filter((word) => !IDLE_WORDS.test(word));
}

/** Whether two words are the same, or one abbreviates the other, as HDR does HEADER. */
function areAlike(one: string, other: string): boolean {
  if (/\d/.test(one + other)) return Number(one) === Number(other);
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  if (short.length < 2 || short[0] !== long[0]) return short === long;
  return [...long].reduce((met, letter) => met + Number(letter === short[met]), 0) === short.length;
}

export function isWithin({ groups, name }: Field, { field }: Alternative): boolean {
  const path = [...groups, name];
  return field !== undefined && [...field.groups, field.name].every((one, at) => one === path[at]);
}
