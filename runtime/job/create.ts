import { type DatasetName, spell } from "../input/dataset-name.ts";
import { targetPath } from "../input/find.ts";
import { JobError } from "../job-error.ts";
import type { Places, TargetFile } from "../run.ts";
import { gzipped } from "./gzip.ts";
import { keptAs } from "./kept-files.ts";

/** The file that CREATE writes. It is never the query, the catalog, a job or a layout. */
export function createdFile(name: DatasetName, places: Places, query?: string): TargetFile {
  const kept = (file: string) => (file === "-" ? undefined : keptAs(file, places.root, query));
  const file = targetPath(name, places, kept);
  const what = kept(file);
  if (what) throw replacingError(name, file, what);
  return { file, encode: isGzipName(file) ? gzipped : undefined };
}

export function replacingError(name: DatasetName, file: string, what: string): JobError {
  return new JobError(`CREATE ${spell(name)} would replace ${file}, which is ${what}`, [
    "name another target, or move that file away",
  ]);
}

/** A data set's name may end in `.GZ` by chance. */
export function isGzipName(file: string): boolean {
  return file.endsWith(".gz") || /\.(csv|jsonl)\.gz$/i.test(file);
}
