import { ATTRIBUTE_NAMES } from "../../runtime/input/files/catalog.ts";
import { RECORD_LIMIT } from "../../runtime/input/variable/record-chain.ts";
import type { Margins, Recfm } from "../../runtime/core/reader.ts";
import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import { badAttribute, unknownAttribute } from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
import { AS_WRITTEN, type Placement } from "../layouts/placement.ts";
import type { CheckOptions } from "../options.ts";
import type { CodePage } from "../text/code-page.ts";
import { findCodePage } from "../text/code-pages.ts";
import { suggest } from "../text/suggest.ts";

/** The attributes that a catalog entry, the flags or a map's RECORD line declare. */
export interface Declared {
  readonly path?: LocatedText;
  readonly layout?: LocatedText;
  readonly key?: LocatedText;
  readonly recfm?: Recfm;
  readonly lrecl?: number;
  readonly codepage?: CodePage;
  readonly odo?: "slide" | "max";
  readonly float?: "ibm" | "ieee";
  readonly nuls?: "keep" | "blank";
  readonly skip?: number;
  readonly "skip-last"?: number;
  readonly "header-bytes"?: number;
  readonly "trailer-bytes"?: number;
  readonly "prefix-bytes"?: number;
  readonly level01?: Placement["level01"];
  readonly fd?: string;
  readonly records?: number;
}

export interface LocatedText {
  readonly text: string;
  readonly span?: Span;
}

/** An attribute before it is checked. `value` is absent if it is neither text nor a number. */
export interface RawAttribute {
  readonly name: string;
  readonly value?: string | number;
  readonly nameSpan?: Span;
  readonly span?: Span;
}

/** The attributes that are flags too, each with its name among the options of `compile()`. */
const OPTION_NAMES = {
  recfm: "recfm",
  lrecl: "lrecl",
  codepage: "codepage",
  odo: "odo",
  float: "float",
  nuls: "nuls",
  skip: "skip",
  "skip-last": "skipLast",
  "header-bytes": "headerBytes",
  "trailer-bytes": "trailerBytes",
  "prefix-bytes": "prefixBytes",
  level01: "level01",
  fd: "fd",
} as const satisfies { [N in Name]?: keyof CheckOptions };

export const FLAG_NAMES = Object.keys(OPTION_NAMES) as (keyof typeof OPTION_NAMES)[];

const MARGIN_NAMES = ["skip", "skip-last", "header-bytes", "trailer-bytes"] as const;

/** What a data set declares if it has only records, none of which is a header or a trailer. */
export const NO_MARGINS: Declared = Object.fromEntries(MARGIN_NAMES.map((name) => [name, 0]));

type Name = (typeof ATTRIBUTE_NAMES)[number];

interface Reader<Value> {
  readonly wanted: string;
  read(text: string, span?: Span): Value | Message | undefined;
}

// The suffixes A and M only say that the first byte is a carriage control character.
const RECFMS: readonly [RegExp, Recfm][] = [
  [/^FB?S?[AM]?$/, "FB"],
  [/^VB?S?[AM]?$/, "V"],
  [/^BDW$/, "BDW"],
  [/^RECORD$/, "RECORD"],
  [/^V-EXCLUSIVE$/, "V-EXCLUSIVE"],
  [/^V-LE$/, "V-LE"],
  [/^TEXT$/, "TEXT"],
  [/^STREAM$/, "STREAM"],
];

const RECORDS = integer(0, Number.MAX_SAFE_INTEGER, "a whole number of records");
const BYTES = integer(0, RECORD_LIMIT, "a whole number from 0 to 16777216 (16 MiB)");

const READERS: { readonly [N in Name]: Reader<Declared[N]> } = {
  path: locatedText("a file's path"),
  layout: locatedText("a layout's path or name"),
  key: locatedText("a field's name"),
  recfm: {
    wanted: "one of F, FB, V, VB, VBS, BDW, RECORD, V-EXCLUSIVE, V-LE, TEXT and STREAM",
    read: (text) => RECFMS.find(([spelling]) => spelling.test(text.toUpperCase()))?.[1],
  },
  lrecl: integer(1, RECORD_LIMIT, "a whole number from 1 to 16777216 (16 MiB)"),
  codepage: { wanted: "the name of a code page", read: findCodePage },
  odo: oneOf("slide", "max"),
  float: oneOf("ibm", "ieee"),
  nuls: oneOf("keep", "blank"),
  skip: RECORDS,
  "skip-last": RECORDS,
  "header-bytes": BYTES,
  "trailer-bytes": BYTES,
  "prefix-bytes": BYTES,
  level01: oneOf("alternatives", "consecutive"),
  fd: { wanted: "the name of a file in a COBOL program", read: (text) => text.toUpperCase() },
  records: RECORDS,
};

