import { spell, type DatasetName } from "../../runtime/core/dataset-name.ts";
import { JobError } from "../../runtime/core/errors.ts";
import { fs } from "../../runtime/core/node.ts";
import type { InputFile, Sample } from "../../runtime/core/reader.ts";
import type { Places } from "../../runtime/core/run.ts";
import { describeFile, readError } from "../../runtime/input/files/errors.ts";
import { locate, notFound } from "../../runtime/input/files/find.ts";
import { sampleFile } from "../../runtime/input/files/sample.ts";
import { statOf } from "../../runtime/input/files/search.ts";
import { layoutName } from "../layouts/find-layout.ts";
import { isSelfDefining } from "../sources/member.ts";

/** The file that is inspected. */
export interface Subject {
  readonly file: InputFile;
  readonly sample: Sample & { readonly isStored: boolean };
  /** How many files the name stands for. Only the first is inspected. */
  readonly fileCount: number;
}

/** Takes a path from the current folder, a dsname or a ddname. Throws a `JobError`. */
export function findSubject(text: string, places: Places): Subject {
  const { name, paths } = filesOf(text, places);
  const unsized = { index: 0, dataset: { name }, path: paths[0] };
  try {
    const stats = unsized.path === "-" ? undefined : fs.statSync(unsized.path);
    if (!stats?.isFile()) throw notRegular(unsized, stats?.isDirectory() ?? false);
    const sample = sampleFile(unsized.path);
    const isStored = isSelfDefining({ path: unsized.path, sample });
    const file = { ...unsized, size: stats.size };
    return { file, sample: { ...sample, isStored }, fileCount: paths.length };
  } catch (cause) {
    throw readError(unsized, cause);
  }
}

function filesOf(text: string, places: Places): { name: DatasetName; paths: readonly string[] } {
  const name = layoutName(text);
  if (name.kind === "path" || text === "-" || statOf(text)?.isDirectory() === false) {
    // A file called MY.SALES is also that data set, which the catalog may know.
    return { name: spell(name) === text ? name : { kind: "path", name: text }, paths: [text] };
  }
  for (const candidate of [name, { kind: "ddname", name: spell(name) } as const]) {
    const paths = locate(candidate, places);
    if (paths.length > 0) return { name: candidate, paths };
  }
  throw notFound(name, places);
}

function notRegular(file: InputFile, isFolder: boolean): JobError {
  if (isFolder) return new JobError(`${describeFile(file)} is a folder, not a file`);
  return new JobError(`${describeFile(file)} is a pipe or a device, which has no size to go by`, [
    "save the data to a file, and inspect that; it may stay compressed with gzip",
  ]);
}
