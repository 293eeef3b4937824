import { JobError } from "../job-error.ts";
import { fs } from "../node.ts";
import { reasonOf } from "./faults.ts";
import { savedText } from "./saved-text.ts";
import { remembered } from "./snapshot.ts";
import { inside, statOf } from "./under.ts";

export const CATALOG_FILE = "mqfl.json";

// prettier-ignore
export const ATTRIBUTE_NAMES = [
  "path", "layout", "recfm", "lrecl", "codepage", "key", "odo", "float", "nuls", "skip", "fd",
] as const;

const CATALOG_LIMIT = 4 << 20;

/** The `path` of a catalog entry. The other attributes were fixed when the job was compiled. */
export function catalogPath(root: string, name: string): string | undefined {
  const file = inside(root, CATALOG_FILE);
  const size = statOf(file)?.size;
  if (size === undefined) return undefined;
  try {
    if (size > CATALOG_LIMIT) throw new Error("it is larger than 4 MB");
    const entries = remembered(`catalog ${file}`, () => entriesIn(file));
    const path = pathIn(entries.get(name) ?? [], name);
    if (path === undefined) return undefined;
    // An accent may be saved apart from its letter in the catalog but not in the folder, or the reverse.
    const forms = [path, path.normalize("NFC"), path.normalize("NFD")].map((one) =>
      inside(root, one),
    );
    return forms.find(statOf) ?? forms[0];
  } catch (cause) {
    throw new JobError(`cannot read the catalog ${file}: ${reasonOf(cause)}`, [
      "`mqflc check` shows the place of a mistake in it",
    ]);
  }
}

/** By name in upper case. */
function entriesIn(file: string): Map<string, unknown[]> {
  const catalog: unknown = JSON.parse(savedText(fs.readFileSync(file)).trim() || "{}");
  const { datasets = {} } = objectOf(catalog, "it", ["datasets", "$schema"]);
  const entries = new Map<string, unknown[]>();
  for (const [key, entry] of Object.entries(objectOf(datasets, '"datasets"'))) {
    const name = key.trim().toUpperCase();
    entries.set(name, [...(entries.get(name) ?? []), entry]);
  }
  return entries;
}

function pathIn(entries: readonly unknown[], name: string): string | undefined {
  if (entries.length > 1) throw new Error(`it has two entries for ${name}`);
  if (entries.length === 0) return undefined;
  const { path } = objectOf(entries[0], `the entry for ${name}`, ATTRIBUTE_NAMES);
  if (path === undefined || (typeof path === "string" && path.trim())) return path?.trim();
  throw new Error(`the path of ${name} is not a file's name`);
}

/** A misspelt attribute is refused, since passing over it could mean reading another file. */
function objectOf(
  value: unknown,
  what: string,
  known?: readonly string[],
): Record<string, unknown> {
  if (typeof value !== "object" || !value || Array.isArray(value)) {
    throw new Error(`${what} is not an object`);
  }
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new Error(`${what} has the unknown attribute "${unknown}"`);
  return { ...value };
}
