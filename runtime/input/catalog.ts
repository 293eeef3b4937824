import { JobError } from "../job-error.ts";
import { fs } from "../node.ts";
import { reasonOf } from "./faults.ts";
import { savedJson } from "./saved-text.ts";
import { inside, statOf } from "./under.ts";

export const CATALOG_FILE = "mqfl.json";

// prettier-ignore
export const ATTRIBUTE_NAMES = [
  "path", "layout", "recfm", "lrecl", "codepage", "key", "odo", "float", "nuls", "skip",
] as const;

const CATALOG_LIMIT = 4 << 20;

/** The `path` of a catalog entry. The other attributes were fixed when the job was compiled. */
export function catalogPath(root: string, name: string): string | undefined {
  const file = inside(root, CATALOG_FILE);
  const size = statOf(file)?.size;
  if (size === undefined) return undefined;
  try {
    if (size > CATALOG_LIMIT) throw new Error("it is larger than 4 MB");
    const path = pathIn(JSON.parse(savedJson(fs.readFileSync(file)).trim() || "{}"), name);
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

function pathIn(catalog: unknown, name: string): string | undefined {
  const { datasets = {} } = objectOf(catalog, "it", ["datasets", "$schema"]);
  const entries = Object.entries(objectOf(datasets, '"datasets"')).filter(
    ([key]) => key.trim().toUpperCase() === name,
  );
  if (entries.length > 1) throw new Error(`it has two entries for ${name}`);
  if (entries.length === 0) return undefined;
  const { path } = objectOf(entries[0][1], `the entry for ${name}`, ATTRIBUTE_NAMES);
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
