// The target of CREATE.

import { spell, type DatasetName } from "../../core/dataset-name.ts";
import { JobError } from "../../core/errors.ts";
import type { Chunks, Target, Write } from "../../core/job.ts";
import type { Places, Run } from "../../core/run.ts";
import { targetPath } from "../../input/files/find.ts";
import { protectedAs } from "./protected-files.ts";
import { writeTarget } from "./write-target.ts";

/** The file that CREATE writes. It is never the query, the catalog, a job or a layout. */
export class FileTarget implements Target {
  readonly name: DatasetName;
  private readonly gzip?: (chunks: Chunks) => Chunks;

  /** Without `gzip`, a file whose name asks for compression is refused. */
  constructor(name: DatasetName, gzip?: (chunks: Chunks) => Chunks) {
    this.name = name;
    this.gzip = gzip;
  }

  locate(places: Places, query?: string): string {
    const kindOf = (file: string) =>
      file === "-" ? undefined : protectedAs(file, places.root, query);
    const file = targetPath(this.name, places, kindOf);
    const what = kindOf(file);
    if (what) throw replacingError(this.name, file, what);
    return file;
  }

  async write(chunks: Chunks, { places, signal }: Run, query: string, write: Write): Promise<void> {
    const file = this.locate(places, query);
    const bytes = isGzipName(file) ? this.gzip?.(chunks) : chunks;
    if (!bytes) {
      throw new JobError(`this job cannot compress ${file}`, [
        "name a target that does not end in .gz, or compile without --runtime tiny",
      ]);
    }
    await writeTarget(file, bytes, { write, signal, mayMakeFolder: isMember(this.name) });
  }
}

export function isMember(name: DatasetName): boolean {
  return name.kind === "dsname" && name.member !== undefined;
}

export function replacingError(name: DatasetName, file: string, what: string): JobError {
  return new JobError(`CREATE ${spell(name)} would replace ${file}, which is ${what}`, [
    "name another target, or move that file away",
  ]);
}

/** A data set's name may end in `.GZ` by chance, so upper case counts only after a format's name. */
export function isGzipName(file: string): boolean {
  return file.endsWith(".gz") || /\.(csv|jsonl)\.gz$/i.test(file);
}
