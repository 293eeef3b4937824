// Finds the files that a path with * stands for.

import { JobError, reasonOf } from "../../core/errors.ts";
import { fs, path } from "../../core/node.ts";
import { statOf } from "./search.ts";

export function isPattern(file: string): boolean {
  return file.includes("*");
}

/** The files that match, in name order. A file that has the very name is the only one. */
export function matchingFiles(pattern: string): string[] {
  if (!isPattern(pattern) || statOf(pattern)) return [pattern];
  const { root } = path.parse(pattern);
  let found = [root];
  for (const part of partsOf(pattern.slice(root.length))) {
    found = found.flatMap((folder) =>
      entriesFor(folder, part).map((entry) => path.join(folder, entry)),
    );
  }
  // A file that cannot be read stays in the list, so that the job reports it.
  return found
    .filter((file) => ifThere(file, () => fs.lstatSync(file)) && !statOf(file)?.isDirectory())
    .map((file) => (file === "-" ? path.resolve(file) : file));
}

/** Does what `matchingFiles` does, but throws if there is no match. */
export function filesOfPattern(pattern: string): string[] {
  const files = matchingFiles(pattern);
  if (files.length > 0) return files;
  throw new JobError(`no file matches ${pattern}`, [
    `looked for ${path.resolve(pattern)}, in which upper and lower case differ`,
    "a path in a query starts from the root, which --root gives",
  ]);
}

/** Whether a file would match, whether or not it is there. */
export function wouldMatch(pattern: string, file: string): boolean {
  const [parts, names] = [pattern, file].map((one) => partsOf(path.resolve(one)));
  return parts.length === names.length && parts.every((part, at) => matches(part, names[at]));
}

function partsOf(file: string): string[] {
  return file.split(path.sep === "/" ? "/" : /[\\/]/);
}

function entriesFor(folder: string, part: string): string[] {
  if (!isPattern(part) || statOf(path.join(folder, part))?.isDirectory()) return [part];
  const entries = ifThere(folder, () => fs.readdirSync(folder || ".")) ?? [];
  return entries
    .filter((entry) => matches(part, entry))
    .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}

/** As in a shell, * does not match the period that hides a file, such as an unfinished target. */
function matches(part: string, entry: string): boolean {
  // A folder may store an accent apart from its letter.
  const name = entry.normalize();
  const [first, ...pieces] = part.normalize().split("*");
  const last = pieces.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first) || (first === "" && name.startsWith("."))) return false;
  let at = first.length;
  for (const piece of pieces) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.endsWith(last) && at <= name.length - last.length;
}

/** Gives undefined if a path leads nowhere. Any other failure could hide a match, and so throws. */
function ifThere<T>(file: string, look: () => T): T | undefined {
  try {
    return look();
  } catch (cause) {
    if (/^(ENOENT|ENOTDIR)$/.test((cause as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new JobError(`cannot read ${file || "."}: ${reasonOf(cause)}`);
  }
}
