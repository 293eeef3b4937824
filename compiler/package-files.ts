import { createRequire } from "node:module";
import path from "node:path";

// The package finds itself by name, which works from the source and from the bundle alike.
const require = createRequire(import.meta.url);
const packageRoot = path.dirname(require.resolve("mqflc/package.json"));

export const { version } = require("mqflc/package.json") as { version: string };

/** The path of a file that ships with mqflc. */
export function packageFile(...parts: string[]): string {
  return path.join(packageRoot, ...parts);
}
