import { ATTRIBUTE_NAMES } from "../../runtime/input/files/catalog.ts";
import { RECORD_LIMIT } from "../../runtime/input/variable/record-chain.ts";
import type { Recfm } from "../../runtime/core/reader.ts";
import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import { badAttribute, unknownAttribute } from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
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

export const FLAG_NAMES = [
  "recfm",
  "lrecl",
  "codepage",
  "odo",
  "float",
  "nuls",
  "skip",
  "fd",
] as const;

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
];

const READERS: { readonly [N in Name]: Reader<Declared[N]> } = {
  path: locatedText("a file's path"),
  layout: locatedText("a layout's path or name"),
  key: locatedText("a field's name"),
  recfm: {
    wanted: "one of F, FB, V, VB, VBS, BDW, RECORD, V-EXCLUSIVE, V-LE and TEXT",
    read: (text) => RECFMS.find(([spelling]) => spelling.test(text.toUpperCase()))?.[1],
  },
  lrecl: integer(1, RECORD_LIMIT, "a whole number from 1 to 16777216 (16 MiB)"),
  codepage: { wanted: "the name of a code page", read: findCodePage },
  odo: oneOf("slide", "max"),
  float: oneOf("ibm", "ieee"),
  nuls: oneOf("keep", "blank"),
  skip: integer(0, Number.MAX_SAFE_INTEGER, "a whole number of records"),
  fd: { wanted: "the name of a file in a COBOL program", read: (text) => text.toUpperCase() },
  records: integer(0, Number.MAX_SAFE_INTEGER, "a whole number of records"),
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

export function declaredByFlags(options: CheckOptions, diagnostics: Diagnostics): Declared {
  const given = FLAG_NAMES.filter((name) => options[name] !== undefined);
  return readDeclared(
    given.map((name) => ({ name, value: options[name] })),
    diagnostics,
  );
}

/** Reads the attributes on a map's RECORD line. */
export function declaredByLayout({ attributes }: Layout, diagnostics: Diagnostics): Declared {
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
