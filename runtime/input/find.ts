import { JobError } from "../job-error.ts";
import { fs, path } from "../node.ts";
import type { Places, Run } from "../run.ts";
import { CATALOG_FILE, catalogPath } from "./catalog.ts";
import { type DatasetName, spell } from "./dataset-name.ts";
import { describeFile, readError } from "./faults.ts";
import { inOneSnapshot } from "./snapshot.ts";
import type { InputFile, SourceSpec } from "./source.ts";
import { DATA_EXTENSIONS, describeSearch, findUnder, inside, statOf, walk } from "./under.ts";

export function placesOf(options: {
  readonly root?: string;
  readonly dd?: Readonly<Record<string, string | readonly string[]>>;
}): Places {
  const dd = new Map<string, string[]>();
  for (const [name, paths] of Object.entries(options.dd ?? {})) {
    const key = name.toUpperCase();
    dd.set(key, (dd.get(key) ?? []).concat(paths));
  }
  return { root: options.root || process.env.MQFL_ROOT || ".", dd };
}

/** The paths that a flag, the environment or the catalog gives a name. They need not exist. */
export function boundPaths(name: DatasetName, { root, dd }: Places): readonly string[] {
  const key = spell(name).toUpperCase();
  const flagged = dd.get(key);
  if (flagged?.length) return flagged;
  const bound = (name.kind === "ddname" && process.env[`DD_${key}`]) || catalogPath(root, key);
  if (bound) return [bound];
  if (name.kind === "path") return [inside(root, name.name)];
  if (name.kind === "ddname" || !name.member) return [];
  // A library that is bound to a folder has its members there.
  const [library] = boundPaths({ kind: "dsname", name: name.name }, { root, dd });
  if (library === undefined || !statOf(library)?.isDirectory()) return [];
  const member = { kind: "dsname", name: name.member } as const;
  return [
    theOnly(name, findUnder(library, member, DATA_EXTENSIONS)) ?? inside(library, member.name),
  ];
}

/** The files that a name stands for: none if it is neither bound nor under the root. */
export function locate(name: DatasetName, places: Places): readonly string[] {
  const bound = boundPaths(name, places);
  if (bound.length > 0) return bound;
  const found = theOnly(name, findUnder(places.root, name, DATA_EXTENSIONS));
  return found === undefined ? [] : [found];
}

/** Finds all of a source's files, so that a missing one stops the job before any row. */
export function findInputs(spec: SourceSpec, run: Run): InputFile[] {
  const files: InputFile[] = [];
  const located = inOneSnapshot(() => spec.datasets.map(({ name }) => locate(name, run.places)));
  for (const [at, dataset] of spec.datasets.entries()) {
    const paths = located[at];
    if (paths.length === 0) throw notFound(dataset.name, run.places);
    for (const path of paths) files.push(withSize({ index: files.length, dataset, path }));
  }
  for (const file of files) run.bytesExpected += file.size ?? Infinity;
  return files;
}

/** Where a CREATE writes: the file that the name already stands for, or else a new one. */
export function targetPath(
  name: DatasetName,
  places: Places,
  isKept?: (file: string) => unknown,
): string {
  const bound = boundPaths(name, places);
  if (bound.length > 1) {
    throw new JobError(`the target ${spell(name)} is bound to ${bound.length} files`, [
      `give --dd ${spell(name)} once`,
    ]);
  }
  if (bound.length === 1) return bound[0];
  // A .gz file or a layout is found only by its extension, and the new file comes before it.
  const [bare] = findUnder(places.root, name, []);
  const accepts = (file: string) =>
    !file.endsWith(".gz") && (bare !== undefined || !isKept?.(file));
  const found = findUnder(places.root, name, DATA_EXTENSIONS, accepts);
  return theOnly(name, found) ?? newPath(name, places.root);
}

function newPath(name: DatasetName, root: string): string {
  if (name.kind !== "dsname" || !name.member) return inside(root, name.name);
  const [library] = walk(root, [name.name], [""]).filter((entry) => statOf(entry)?.isDirectory());
  return path.join(library ?? inside(root, name.name), name.member);
}

function theOnly(name: DatasetName, files: readonly string[]): string | undefined {
  if (files.length < 2) return files[0];
  throw new JobError(`${spell(name)} could be ${files.join(" or ")}`, [
    `rename one, or choose with --dd ${spell(name)}=PATH`,
  ]);
}

function withSize(file: InputFile): InputFile {
  // Opening /dev/stdin anew fails on a socket, and can wait for ever on a pipe.
  if (["-", "/dev/stdin", "/dev/fd/0"].includes(file.path)) return { ...file, path: "-" };
  try {
    const stats = fs.statSync(file.path);
    if (stats.isDirectory()) throw new JobError(`${describeFile(file)} is a folder, not a file`);
    return stats.isFile() ? { ...file, size: stats.size } : file;
  } catch (cause) {
    throw readError(file, cause);
  }
}

export function notFound(name: DatasetName, { root }: Places): JobError {
  const key = spell(name);
  const variable = name.kind === "ddname" ? ` $DD_${key},` : "";
  const catalog = path.resolve(root, CATALOG_FILE);
  const emptiness = statOf(catalog)?.size === 0 ? ", which is empty" : "";
  return new JobError(`cannot find the data set ${key}`, [
    `looked at --dd,${variable} and the catalog ${catalog}${emptiness}`,
    `looked for ${describeSearch(root, name, DATA_EXTENSIONS)}`,
    `give its file with --dd ${key}=PATH, or its folder with --root`,
  ]);
}
