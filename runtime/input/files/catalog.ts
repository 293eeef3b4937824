// The paths that mqfl.json gives to data sets.

import { JobError, reasonOf } from "../../core/errors.ts";
import { fs } from "../../core/node.ts";
import { cached } from "./lookup-cache.ts";
import { savedText } from "./saved-text.ts";
import { groupedBy, inside, statOf } from "./search.ts";

export const CATALOG_FILE = "mqfl.json";
// prettier-ignore
export const ATTRIBUTE_NAMES = [
  "path", "layout", "recfm", "lrecl", "codepage", "key", "odo", "float", "nuls", "skip", "fd",
  "records", "skip-last", "header-bytes", "trailer-bytes", "prefix-bytes", "level01",
] as const;

type Entry = { readonly path?: string };

/** The `path` of a catalog entry. The other attributes were fixed when the job was compiled. */
export function catalogPath(root: string, name: string): string | undefined {
  const file = inside(root, CATALOG_FILE);
  if (!statOf(file)) return;
  try {
    const [entry, other] = cached(file, () => entriesIn(file)).get(name) ?? [];
    if (other) throw new Error(`it has two entries for ${name}`);
    NOT_TINY: if (entry !== undefined) checkEntry(entry, name);
    const given = entry?.path?.trim();
    // The catalog may store an accent apart from its letter while the folder does not, or the reverse.
    NOT_TINY: for (const form of given ? [given, given.normalize(), given.normalize("NFD")] : [])
      if (statOf(inside(root, form))) return inside(root, form);
    return given && inside(root, given);
  } catch (cause) {
    let hint = "save it as JSON in UTF-8";
    NOT_TINY: hint = "`mqflc check` shows the place of a mistake in it";
    throw new JobError(`cannot read the catalog ${file}: ${reasonOf(cause)}`, [hint]);
  }
}

/** The entries for each name, in upper case. */
function entriesIn(file: string): Map<string, Entry[]> {
  NOT_TINY: if (fs.statSync(file).size > 4 << 20) throw new Error("it is larger than 4 MB");
  let bytes: Buffer | string = fs.readFileSync(file);
  NOT_TINY: bytes = savedText(bytes);
  const catalog = JSON.parse(String(bytes).trim() || "{}") as { datasets?: Record<string, Entry> };
  NOT_TINY: {
    const { datasets = {} } = objectOf(catalog, "it", ["datasets", "$schema"]);
    objectOf(datasets, '"datasets"');
  }
  const entries = Object.entries(catalog.datasets ?? {});
  return groupedBy(entries.map(([key, entry]) => [key.trim(), entry]));
}

function checkEntry(entry: unknown, name: string): void {
  const { path: given } = objectOf(entry, `the entry for ${name}`, ATTRIBUTE_NAMES);
  if (given === undefined || (typeof given === "string" && given.trim())) return;
  throw new Error(`the path of ${name} is not a file's name`);
}

/** A misspelt attribute is refused, since ignoring it could mean reading another file. */
function objectOf(
  value: unknown,
  what: string,
  known?: readonly string[],
): Record<string, unknown> {
  if (typeof value !== "object" || !value || Array.isArray(value))
    throw new Error(`${what} is not an object`);
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new Error(`${what} has the unknown attribute "${unknown}"`);
  return { ...value };
}