/** Checks and converts attributes. Reports each one that is not in `known` or has a bad value. */
export function readDeclared(
  attributes: Iterable<RawAttribute>,
  diagnostics: Diagnostics,
  known: readonly Name[] = ATTRIBUTE_NAMES,
): Declared {
  const declared: Record<string, unknown> = {};
  for (const { name: written, value, nameSpan, span } of attributes) {
    const name = known.find((candidate) => candidate === written);
    if (!name) {
      diagnostics.report(unknownAttribute(written, known, suggest(written, known)), nameSpan);
      continue;
    }
    const { wanted, read } = READERS[name];
    const isText = typeof value === "string" || !["path", "layout", "key"].includes(name);
    const text = isText ? String(value ?? "").trim() : "";
    const result = text === "" ? undefined : read(text, span);
    if (typeof result === "object" && "severity" in result) diagnostics.report(result, span);
    else if (result !== undefined) declared[name] = result;
    else {
      const shown = JSON.stringify(value) ?? span?.file.text.slice(span.start, span.end);
      diagnostics.report(badAttribute(span ? name : `--${name}`, shown, wanted), span);
    }
  }
  return declared;
}

/** The attributes that the options give, under the names of their flags. */
export function givenFlags(options: CheckOptions): RawAttribute[] {
  const all = FLAG_NAMES.map((name) => ({ name, value: options[OPTION_NAMES[name]] }));
  return all.filter(({ value }) => value !== undefined);
}

export function declaredByFlags(options: CheckOptions, diagnostics: Diagnostics): Declared {
  return readDeclared(givenFlags(options), diagnostics);
}

export function placementOf(declared: Declared): Placement {
  return {
    level01: declared.level01 ?? AS_WRITTEN.level01,
    prefixBytes: declared["prefix-bytes"] ?? AS_WRITTEN.prefixBytes,
  };
}

/** A margin of 0 is left out. */
export function marginsOf(declared: Declared): Margins {
  const margins = MARGIN_NAMES.filter((name) => declared[name]);
  return Object.fromEntries(margins.map((name) => [OPTION_NAMES[name], declared[name]]));
}

/** The margins that are not 0 and the placement that is not the default, as in `skip-last 1`. */
export function framingWords(margins: Margins, { level01, prefixBytes }: Placement): string[] {
  const counts = MARGIN_NAMES.map((name) => [name, margins[OPTION_NAMES[name]]] as const);
  return [
    ...counts.flatMap(([name, count]) => (count ? `${name} ${count}` : [])),
    ...(prefixBytes > 0 ? [`prefix-bytes ${prefixBytes}`] : []),
    ...(level01 === AS_WRITTEN.level01 ? [] : [`level01 ${level01}`]),
  ];
}

/** Reads the attributes on a map's RECORD line. */
export function declaredByLayout(
  { attributes }: Pick<Layout, "attributes">,
  diagnostics: Diagnostics,
): Declared {
  const written = [...attributes].map(([name, { value, span }]) => ({
    name,
    value,
    span,
    nameSpan: span,
  }));
  return readDeclared(written, diagnostics, [...FLAG_NAMES, "key", "records"]);
}

function locatedText(wanted: string): Reader<LocatedText> {
  return { wanted, read: (text, span) => ({ text, span }) };
}

function integer(min: number, max: number, wanted: string): Reader<number> {
  const fits = (text: string) => /^\d+$/.test(text) && min <= +text && +text <= max;
  return { wanted, read: (text) => (fits(text) ? Number(text) : undefined) };
}

function oneOf<Word extends string>(...words: Word[]): Reader<Word> {
  return {
    wanted: words.join(" or "),
    read: (text) => words.find((word) => word === text.toLowerCase()),
  };
}
