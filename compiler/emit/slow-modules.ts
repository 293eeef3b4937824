import module from "node:module";
import type * as Esbuild from "esbuild";
import type * as TsMorph from "ts-morph";
import type * as TypeScript from "typescript";

// These take most of a compile's time to load, so each is loaded when it is first needed.
// `require` is used because `import` would first scan megabytes of source for their exports.
const require = module.createRequire(import.meta.url);

export const esbuild = () => require("esbuild") as typeof Esbuild;
export const tsMorph = () => require("ts-morph") as typeof TsMorph;
export const typescript = () => require("typescript") as typeof TypeScript;

export function packageFolder(name: string): string {
  return require.resolve(`${name}/package.json`).slice(0, -"package.json".length);
}
