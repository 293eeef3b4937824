import { type DatasetName, spell } from "../../runtime/input/dataset-name.ts";
import { locate } from "../../runtime/input/find.ts";
import { startsWith } from "../../runtime/input/memory.ts";
import { type Sample, sampleFile } from "../../runtime/input/sample.ts";
import { statOf } from "../../runtime/input/under.ts";
import { JobError } from "../../runtime/job-error.ts";
import type { Places } from "../../runtime/run.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import { STORED_MAGIC } from "../../runtime/stored/magic.ts";
import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { unreadableData } from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
import type { Declared } from "./declared.ts";

/** One of a source's names, and what is known of it before its layout is. */
export interface Member {
  readonly name: DatasetName;
  /** The name as messages give it. */
  readonly label: string;
  readonly span: Span;
  /** From the catalog. */
  readonly entry: Declared;
  readonly earlier?: Earlier;
  /** None if an earlier statement creates it, since what is there now will be gone. */
  readonly files: readonly DataFile[];
}

/** What an earlier statement writes. Text has no layout. */
export interface Earlier {
  readonly described?: Described;
  readonly declared: Declared;
}

export interface Described {
  readonly layout: Layout;
  /** Present when the data is self-defining. */
  readonly dictionary?: Dictionary;
}

export interface DataFile {
  readonly path: string;
  /** Absent for a file that is missing, empty, unreadable or a pipe. */
  readonly sample?: Sample;
}

export function findData(
  { name, span }: Pick<Member, "name" | "span">,
  places: Places,
  diagnostics: Diagnostics,
): DataFile[] {
  const paths = reportingFaults(() => locate(name, places), diagnostics, span) ?? [];
  return paths.map((path) => ({ path, sample: trySample(path) }));
}

/** Runs a part of the runtime, and makes a diagnostic of its failure. */
export function reportingFaults<T>(action: () => T, diagnostics: Diagnostics, span?: Span) {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof JobError)) throw cause;
    diagnostics.report(unreadableData(cause.message, cause.hints[0]), span);
    return undefined;
  }
}

export function trySample(path: string): Sample | undefined {
  const stats = path === "-" || path === "/dev/stdin" ? undefined : statOf(path);
  if (!stats?.isFile()) return undefined;
  try {
    const sample = sampleFile(path);
    return sample.bytes.length > 0 ? sample : undefined;
  } catch {
    // The job will say why, should the file still be so when it runs.
    return undefined;
  }
}

export function isSelfDefining({ sample }: DataFile): boolean {
  return sample !== undefined && startsWith(sample.bytes, STORED_MAGIC);
}

/** Whether its records may be told apart without a layout: by what is declared, or by a sample. */
export function canBeFramed({ entry, files }: Member, flags: Declared): boolean {
  const { recfm, lrecl } = { ...flags, ...entry };
  return Boolean(recfm ?? lrecl) || files.some(({ sample }) => sample);
}

/** A member's name, with the file if it has several. */
export function labelOf(member: Member, file: DataFile): string {
  return member.files.length > 1 ? `${spell(member.name)} (${file.path})` : member.label;
}
