import type { CodePage } from "../../text/code-page.ts";
import { call, imported, js, type Code } from "../code.ts";
import type { Module } from "../module.ts";

export type AlphabetKind = "csv" | "json" | "shown" | "template" | "quoted" | "exact";

/** Wide rows ask for a page thousands of times, and its literal is slow to escape. */
const literals = new WeakMap<CodePage, Code>();

/** The constant that holds a code page's 256 characters. */
export function charactersOf(page: CodePage, module: Module): Code {
  const literal = literals.get(page) ?? js`${page.characters}`;
  literals.set(page, literal);
  return module.constant(page.name, literal, `The character of each byte in ${page.name}.`);
}

export function alphabetOf(kind: AlphabetKind, page: CodePage, module: Module): Code {
  const alphabet = call(`${kind}Alphabet`, charactersOf(page, module));
  return module.constant(`${kind} ${page.name}`, alphabet);
}

export function nameRuleOf(kind: "DSNAME" | "VOLSER", page: CodePage, module: Module): Code {
  const rule = js`new ${imported("NameRule")}(${kind}, ${charactersOf(page, module)})`;
  return module.constant(`${kind} rule`, rule);
}

export function dateTableOf(pattern: string, module: Module): Code {
  return module.constant("dates", js`new ${imported("DateTable")}(${pattern})`);
}
