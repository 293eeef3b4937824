import { shown } from "../../runtime/format/alphabet.ts";
import { spell } from "../../runtime/core/dataset-name.ts";
import { describeFile } from "../../runtime/input/files/errors.ts";
import { placesOf } from "../../runtime/input/files/find.ts";
import { sampleWithin } from "../../runtime/input/files/sample.ts";
import { counted } from "../../runtime/core/wording.ts";
import { scanOfElements } from "../check/records/whole-scan.ts";
import { Diagnostics } from "../diagnostics/diagnostic.ts";
import { noLayout } from "../diagnostics/messages/sources.ts";
import type { CheckOptions } from "../options.ts";
import { givenFlags } from "../sources/declared.ts";
import { SourceResolver } from "../sources/resolve.ts";
import { elementsOf } from "./cells.ts";
import { examine, type Examined } from "./examine.ts";
import { findSubject, type Subject } from "./subject.ts";
import { survey } from "./survey.ts";

export interface InspectOptions extends CheckOptions {
  /** A layout's path or name. Without it, the layout is the one that a query would find, if any. */
  readonly using?: string;
  /** How many records to show, and the number of the first. */
  readonly records: number;
  readonly from?: number;
}

export interface Inspection {
  readonly text: string;
  readonly isFaulty: boolean;
}

/** What `mqflc inspect` prints. Throws a `JobError` if the data cannot be found or read. */
export async function inspect(
  data: string,
  options: InspectOptions,
  diagnostics: Diagnostics,
): Promise<Inspection> {
  const subject = findSubject(data, placesOf(options));
  const examined = resolve(subject, options, diagnostics);
  const examination = examined && (await examine(subject, examined, options));
  // The survey guesses from the bytes alone, so it is left out when the layout fits in some way.
  const isOpen =
    !subject.sample.isStored &&
    !examined?.scan.streamLength &&
    !examination?.hasCure &&
    (!examination || examination.isFaulty);
  const sections = [
    [describeSubject(subject)],
    isOpen
      ? survey(sampleWithin(subject.sample, examined?.source.attributes.margins[0] ?? {}), {
          preview: !examination,
        })
      : [],
    ...(examination?.sections ?? [diagnostics.errorCount > 0 ? [] : [nextStep(options)]]),
  ].filter((lines) => lines.length > 0);
  const text = sections.map((lines) => lines.map((line) => `${shown(line)}\n`).join("")).join("\n");
  return { text, isFaulty: examination?.isFaulty ?? false };
}

function nextStep(options: InspectOptions): string {
  const unused = givenFlags(options).map(({ name }) => name);
  const flags = unused.length > 0 ? `, and --${unused.join(", --")} will apply` : "";
  return `With --using LAYOUT, this shows the records field by field${flags}.`;
}

function describeSubject({ file, sample, fileCount }: Subject): string {
  const facts = [
    counted(file.size ?? 0, "byte"),
    sample.isGzip && "compressed with gzip",
    sample.isStored && "self-defining, so a query needs no layout or flags for it",
    fileCount > 1 && `the first of ${fileCount} files`,
  ];
  return `${describeFile(file)}: ${facts.filter(Boolean).join(", ")}`;
}

/** The layout and attributes that a query would get. */
function resolve(
  { file, sample }: Subject,
  options: InspectOptions,
  diagnostics: Diagnostics,
): Examined | undefined {
  const { name } = file.dataset;
  const key = spell(name);
  const { using } = options;
  const isEmbedded = using ? using.toUpperCase() === "FROMDATASET" : sample.isStored;
  const layout = using && !isEmbedded ? { [key]: using } : undefined;
  const found = new Diagnostics();
  const resolver = new SourceResolver({ ...options, dd: { [key]: file.path }, layout }, found);
  const span = { file: { name: "", text: "" }, start: 0, end: 0 };
  const embedded = isEmbedded ? ({ kind: "fromdataset", span } as const) : undefined;
  const source = resolver.resolve({ names: [{ name, span }], using: embedded, span });
  resolver.finish();
  const listed = source && elementsOf(source.layout, source.attributes);
  const scan = listed && scanOfElements(source, listed.elements, { diagnostics: found, resolver });
  // There is no query to point at, no layout is required, and what was detected is shown anyway.
  for (const { span: place, related, ...message } of found.all) {
    if (message.code === noLayout.code || (place === span && message.severity === "note")) continue;
    diagnostics.report(message, place === span ? undefined : place, ...related);
  }
  return scan && { source, scan, ...listed };
}
