import type { Sample } from "../../runtime/core/reader.ts";
import { sampleRecords } from "../../runtime/input/detect/records.ts";
import { statOf } from "../../runtime/input/files/search.ts";
import { HEADER } from "../../runtime/input/variable/record-chain.ts";
import type { DeclaredMember } from "./attributes.ts";
import type { Attributes } from "./attribute-types.ts";
import type { DataFile } from "./member.ts";

/** About how many bytes of records a byte of gzip holds. */
const GZIP_RATIO = 5;

/** The sum of the data sets' `records` attributes, if each has one. */
export function declaredRecords(members: readonly DeclaredMember[]): number | undefined {
  return total(members.map(({ declared }) => declared.records));
}

/** About how many records the data sets have: by the attribute `records`, or else by size. */
export function estimateRecords(
  members: readonly DeclaredMember[],
  attributes: Attributes,
): number | undefined {
  return total(
    members.map(({ declared, files }) => {
      if (declared.records !== undefined || files.length === 0) return declared.records;
      const bytes = total(files.map(sizeOf));
      const sample = files.find((file) => file.sample)?.sample;
      return bytes && Math.ceil(bytes / recordSize(sample, attributes));
    }),
  );
}

function sizeOf({ path, sample }: DataFile): number | undefined {
  if (sample?.size !== undefined) return sample.size;
  const stats = path === "-" || path === "/dev/stdin" ? undefined : statOf(path);
  if (!stats?.isFile()) return undefined;
  return stats.size * ((sample?.isGzip ?? path.endsWith(".gz")) ? GZIP_RATIO : 1);
}

/** The bytes that a record takes in its file, on average. */
function recordSize(sample: Sample | undefined, { recfm, lrecl, page }: Attributes): number {
  if (recfm === "FB") return lrecl;
  const records = sample ? sampleRecords(sample, { recfm, lrecl, isEbcdic: page.isEbcdic }) : [];
  const bytes = records.reduce((sum, { length }) => sum + length, 0);
  return (records.length > 0 ? bytes / records.length : lrecl) + (recfm === "TEXT" ? 1 : HEADER);
}

function total(counts: readonly (number | undefined)[]): number | undefined {
  const known = counts.filter((count) => count !== undefined);
  return known.length === counts.length ? known.reduce((a, b) => a + b, 0) : undefined;
}
