// A file as a layout reads it: the first records field by field, and the first thing wrong.

import type { FieldInfo } from "../../runtime/core/batch.ts";
import type { ScanInput } from "../../runtime/core/reader.ts";
import { counted } from "../../runtime/core/wording.ts";
import { skippingLast } from "../../runtime/input/skip-last.ts";
import { describeInvalid } from "../../runtime/scheduler/invalid-values.ts";
import { MapSelection } from "../advice/map-selection.ts";
import type { Scan } from "../ir/relation.ts";
import type { Element } from "../layouts/element-types.ts";
import type { RecordType } from "../layouts/layout.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { framingWords } from "../sources/declared.ts";
import type { ResolvedSource } from "../sources/resolve.ts";
import { adviseOn, NO_ADVICE, withAdvice } from "./advise.ts";
import { cellDecoder, isPlainlyRead, MOST_SECTION_ELEMENTS, type Cell } from "./cells.ts";
import { firstRecords, readerOf, type FirstRecords } from "./first-records.ts";
import { showRecord, type ShownRecord } from "./show-record.ts";
import type { Subject } from "./subject.ts";
import { aligned, showFindings, type Finding } from "./wording.ts";

export interface Examination {
  /** Paragraphs of lines. */
  readonly sections: readonly (readonly string[])[];
  /** Whether a job that read every field would stop. */
  readonly isFaulty: boolean;
  /** Whether it says how the layout can be made to fit. */
  readonly hasCure: boolean;
}

/** Records are checked beyond those that are shown, up to this many values. */
const MOST_VALUES = 20_000;

/** A source whose map has been checked. */
export interface Examined {
  readonly source: ResolvedSource;
  readonly scan: Scan;
  readonly elements: readonly Element[];
  /** How many fields `elements` leaves out. */
  readonly omitted: number;
}

export async function examine(
  subject: Subject,
  { source, scan, elements, omitted }: Examined,
  wanted: { readonly records: number; readonly from?: number },
): Promise<Examination> {
  const { attributes, diagnoses } = source;
  const selection = new MapSelection(scan);
  const advice = diagnoses.length > 0 ? adviseOn(diagnoses[0], attributes, selection) : NO_ADVICE;
  const [margins] = attributes.margins;
  const skip = wanted.from ? wanted.from - 1 : (margins.skip ?? 0);
  const file = { ...subject.file, dataset: { ...subject.file.dataset, ...margins, skip } };
  const input = { reader: skippingLast(readerOf(scan)), files: [file] };
  const read = await firstRecords(
    input.reader,
    { ...subject, file },
    {
      least: wanted.records,
      most: Math.ceil(MOST_VALUES / (elements.length || 1)),
      describes: (record) => selection.describes(record),
    },
  );

  const sections = [describeSource(source, omitted)];
  const decode = cellDecoder(scan, elements);
  let invalid: Finding | undefined;
  for (const [index, record] of read.records.entries()) {
    const isWanted = index < wanted.records;
    if (invalid && !isWanted) break;
    const { cells, misplaced } = decode(record);
    const shown = byType(cells, selection.typeOf(record), scan, selection);
    invalid ??= firstInvalid(shown, misplaced, record.number, input);
    if (isWanted || invalid) sections.push(showRecord(record, shown, attributes));
  }
  const findings = withAdvice([...read.findings, ...(invalid ? [invalid] : [])], advice);
  const isFaulty = findings.some(({ severity }) => severity === "error");
  sections.push(...showFindings(findings));
  if (!isFaulty) sections.push([verdictOn(read, skip), ...typeCounts(read, scan, selection)]);
  return { sections: [...sections, ...advice.sections], isFaulty, hasCure: advice.hasCure };
}

