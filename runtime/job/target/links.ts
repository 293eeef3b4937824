// Follows symbolic links.

import { fs, path } from "../../core/node.ts";
import { STDERR, STDOUT } from "../write.ts";

/** Follows symbolic links to a path, which need not exist, or to the descriptor that they name. */
export function followLinks(file: string): string | number {
  const [, stream, number] = /^\/(?:dev|proc\/self)\/(?:std(out|err)|fd\/(\d+))$/.exec(file) ?? [];
  if (stream) return stream === "out" ? STDOUT : STDERR;
  if (number) return Number(number);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const next = fs.readlinkSync(file);
  if (path.isAbsolute(next)) return followLinks(next);
  const link = path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file));
  return followLinks(beside(link, next));
}

/**
 * Joins a name to a file's folder. `path.join` would drop `link/..`, which leads somewhere else.
 */
export function beside(file: string, name: string): string {
  return path.format({ ...path.parse(file), base: name });
}
