// Which files a data set's name stands for.

import { spell, type DatasetName } from "../../core/dataset-name.ts";
import { JobError } from "../../core/errors.ts";
import { fs, path } from "../../core/node.ts";
import type { InputFile, ReaderSpec } from "../../core/reader.ts";
import type { Places, Run } from "../../core/run.ts";
import { CATALOG_FILE, catalogPath } from "./catalog.ts";
import { fileError, readError } from "./errors.ts";
import { withLookupCache } from "./lookup-cache.ts";
import { filesOfPattern } from "./patterns.ts";
import {
  DATA_EXTENSIONS,
  describeSearch,
  findUnder,
  groupedBy,
  inside,
  statOf,
  walk,
} from "./search.ts";

export function placesOf(options: {
  readonly root?: string;
  readonly dd?: Readonly<Record<string, string | readonly string[]>>;
}): Places {
  const root = options.root || process.env.MQFL_ROOT || ".";
  return { root, dd: groupedBy(Object.entries(options.dd ?? {})) };
}

/** The paths that a flag, the environment or the catalog gives a name. They need not exist. */
export function boundPaths(name: DatasetName, places: Places): readonly string[] {
  const key = spell(name).toUpperCase();
  const flagged = places.dd.get(key);
  if (flagged?.length) return flagged;
  const bound =
    (name.kind === "ddname" && process.env[`DD_${key}`]) || catalogPath(places.root, key);
  if (bound) return [bound];
  if (name.kind === "path") return [inside(places.root, name.name)];
  IF_MEMBER: if (name.member) return memberPaths(name, name.member, places);
  return [];
}

/** A library that is bound to a folder has its members there. */
function memberPaths(name: DatasetName, member: string, places: Places): string[] {
  const [library = ""] = boundPaths({ ...name, member: undefined }, places);
  if (!statOf(library)?.isDirectory()) return [];
  const found = findUnder(library, { kind: "dsname", name: member }, DATA_EXTENSIONS);
  return [theOnly(name, found)[0] ?? inside(library, member)];
}

/** The files that a name stands for. There are none if it is neither bound nor under the root. */
export function locate(name: DatasetName, places: Places): readonly string[] {
  const bound = boundPaths(name, places);
  return bound.length > 0 ? bound : theOnly(name, findUnder(places.root, name, DATA_EXTENSIONS));
}

/** Finds all of a scan's files, so that a missing one stops the job before any row. */
export function findInputs({ datasets }: ReaderSpec, run: Run): InputFile[] {
  const find = (): InputFile[] =>
    datasets
      .flatMap((dataset) => {
        let files = locate(dataset.name, run.places);
        IF_PATTERNS: files = files.flatMap(filesOfPattern);
        if (files.length === 0) throw notFound(dataset.name, run.places);
        return files.map((file) => ({ dataset, path: file }));
      })
      .map((file, index) => withSize({ ...file, index }));
  NOT_TINY: {
    const files = withLookupCache(find);
    for (const file of files) run.bytesExpected += file.size ?? Infinity;
    return files;
  }
  return find();
}

/** Where a CREATE writes: the file that the name already stands for, or else a new one. */
export function targetPath(
  name: DatasetName,
  places: Places,
  isProtected?: (file: string) => unknown,
): string {
  const bound = boundPaths(name, places);
  if (bound.length > 1) {
    throw new JobError(`the target ${spell(name)} is bound to ${bound.length} files`, [
      `give --dd ${spell(name)} once`,
    ]);
  }
  if (bound.length === 1) return bound[0];
  // A .gz file or a layout is found only with its extension, so it need not be replaced: later
  // lookups prefer a new file that has no extension.
  const [bare] = findUnder(places.root, name, []);
  const accepts = (file: string) =>
    !file.endsWith(".gz") && (bare !== undefined || !isProtected?.(file));
  const found = findUnder(places.root, name, DATA_EXTENSIONS, accepts);
  return theOnly(name, found)[0] ?? newPath(name, places.root);
}

function newPath(name: DatasetName, root: string): string {
  if (!name.member) return inside(root, name.name);
  const [library] = walk(root, [name.name], [""]).filter((entry) => statOf(entry)?.isDirectory());
  return path.join(library ?? inside(root, name.name), name.member);
}

function theOnly(name: DatasetName, files: readonly string[]): readonly string[] {
  if (files.length < 2) return files;
  const hint = `rename one, or choose with --dd ${spell(name)}=PATH`;
  throw new JobError(`${spell(name)} could be ${files.join(" or ")}`, [hint]);
}

function withSize(file: InputFile): InputFile {
  // Opening /dev/stdin anew fails on a socket, and can wait for ever on a pipe.
  if (/^(-|\/dev\/(stdin|fd\/0))$/.test(file.path)) return { ...file, path: "-" };
  try {
    const stats = fs.statSync(file.path);
    NOT_TINY: if (stats.isDirectory()) throw fileError(file, "is a folder, not a file");
    return stats.isFile() ? { ...file, size: stats.size } : file;
  } catch (cause) {
    throw readError(file, cause);
  }
}

export function notFound(name: DatasetName, { root }: Places): JobError {
  const key = spell(name);
  const hints = [`give its file with --dd ${key}=PATH, or its folder with --root`];
  NOT_TINY: {
    const variable = name.kind === "ddname" ? ` $DD_${key},` : "";
    const catalog = path.resolve(root, CATALOG_FILE);
    const emptiness = statOf(catalog)?.size === 0 ? ", which is empty" : "";
    hints.unshift(
      `looked at --dd,${variable} and the catalog ${catalog}${emptiness}`,
      `looked for ${describeSearch(root, name, DATA_EXTENSIONS)}`,
    );
  }
  return new JobError(`cannot find the data set ${key}`, hints);
}
