import type { Sample } from "../../runtime/core/reader.ts";
import { sampleRecords, type Framing } from "../../runtime/input/detect/records.ts";
import { judgeText, linesIn } from "../../runtime/input/text/encodings.ts";
import { CHECKSUM, decodeHeader, TRAILER } from "../../runtime/stored/format.ts";
import type { Element, Field, Layout } from "../layouts/layout.ts";
import { factsOf } from "../layouts/storage-facts.ts";
import type { Attributes } from "./attribute-types.ts";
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
function textMask({ fields, length }: Layout, limit: number): Uint8Array {
  if (fields.length === 0) return new Uint8Array(limit).fill(1);
  const mask = new Uint8Array(Math.min(length, limit));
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
  return ({ field, offset, gapsBefore }) => {
    if (gapsBefore.length > 0) return false;
    records ??= members.flatMap((member, at) =>
      recordsOf(member, loaded, attributes, attributes.margins[at].skip ?? 0),
    );
    const { blank } = field.stored?.page ?? attributes.page;
    return records.some((record) => {
      const bytes = record.subarray(offset, offset + field.length);
      const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
      return end > 0 && end < bytes.length && bytes.subarray(0, end).every((byte) => byte >= blank);
    });
  };
}

function recordsOf(
  member: Member,
  { layout, dictionary }: LoadedLayout,
  attributes: Attributes,
  skip: number,
) {
  const { recfm, lrecl, page } = attributes;
  const framing = { recfm, lrecl, isEbcdic: page.isEbcdic, countsHeader: layout.countsHeader };
  return member.files.flatMap((file) => {
    if (!file.sample || isSelfDefining(file) !== (dictionary !== undefined)) return [];
    return sampleRecords(dictionary ? firstBlock(file.sample) : file.sample, framing).slice(skip);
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
