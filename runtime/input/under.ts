import { fs, path } from "../node.ts";
import type { DatasetName } from "./dataset-name.ts";
import { remembered } from "./snapshot.ts";

/** In lower case only, since `A.B.DAT` is a data set of its own. */
export const DATA_EXTENSIONS: readonly string[] = [".dat", ".bin", ".txt", ".ebc", ".gz"];

// prettier-ignore
export const LAYOUT_EXTENSIONS: readonly string[] = [
  ".cpy", ".cbl", ".cob", ".map", ".asm", ".mac", ".txt",
  ".CPY", ".CBL", ".COB", ".MAP", ".ASM", ".MAC", ".TXT",
];

/**
 * The best files for a name under a folder, ignoring case: those without an extension, or else
 * those with one. More than one is a tie.
 */
export function findUnder(
  folder: string,
  name: DatasetName,
  extensions: readonly string[],
  accepts: (file: string) => boolean = () => true,
): string[] {
  if (name.kind === "path") return [inside(folder, name.name)].filter(isFile);
  for (const endings of [[""], extensions]) {
    const files = spellings(name).flatMap((parts) => walk(folder, parts, endings));
    const accepted = files.filter(isFile).filter(accepts);
    if (accepted.length > 0) return accepted.sort();
  }
  return [];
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

/** A path that is relative to a folder unless it is absolute. It is never `-`. */
export function inside(folder: string, file: string): string {
  const joined = path.isAbsolute(file) ? file : path.join(folder, file);
  return joined === "-" ? path.resolve(joined) : joined;
}

export function statOf(file: string): import("node:fs").Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

function isFile(file: string): boolean {
  return statOf(file)?.isDirectory() === false;
}

/** The name as one file, and as Zowe's nested folders. */
function spellings(name: DatasetName): string[][] {
  const member = name.kind === "dsname" && name.member ? [name.member] : [];
  const qualifiers = name.name.split(".");
  const dotted = [name.name, ...member];
  return qualifiers.length > 1 ? [dotted, [...qualifiers, ...member]] : [dotted];
}

/** The entries that spell `parts` in any case, with one of `endings` after the last. */
export function walk(folder: string, parts: string[], endings: readonly string[]): string[] {
  const [part, ...rest] = parts;
  const suffixes = rest.length > 0 ? [""] : endings;
  const listing = listingOf(folder);
  const matches = suffixes.flatMap((suffix) => {
    // A folder that cannot be listed may still let a file be opened by its exact name.
    const entries = listing ? listing.get((part + suffix).toUpperCase()) : [part + suffix];
    return entries?.filter((entry) => entry.endsWith(suffix)) ?? [];
  });
  const found = matches.map((entry) => inside(folder, entry));
  return rest.length > 0 ? found.flatMap((inner) => walk(inner, rest, endings)) : found;
}

/** A folder's entries, by their names in upper case. */
function listingOf(folder: string): Map<string, string[]> | undefined {
  return remembered(`folder ${folder}`, () => {
    const listing = new Map<string, string[]>();
    try {
      for (const entry of fs.readdirSync(folder)) {
        const name = entry.toUpperCase();
        listing.set(name, [...(listing.get(name) ?? []), entry]);
      }
    } catch {
      return undefined;
    }
    return listing;
  });
}
