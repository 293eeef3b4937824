import { spell, type DatasetName } from "../../runtime/core/dataset-name.ts";
import { JobError } from "../../runtime/core/errors.ts";
import type { Margins, Sample } from "../../runtime/core/reader.ts";
import type { Places } from "../../runtime/core/run.ts";
import { locate } from "../../runtime/input/files/find.ts";
import { startsWith, STORED_MAGIC } from "../../runtime/input/files/magic.ts";
import { isPattern, matchingFiles } from "../../runtime/input/files/patterns.ts";
import { sampleInside } from "../../runtime/input/files/sample.ts";
import { statOf } from "../../runtime/input/files/search.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { unreadableData } from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
import type { Declared } from "./declared.ts";

/**
 * One of the data sets that a source lists, with what is known before its layout is chosen. It is a
 * member of that list, and need not be a member of a PDS.
 */
export interface Member {
  readonly name: DatasetName;
  /** The name as messages show it. */
  readonly label: string;
  readonly span: Span;
  /** The data set's entry in the catalog. */
  readonly entry: Declared;
  readonly earlier?: EarlierOutput;
  /** This is empty if an earlier statement creates the data set, replacing the present files. */
  readonly files: readonly DataFile[];
  /** Those of its paths that have `*`, and are not the name of a file. */
  readonly patterns: readonly string[];
}

/** Of the files that match a pattern, this many at each end are sampled. A job checks them all. */
const SAMPLED_AT_EACH_END = 4;

/** A data set that an earlier statement of the query writes. Text output has no layout. */
export interface EarlierOutput {
  readonly loaded?: LoadedLayout;
  readonly declared: Declared;
}

export interface LoadedLayout {
  readonly layout: Layout;
  /** Present when the data is self-defining. */
  readonly dictionary?: Dictionary;
  /** The copybook, map or DSECT that it was read from. */
  readonly file?: string;
  /** The layout as it was read, if a data set's attributes have since been applied to it. */
  readonly asWritten?: Layout;
}

export interface DataFile {
  readonly path: string;
  /** Absent for a file that is missing, empty, unreadable or a pipe, and for most of a pattern's. */
  readonly sample?: Sample;
}

export function findData(
  { name, span }: Pick<Member, "name" | "span">,
  places: Places,
  diagnostics: Diagnostics,
): Pick<Member, "files" | "patterns"> {
  const find = () => {
    const paths = locate(name, places);
    return {
      files: paths.flatMap(filesAt),
      patterns: paths.filter((path) => isPattern(path) && !statOf(path)),
    };
  };
  return reportingJobErrors(find, diagnostics, span) ?? { files: [], patterns: [] };
}

/** A pattern that matches nothing yet is like a file that is not there yet. */
function filesAt(given: string): DataFile[] {
  const paths = matchingFiles(given);
  if (paths.length <= 1) return [{ path: paths[0] ?? given, sample: trySample(paths[0] ?? given) }];
  const filled = paths.filter((path) => statOf(path)?.size);
  const sampled = [...filled.slice(0, SAMPLED_AT_EACH_END), ...filled.slice(-SAMPLED_AT_EACH_END)];
  return paths.map((path) => ({
    path,
    sample: sampled.includes(path) ? trySample(path) : undefined,
  }));
}

/** Calls runtime code, and reports a `JobError` from it as a diagnostic. */
export function reportingJobErrors<T>(action: () => T, diagnostics: Diagnostics, span?: Span) {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof JobError)) throw cause;
    diagnostics.report(unreadableData(cause.message, cause.hints[0]), span);
    return undefined;
  }
}

/** Samples a data set's files again, if bytes at their ends lie outside the records. */
export function filesWithin(files: readonly DataFile[], margins: Margins): readonly DataFile[] {
  if (!margins.headerBytes && !margins.trailerBytes) return files;
  return files.map((file) =>
    file.sample && !isSelfDefining(file)
      ? { ...file, sample: trySample(file.path, margins) }
      : file,
  );
}

export function trySample(path: string, margins: Margins = {}): Sample | undefined {
  const stats = path === "-" || path === "/dev/stdin" ? undefined : statOf(path);
  if (!stats?.isFile()) return undefined;
  try {
    const sample = sampleInside(path, margins);
    return sample.bytes.length > 0 ? sample : undefined;
  } catch {
    // If the file is still unreadable when the job runs, the job reports it.
    return undefined;
  }
}

export function isSelfDefining({ sample }: DataFile): boolean {
  return sample !== undefined && startsWith(sample.bytes, STORED_MAGIC);
}

/**
 * Whether records can be found without a layout, from a declared RECFM or LRECL or from a sample.
 */
export function canFindRecords({ entry, files }: Member, flags: Declared): boolean {
  const { recfm, lrecl } = { ...flags, ...entry };
  return Boolean(recfm ?? lrecl) || files.some(({ sample }) => sample);
}

/** Returns the data set's name for a message, with the file's path if it has several files. */
export function labelOf(member: Member, file: DataFile): string {
  return member.files.length > 1 ? `${spell(member.name)} (${file.path})` : member.label;
}

/** The name for a note about a file. The files of a pattern share one, and so one note. */
export function noteLabel(member: Member, label: string): string {
  return member.patterns.length > 0 ? member.label : label;
}
