// Finds a name's file under a folder, in any case.

import type { Stats as FileStats } from "node:fs";
import type { DatasetName } from "../../core/dataset-name.ts";
import { orNothing } from "../../core/errors.ts";
import { fs, path } from "../../core/node.ts";
import { cached } from "./lookup-cache.ts";

/** These match in lower case only, since `A.B.DAT` is a data set of its own. */
export const DATA_EXTENSIONS: readonly string[] = [".dat", ".bin", ".txt", ".ebc", ".gz"];
// prettier-ignore
export const LAYOUT_EXTENSIONS: readonly string[] = [
  ".cpy", ".cbl", ".cob", ".map", ".asm", ".mac", ".txt",
  ".CPY", ".CBL", ".COB", ".MAP", ".ASM", ".MAC", ".TXT",
];

/** Finds the files for a name, preferring those with no extension. Several mean it is ambiguous. */
export function findUnder(
  folder: string,
  name: DatasetName,
  extensions: readonly string[],
  accepts: (file: string) => unknown = Boolean,
): string[] {
  if (name.kind === "path") return [inside(folder, name.name)].filter(isFile);
  const find = (endings: readonly string[]) =>
    spellings(name)
      .flatMap((parts) => walk(folder, parts, endings))
      .filter(isFile)
      .filter(accepts);
  const bare = find([""]);
  return (bare.length > 0 ? bare : find(extensions)).sort();
}

/** Where `findUnder` looks, in words. */
export function describeSearch(
  folder: string,
  name: DatasetName,
  extensions: readonly string[],
): string {
  if (name.kind === "path") return inside(folder, name.name);
  const [dotted, nested] = spellings(name).map((parts) => path.join(...parts));
  const endings = extensions.filter((ending) => ending === ending.toLowerCase()).join(" ");
  const names = nested ? `${dotted} or ${nested.toLowerCase()}` : dotted;
  return `${names} under ${path.resolve(folder)}, in any case, also ending in ${endings}`;
}

/** Resolves a path against a folder. The result is never `-`, which would mean standard input. */
export function inside(folder: string, file: string): string {
  const joined = path.isAbsolute(file) ? file : path.join(folder, file);
  return joined === "-" ? path.resolve(joined) : joined;
}

export function statOf(file: string): FileStats | undefined {
  return orNothing(() => fs.statSync(file));
}

function isFile(file: string): boolean {
  return statOf(file)?.isDirectory() === false;
}

/** The name as one file, and as Zowe's nested folders. */
function spellings({ name, member }: { name: string; member?: string }): string[][] {
  const forms = name.includes(".") ? [[name], name.split(".")] : [[name]];
  return forms.map((parts) => parts.concat(member ?? []));
}

/** The entries that spell `parts` in any case, with one of `endings` after the last. */
export function walk(
  folder: string,
  [part, ...rest]: string[],
  endings: readonly string[],
): string[] {
  const list = () => groupedBy(fs.readdirSync(folder).map((entry) => [entry, entry]));
  const listing = cached(`${folder}/`, () => orNothing(list));
  return (rest.length > 0 ? [""] : endings)
    .flatMap((ending) => {
      // A folder that cannot be listed may still let a file be opened by its exact name.
      const entries = listing
        ? (listing.get((part + ending).toUpperCase()) ?? [])
        : [part + ending];
      return entries.filter((entry) => entry.endsWith(ending));
    })
    .map((entry) => inside(folder, entry))
    .flatMap((found) => (rest.length > 0 ? walk(found, rest, endings) : found));
}

/** Groups values by their names in upper case. A value that is a list is flattened. */
export function groupedBy<T>(
  pairs: Iterable<readonly [string, T | readonly T[]]>,
): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const [name, value] of pairs)
    groups.set(name.toUpperCase(), (groups.get(name.toUpperCase()) ?? []).concat(value));
  return groups;
}