/** A record that has a type is shown without the other descriptions of that type's bytes. */
function byType(
  cells: readonly Cell[],
  type: RecordType | undefined,
  { rules }: Scan,
  selection: MapSelection,
): ShownRecord {
  const star = selection.fieldsOf(type);
  const isRead = ({ element }: Cell) => isPlainlyRead(element.field, star);
  if (!rules?.type) return { cells, isRead };
  const own = cells.filter(({ element }) => element.field.types?.length);
  const isReplaced = (cell: Cell) =>
    !isRead(cell) && !cell.element.field.types?.length && own.some((other) => overlap(cell, other));
  const words = type ? `type ${type.name}` : "of no type";
  return { cells: cells.filter((cell) => !isReplaced(cell)), isRead, type: words };
}

function overlap(one: Cell, other: Cell): boolean {
  return (
    other.offset < one.offset + one.bytes.length && one.offset < other.offset + other.bytes.length
  );
}

function describeSource(
  { layout, attributes, dictionary }: ResolvedSource,
  omitted: number,
): string[] {
  const rows = [["Layout:", `${layout.name}, ${counted(layout.length, "byte")}`]];
  if (omitted > 0) rows.push(["", `Left out, to keep this short: ${counted(omitted, "field")}`]);
  if (layout.rules?.sections.some(({ table }) => table)) {
    rows.push([
      "",
      `Of a counted section, only the first ${MOST_SECTION_ELEMENTS} elements are read`,
    ]);
  }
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
  shown: ShownRecord,
  [section]: readonly FieldInfo[],
  record: number,
  input: ScanInput,
): Finding | undefined {
  const place = { scan: 0, file: 0, record };
  for (const cell of shown.cells) {
    const { element, offset, bytes, content } = cell;
    if (content.kind !== "invalid" || !shown.isRead(cell)) continue;
    const { name, gapsBefore, frame } = element;
    const slides = gapsBefore.length > 0 || frame !== undefined;
    const { length } = bytes;
    const field = { name, offset: element.offset, length, type: content.expected, slides };
    const message = describeInvalid({ ...place, field, offset, bytes }, [input]);
    const { spec } = input.reader;
    const advice = spec.advisor?.onValue(input.files[0], spec, field, bytes, record) ?? [];
    return { severity: "error", message, hints: [...advice, ...otherType(cell, shown)] };
  }
  const value = section && { ...place, field: section, offset: 0, bytes: new Uint8Array(0) };
  return value && { severity: "error", message: describeInvalid(value, [input]), hints: [] };
}

function otherType(cell: Cell, { cells, isRead }: ShownRecord): string[] {
  const other = cells.find((one) => !isRead(one) && overlap(one, cell));
  if (!other) return [];
  return [
    `${other.element.name} redefines these bytes: if the file has several types of record, give a map a TYPE line for each, or test the type first in WHERE`,
  ];
}

function verdictOn({ records, areAll, passedOver }: FirstRecords, skipped: number): string {
  const others = counted(passedOver, "record");
  const end = areAll ? "The file ends there" : "Later ones were not checked";
  if (records.length === 0 && passedOver > 0)
    return `The map's WHERE passes over the first ${others}. ${end}.`;
  if (records.length === 0)
    return `It has no records${skipped > 0 ? ` after record ${skipped}` : ""}.`;
  const range = `records ${records[0].number} to ${records[records.length - 1].number}`;
  const where = passedOver > 0 ? ` The map's WHERE passed over ${others}.` : "";
  return `No field is invalid in ${range}.${where} ${end}.`;
}

function typeCounts(
  { records }: FirstRecords,
  { source }: Scan,
  selection: MapSelection,
): string[] {
  const types = source.layout.rules?.types ?? [];
  if (types.length === 0 || records.length === 0) return [];
  const found = records.map((record) => selection.typeOf(record));
  const count = (type?: RecordType) => found.filter((one) => one === type).length;
  const counts = types.map((type) => `${count(type)} ${type.name}`);
  return [
    `Their types: ${[...counts, ...(count() > 0 ? [`${count()} of none`] : [])].join(", ")}.`,
  ];
}
