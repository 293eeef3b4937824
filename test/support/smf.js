// Invented SMF records. Offsets count the RDW, as IBM's do.
import { binary, ebcdic, hex, join, packed } from "./bytes.js";

/** `length` bytes of zeros, with each of `fields` at its offset. Those past the end are cut off. */
export function bytesAt(length, fields) {
  const bytes = Buffer.alloc(length);
  for (const [offset, field] of Object.entries(fields))
    if (offset < length) field.copy(bytes, Number(offset));
  return bytes;
}

export const word = (value) => binary(value, 4);

/** The time and the date of a moment such as `2025-06-30 18:01:33.54`, as SMF writes them. */
export function timeAndDate(stamp) {
  const moment = new Date(`${stamp}Z`);
  const year = moment.getUTCFullYear();
  const day = Math.floor((moment - Date.UTC(year, 0, 0)) / 86_400_000);
  const date = packed((year - 1900) * 1000 + day, 4);
  date[3] |= 0x0f;
  return join(word((moment % 86_400_000) / 10), date);
}

/** A moment as a TOD clock value. */
export function clock(stamp) {
  const microseconds = BigInt(new Date(`${stamp}Z`) - Date.UTC(1900, 0, 1)) * 1000n;
  return binary(microseconds << 12n, 8);
}

/** A record of `length` bytes, with the standard header and then `fields` by their offsets. */
export function smfRecord({ type, stamp, subsystem, subtype }, length, fields = {}) {
  return bytesAt(length, {
    0: binary(length, 2),
    4: join(hex(subtype ? "5E" : "1E"), binary(type, 1), timeAndDate(stamp), ebcdic("SYSA")),
    ...(subtype && { 18: join(ebcdic(subsystem, 4), binary(subtype, 2)) }),
    ...fields,
  });
}

/**
 * A record whose sections start at `start`. `sections` gives the entries of each, by the offset of
 * its triplet.
 */
export function withSections(header, start, sections, fields = {}) {
  const all = { ...fields };
  let end = start;
  for (const [triplet, entries] of Object.entries(sections)) {
    all[triplet] = join(word(end), binary(entries[0]?.length ?? 0, 2), binary(entries.length, 2));
    all[end] = join(entries);
    end += all[end].length;
  }
  return smfRecord(header, end, all);
}
