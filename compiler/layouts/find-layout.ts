import path from "node:path";
import { type DatasetName, spell } from "../../runtime/core/dataset-name.ts";
import { describeSearch, findUnder, LAYOUT_EXTENSIONS } from "../../runtime/input/files/search.ts";
import type { Message } from "../diagnostics/diagnostic.ts";
import { layoutNotFound, layoutTie } from "../diagnostics/messages/layouts.ts";
import { shownPath } from "../text/read-text.ts";
import { BUILT_IN_LIBRARY, BUILT_IN_MEMBERS, builtInLayoutPath } from "./built-in.ts";

/** Parses a layout's name: a data set `A.B`, a member `A.B(M)`, or a path if it has a slash. */
export function layoutName(text: string): DatasetName {
  if (/[/\\]/.test(text)) return { kind: "path", name: text };
  const [, name = text, member] = /^([^()]+)\(([^()]+)\)$/.exec(text) ?? [];
  return { kind: "dsname", name: name.toUpperCase(), member: member?.toUpperCase() };
}

/**
 * Finds the file for the first of `names` that is under one of `folders` or is built in. A data
 * file often has the same name as its layout, and a map the same name as the copybook that it
 * includes. So a file with a layout's extension is preferred, and `includer` is tried last.
 */
export function findLayout(
  names: readonly DatasetName[],
  folders: readonly string[],
  includer?: string,
  /** This extension is tried when no file has one of the usual ones. */
  otherExtension?: string,
): string | Message {
  const isOther = (file: string) => path.resolve(file) !== includer;
  const preferences = [
    (file: string) => isOther(file) && LAYOUT_EXTENSIONS.includes(path.extname(file)),
    isOther,
  ];
  const search = (tests: typeof preferences, extensions = LAYOUT_EXTENSIONS) => {
    for (const name of names) {
      for (const [folder, test] of folders.flatMap((at) => tests.map((is) => [at, is] as const))) {
        const files = findUnder(folder, name, extensions, test);
        if (files.length > 1) return layoutTie(spell(name), files.map(shownPath));
        if (files.length === 1) return files[0];
      }
    }
    return undefined;
  };
  const others = otherExtension
    ? [otherExtension, otherExtension.toLowerCase(), otherExtension.toUpperCase()]
    : [];
  return (
    search(preferences) ??
    builtIn(names[0]) ??
    search([isOther], [...new Set(others)]) ??
    search([() => true]) ??
    missing(names[0], folders, [...new Set([...LAYOUT_EXTENSIONS, ...others])])
  );
}

function builtIn(name: DatasetName): string | undefined {
  const isBuiltIn = name.kind === "dsname" && name.name === BUILT_IN_LIBRARY;
  return isBuiltIn && name.member ? builtInLayoutPath(name.member) : undefined;
}

function missing(
  name: DatasetName,
  folders: readonly string[],
  extensions: readonly string[],
): Message {
  const places = new Set(folders.map((folder) => describeSearch(folder, name, extensions)));
  if (name.name === BUILT_IN_LIBRARY) places.add(`the built-in ${BUILT_IN_MEMBERS.join(" ")}`);
  return layoutNotFound(spell(name), [...places]);
}
