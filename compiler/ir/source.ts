import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import type { Layout, RecordType } from "../layouts/layout.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";

/** What FROM or JOIN reads: some data sets with one layout. */
export interface Source {
  readonly names: readonly DatasetName[];
  readonly alias?: string;
  readonly layout: Layout;
  readonly attributes: Attributes;
  /** TYPE: only the records of this type are read. */
  readonly type?: RecordType;
  /** Present if the data sets are self-defining. Their records are then fixed. */
  readonly dictionary?: Dictionary;
  /** About how many records it has, if that can be told. Asking may read its files. */
  readonly estimateRecords?: () => number | undefined;
  /** What the sample of each of its files shows. Only advice uses it. */
  readonly diagnoses?: readonly FileDiagnosis[];
  /** NOSORT: the records ascend by the keys that they are joined on. */
  readonly promisesOrder: boolean;
}

/** Types are numbered from 1, in the order of their lines. */
export function typeNumber({ layout }: Source, type: RecordType): number {
  return (layout.rules?.types.indexOf(type) ?? -1) + 1;
}

/** A type, and then its ancestors up to the root. */
export function lineOf(type: RecordType | undefined): RecordType[] {
  return type ? [type, ...lineOf(type.parent)] : [];
}

/** Whether each record has a length of its own, and so may be shorter than its layout. */
export function hasVariableRecords({ attributes: { recfm } }: Source): boolean {
  return recfm !== "FB" && recfm !== "TEXT";
}

/** Whether any of its files has more to pass over than header records. */
export function hasOuterMargins({ attributes }: Source): boolean {
  return attributes.margins.some((one) => one.skipLast || one.headerBytes || one.trailerBytes);
}

/** Gives a field's name as a heading. A quoted AS name keeps its case in a dictionary. */
export function spellingIn({ dictionary }: Source): (name: string) => string {
  const spellings = new Map(dictionary?.columns.map(({ name }) => [name.toUpperCase(), name]));
  return (name) => spellings.get(name) ?? name;
}
