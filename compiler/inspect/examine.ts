// A file as a layout reads it: the first records field by field, and the first thing wrong.

import type { ScanInput } from "../../runtime/core/reader.ts";
import { counted } from "../../runtime/core/wording.ts";
import { skippingLast } from "../../runtime/input/skip-last.ts";
import { describeInvalid } from "../../runtime/scheduler/invalid-values.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { framingWords } from "../sources/declared.ts";
import type { ResolvedSource } from "../sources/resolve.ts";
import { withAdvice, type Advice } from "./advise.ts";
import { cellDecoder, elementsOf, type Cell } from "./cells.ts";
import {
  firstRecords,
  readerOf,
  type FirstRecords,
  type InspectedSource,
} from "./first-records.ts";
import { showRecord } from "./show-record.ts";
import type { Subject } from "./subject.ts";
import { aligned, showFindings, type Finding } from "./wording.ts";

export interface Examination {
  /** Paragraphs of lines. */
  readonly sections: readonly (readonly string[])[];
  /** Whether a job that read every field would stop. */
  readonly isFaulty: boolean;
}

/** Records are checked beyond those that are shown, up to this many values. */
const MOST_VALUES = 20_000;

export async function examine(
  subject: Subject,
  source: InspectedSource,
  wanted: { readonly records: number; readonly from?: number },
  advice: Advice | undefined,
): Promise<Examination> {
  const { layout, attributes } = source;
  const [margins] = attributes.margins;
  const skip = wanted.from ? wanted.from - 1 : (margins.skip ?? 0);
  const file = { ...subject.file, dataset: { ...subject.file.dataset, ...margins, skip } };
  const input = { reader: skippingLast(readerOf(source)), files: [file] };
  const { elements, omitted } = elementsOf(layout, attributes);
  const limits = { least: wanted.records, most: Math.ceil(MOST_VALUES / (elements.length || 1)) };
  const read = await firstRecords(input.reader, { ...subject, file }, limits);

  const sections = [describeSource(source, omitted)];
  const decode = cellDecoder({ ...source, names: [], promisesOrder: false }, elements);
  let invalid: Finding | undefined;
  for (const [index, record] of read.records.entries()) {
    const isWanted = index < wanted.records;
    if (invalid && !isWanted) break;
    const cells = decode(record.bytes);
    invalid ??= firstInvalid(cells, record.number, input);
    if (isWanted || invalid) sections.push(showRecord(record, cells, attributes));
  }
  const findings = withAdvice([...read.findings, ...(invalid ? [invalid] : [])], advice);
  const isFaulty = findings.some(({ severity }) => severity === "error");
  sections.push(...showFindings(findings));
  if (!isFaulty) sections.push([verdictOn(read, skip)]);
  return { sections: [...sections, ...(advice?.sections ?? [])], isFaulty };
}

function describeSource(
  { layout, attributes, dictionary }: ResolvedSource,
  omitted: number,
): string[] {
  const rows = [["Layout:", `${layout.name}, ${counted(layout.length, "byte")}`]];
  if (omitted > 0) rows.push(["", `Left out, to keep this short: ${counted(omitted, "field")}`]);
  if (!dictionary) rows.push(["Read as:", flagsOf(attributes)]);
  return aligned(rows);
}

function flagsOf(attributes: Attributes): string {
  const { recfm, lrecl, page, odo, float, margins } = attributes;
  const flags = [
    `--recfm ${recfm}`,
    (recfm === "FB" || recfm === "TEXT") && `--lrecl ${lrecl}`,
    ...framingWords(margins[0], attributes).map((words) => `--${words}`),
    `--codepage ${page.name}`,
    odo !== "slide" && `--odo ${odo}`,
    float !== "ibm" && `--float ${float}`,
  ];
  return flags.filter(Boolean).join(" ");
}

/** Only the fields of `*` count: a redefinition is often not the one that a record uses. */
function firstInvalid(
  cells: readonly Cell[],
  record: number,
  input: ScanInput,
): Finding | undefined {
  for (const cell of cells) {
    const { element, offset, bytes, content } = cell;
    if (content.kind !== "invalid" || !element.field.inStar) continue;
    const { name, gapsBefore } = element;
    const slides = gapsBefore.length > 0;
    const field = {
      name,
      offset: element.offset,
      length: bytes.length,
      type: content.expected,
      slides,
    };
    const message = describeInvalid({ scan: 0, file: 0, record, field, offset, bytes }, [input]);
    const { spec } = input.reader;
    const advice = spec.advisor?.onValue(input.files[0], spec, field, bytes) ?? [];
    const hints = [...advice, ...otherType(cell, cells)];
    return { severity: "error", message, hints };
  }
  return undefined;
}

function otherType({ offset, bytes }: Cell, cells: readonly Cell[]): string[] {
  const overlaps = (other: Cell) =>
    other.offset < offset + bytes.length && offset < other.offset + other.bytes.length;
  const other = cells.find((cell) => !cell.element.field.inStar && overlaps(cell));
  if (!other) return [];
  return [
    `${other.element.name} redefines these bytes: if the file has several types of record, give a map a TYPE line for each, or test the type first in WHERE`,
  ];
}

function verdictOn({ records, areAll }: FirstRecords, skipped: number): string {
  if (records.length === 0)
    return `It has no records${skipped > 0 ? ` after record ${skipped}` : ""}.`;
  const range = `records ${records[0].number} to ${records[records.length - 1].number}`;
  return `No field is invalid in ${range}. ${areAll ? "The file ends there" : "Later ones were not checked"}.`;
}
