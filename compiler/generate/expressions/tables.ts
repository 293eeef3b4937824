// The constants that depend on a code page or on a literal.

import { needsTranslation, type Type } from "../../ir/types.ts";
import { call, type Code, construct, data, imported, joined, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { type CodePage, UNICODE } from "../../text/code-page.ts";
import { textOf } from "../../text/spelling.ts";
import { hexOf } from "./bytes.ts";
import type { Place } from "./value.ts";

/** The runtime's function that says how each kind of output writes a character. */
const SPELLINGS = {
  csv: "csvSpelling",
  json: "jsonSpelling",
  shown: "shown",
  template: "templateSpelling",
  quoted: "quotedSpelling",
  exact: "exactSpelling",
} as const;

export type AlphabetKind = keyof typeof SPELLINGS;

/** Literals are cached, since wide rows ask for a page thousands of times and escaping is slow. */
const literals = new WeakMap<CodePage, Code>();

/** The constant that holds a code page's 256 characters. */
export function charactersOf(page: CodePage, module: Module): Code {
  const quarter = (index: number) => page.characters.slice(64 * index, 64 * index + 64);
  const literal = literals.get(page) ?? joined([0, 1, 2, 3].map(quarter), " + ");
  literals.set(page, literal);
  return module.constant(page.name, literal, `The character of each byte in ${page.name}.`);
}

/** The runtime's `Charset` for text of a type. */
export function charsetOf(type: Type, module: Module): Code {
  const page = type.kind === "text" ? type.page : UNICODE;
  return module.constant(
    `charset ${page.name}`,
    construct("Charset", charactersOf(page, module), page === UNICODE || undefined),
  );
}

export function alphabetOf(kind: AlphabetKind, page: CodePage, module: Module): Code {
  const spelling = imported(SPELLINGS[kind]);
  const specials = kind === "csv" ? imported("CSV_SPECIALS") : undefined;
  if (page === UNICODE) {
    return module.constant(`${kind} unicode`, construct("UnicodeAlphabet", spelling, specials));
  }
  const args = [charactersOf(page, module), spelling];
  const alphabet = module.isTiny
    ? construct("Alphabet", ...args)
    : construct("PairAlphabet", ...args, specials);
  return module.constant(`${kind} ${page.name}`, alphabet);
}

export function nameRuleOf(kind: "DSNAME" | "VOLSER", page: CodePage, module: Module): Code {
  return module.constant(`${kind} rule`, construct("NameRule", kind, charactersOf(page, module)));
}

export function dateTableOf(pattern: string, module: Module): Code {
  return module.constant("dates", construct("DateTable", pattern));
}

export function literalPlace(bytes: Uint8Array, module: Module, page: CodePage): Place {
  const text = textOf(bytes.subarray(0, 24), page);
  const view = module.constant(`text ${text}`, call("hexView", hexOf(bytes)));
  return { view, bytes: js`new Uint8Array(${view}.buffer)`, offset: 0, length: bytes.length };
}

/** The table that turns text of one type into the code page of another, if it needs one. */
export function translationOf(from: Type, to: Type, module: Module): Code | undefined {
  if (from.kind !== "text" || to.kind !== "text" || !needsTranslation(from, to)) return undefined;
  if (from.page === UNICODE || to.page === UNICODE) throw new Error("no table translates UTF-8");
  const byteOf = (character: string): number =>
    (character === "\uFFFD" ? undefined : to.page.byteOf(character)) ?? 256;
  const doc = `Each byte of ${from.page.name} in ${to.page.name}, or 256 if that lacks it.`;
  return module.constant(`to ${to.page.name}`, data(Array.from(from.page.characters, byteOf)), doc);
}
