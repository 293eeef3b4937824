import type { Margins, Sample } from "../../runtime/core/reader.ts";
import { sampleRecords, type Framing } from "../../runtime/input/detect/records.ts";
import { judgeText, linesIn } from "../../runtime/input/text/encodings.ts";
import { CHECKSUM, decodeHeader, TRAILER } from "../../runtime/stored/format.ts";
import type { Element } from "../layouts/element-types.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import { recordFields } from "../layouts/star.ts";
import { factsOf } from "../layouts/storage-facts.ts";
import type { Attributes } from "./attribute-types.ts";
import { SampledRecord } from "./fit/record.ts";
import { elementsIn, shapeOf } from "./fit/shape.ts";
import { isSelfDefining, type LoadedLayout, type Member } from "./member.ts";

export function isText({ storage, isGroup, date }: Field): boolean {
  return !isGroup && factsOf(storage).form === "characters" && date !== "DSCB" && date !== "TOD";
}

/** Decides whether a sample is EBCDIC or ASCII, from the bytes of the layout's text fields. */
export function detectTextEncoding(
  sample: Sample,
  layout: Layout,
  framing: Omit<Framing, "isEbcdic">,
): ReturnType<typeof judgeText> {
  if (framing.recfm === "TEXT") {
    const lines = linesIn(sample.bytes);
    return lines ? (lines === "ebcdic" ? lines : "ascii") : judgeText(sample.bytes);
  }
  if (framing.recfm === "STREAM") return judgeText(sample.bytes) === "ascii" ? "ascii" : "ebcdic";
  const mask = textMask(layout, sample.bytes.length);
  const records = sampleRecords(sample, { ...framing, isEbcdic: true });
  return judgeText(Buffer.concat(records.map((record) => record.filter((_, at) => mask[at]))));
}

/** Marks the bytes that are text under every redefinition, in the first element of each table. */
function textMask(layout: Layout, limit: number): Uint8Array {
  const fields = layout.fields.filter(({ section }) => !section);
  // Only a record tells where its sections are, so their text may be in any of the other bytes.
  const isOpen = fields.length === 0 || (!fields.some(isText) && layout.fields.some(isText));
  const mask = new Uint8Array(isOpen ? limit : Math.min(layout.length, limit)).fill(Number(isOpen));
  for (const field of fields.filter(isText))
    mask.fill(1, field.offset, field.offset + field.length);
  for (const field of fields) {
    if (!field.isGroup && !isText(field)) mask.fill(0, field.offset, field.offset + field.length);
  }
  return mask;
}

/** Returns a function that tests whether an element's text ends in X'00' in any sampled record. */
export function nulPaddingIn(
  members: readonly Member[],
  loaded: LoadedLayout,
  attributes: Attributes,
): (element: Element) => boolean {
  let records: readonly Uint8Array[] | undefined;
  return ({ field, offset, gapsBefore, frame }) => {
    if (gapsBefore.length > 0 || frame || field.nullWhen || field.varchar) return false;
    records ??= members.flatMap((member, at) =>
      recordsOf(member, loaded, attributes, attributes.margins[at]),
    );
    const { blank } = field.stored?.page ?? attributes.page;
    const page = attributes.page;
    // A record of another type, or one that WHERE passes over, is told by its not fitting.
    const kin = loaded.layout.rules ? fieldsBeside(field, loaded.layout, attributes) : [];
    return records.some((record) => {
      if (new SampledRecord(record, page).fit(kin).misfits.length > 0) return false;
      const bytes = record.subarray(offset, offset + field.length);
      const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
      return end > 0 && end < bytes.length && bytes.subarray(0, end).every((byte) => byte >= blank);
    });
  };
}

/** The elements that every record which has a field has too. */
function fieldsBeside(field: Field, layout: Layout, { odo }: Attributes): Element[] {
  const type = field.types?.at(-1);
  const own = new Set(recordFields(layout, type).filter(({ types }) => type ?? !types?.length));
  return elementsIn(shapeOf(layout, odo)).filter((element) => own.has(element.field));
}

function recordsOf(
  member: Member,
  { layout, dictionary }: LoadedLayout,
  attributes: Attributes,
  { skip = 0, skipLast = 0 }: Margins,
) {
  const { recfm, lrecl, page } = attributes;
  const framing = { recfm, lrecl, isEbcdic: page.isEbcdic, countsHeader: layout.countsHeader };
  return member.files.flatMap((file) => {
    if (!file.sample || isSelfDefining(file) !== (dictionary !== undefined)) return [];
    const records = sampleRecords(dictionary ? firstBlock(file.sample) : file.sample, framing);
    return records.slice(skip, Math.max(0, records.length - skipLast));
  });
}

function firstBlock({ bytes }: Sample): Sample {
  try {
    const { length, blockRecords, dictionary } = decodeHeader(bytes);
    const end = Math.min(
      length + blockRecords * dictionary.recordLength,
      bytes.length - CHECKSUM - TRAILER,
    );
    return { bytes: bytes.subarray(length, end) };
  } catch {
    // The header is either longer than the sample or damaged. The job reports any damage.
    return { bytes: new Uint8Array(0) };
  }
}
