import path from "node:path";
import { CATALOG_FILE } from "../../runtime/input/files/catalog.ts";
import { type DatasetName, spell } from "../../runtime/core/dataset-name.ts";
import { inside, statOf } from "../../runtime/input/files/search.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/sources.ts";
import { readTextFile } from "../text/read-text.ts";
import { suggest } from "../text/suggest.ts";
import { type Declared, FLAG_NAMES, readDeclared } from "./declared.ts";
import { type Json, type JsonMember, parseJson } from "./json.ts";
import type { Member } from "./member.ts";

/** The entries of `mqfl.json`, keyed by data set name in upper case. */
export type Catalog = ReadonlyMap<string, Declared>;

/** Reads the catalog in the root folder, if there is one, and reports all of its errors. */
export function readCatalog(root: string, diagnostics: Diagnostics): Catalog {
  const entries = new Map<string, Declared>();
  const place = inside(root, CATALOG_FILE);
  const file = statOf(place) && readTextFile(place, diagnostics);
  const isEmpty = file?.text.trim() === "";
  if (file && isEmpty) diagnostics.report(messages.emptyCatalog(file.name));
  const json = file && !isEmpty && parseJson(file, diagnostics);
  if (!json) return entries;

  for (const section of membersOf(json, "the catalog", diagnostics)) {
    if (section.name !== "datasets") {
      const likely = suggest(section.name, ["datasets"]);
      const message = messages.unknownAttribute(section.name, ["datasets"], likely);
      if (section.name !== "$schema") diagnostics.report(message, section.span);
      continue;
    }
    for (const entry of membersOf(section.value, '"datasets"', diagnostics)) {
      const attributes = membersOf(entry.value, `the entry for ${entry.name}`, diagnostics).map(
        ({ name, span, value }) => ({ name, nameSpan: span, ...value }),
      );
      entries.set(keyOf(entry), readDeclared(attributes, diagnostics));
    }
  }
  return entries;
}

/** A PDS member inherits its library's attributes, unless its own entry overrides them. */
export function entryOf(catalog: Catalog, name: DatasetName): Declared {
  return { ...catalog.get(name.name.toUpperCase()), ...catalog.get(spell(name).toUpperCase()) };
}

/** The attributes that say how a file's bytes are read. */
const READING = ["layout", ...FLAG_NAMES] as const;

/** A pattern's entry, with what the entries of its files say. Those must all agree. */
export function entryOfPattern(
  catalog: Catalog,
  root: string,
  { name, span, files }: Pick<Member, "name" | "span" | "files">,
  diagnostics: Diagnostics,
): Declared {
  const own = entryOf(catalog, name);
  const entries = files.map((file) => {
    const label = path.relative(root, file.path).replaceAll(path.sep, "/");
    return { label, entry: { ...own, ...catalog.get(label.toUpperCase()) } };
  });
  if (entries.length === 0) return own;
  const [first] = entries;
  for (const attribute of READING) {
    const other = entries.find(
      ({ entry }) => textOf(entry, attribute) !== textOf(first.entry, attribute),
    );
    if (!other) continue;
    const [one, another] = [first, other].map(
      ({ label, entry }) => `${label} has ${textOf(entry, attribute)}`,
    );
    diagnostics.report(messages.membersDisagree(attribute, one, another), span);
  }
  const shared = Object.entries(first.entry).filter(([key]) => READING.some((one) => one === key));
  return { ...own, ...Object.fromEntries(shared) };
}

function textOf(entry: Declared, attribute: (typeof READING)[number]): string {
  const value = entry[attribute] ?? "none in the catalog";
  if (typeof value !== "object") return String(value);
  return "text" in value ? value.text : value.name;
}

function membersOf(json: Json, what: string, diagnostics: Diagnostics): readonly JsonMember[] {
  if (!json.members) diagnostics.report(messages.badCatalogShape(what), json.span);
  const seen = new Map<string, JsonMember>();
  for (const member of json.members ?? []) {
    const first = seen.get(keyOf(member));
    if (!first) seen.set(keyOf(member), member);
    else {
      const related = { span: first.span, text: "first given here" };
      diagnostics.report(messages.repeatedEntry(member.name), member.span, related);
    }
  }
  return [...seen.values()];
}

function keyOf({ name }: JsonMember): string {
  return name.trim().toUpperCase();
}
