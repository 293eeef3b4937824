import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import noCycles from "./.ci/no-cycles.js";

/** The subfolders of some folders, in order. Each may import those before it, and never those after. */
const LAYERS = {
  compiler:
    "diagnostics text syntax layouts sources ir js functions check plan generate advice emit inspect",
  "compiler/check": "names expressions relations output",
  "compiler/generate": "expressions records operators formats",
  runtime: "core values input memory scheduler operators format stored job spark",
  "runtime/input": "files fixed variable text detect",
};

/** The files that put a package together. Nothing inside it may import them. */
const ENTRIES = { compiler: "analyze|compile|index", runtime: "linkable|released|index" };

/** The patterns for a folder, and for each of the folders around it. */
function laterThan(folder) {
  const at = folder.lastIndexOf("/");
  if (at < 0) return [`(${ENTRIES[folder]})\\.ts`, "bin/"];
  const siblings = LAYERS[folder.slice(0, at)].split(" ");
  const later = siblings.slice(siblings.indexOf(folder.slice(at + 1)) + 1);
  return [...later.map((name) => `${name}/`), ...laterThan(folder.slice(0, at))];
}

const oneWayImports = Object.entries(LAYERS).flatMap(([parent, names]) =>
  names.split(" ").map((name) => {
    const regex = `^(\\.\\./)+(${laterThan(`${parent}/${name}`).join("|")})`;
    const patterns = [{ regex, message: "Imports flow one way: see LAYERS in eslint.config.js." }];
    return {
      files: [`${parent}/${name}/**`],
      rules: { "no-restricted-imports": ["error", { patterns }] },
    };
  }),
);

export default defineConfig(
  globalIgnores([
    "dist",
    ".venv",
    "golden/*/",
    "templates",
    "examples/**/job.*",
    "test/released/jobs",
  ]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { project: { rules: { "no-cycles": noCycles } } },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-control-regex": "off",
      "project/no-cycles": "error",
    },
  },
  { files: ["**/*.ts", "**/*.mts"], extends: [typescript.configs.recommended] },
  oneWayImports,
  {
    files: ["runtime/**"],
    rules: {
      // The linker reads the labels: see compiler/generate/labels.ts.
      "no-unused-labels": "off",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "CallExpression[callee.property.name=/^[gs]et(Int|Uint|Float)\\d+$/] :matches(ConditionalExpression, LogicalExpression)",
          message:
            "V8 does not inline a DataView call whose arguments branch: name the value first.",
        },
      ],
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "^(\\.\\./)+(compiler|bin)/", message: "The runtime stands on its own." },
            {
              regex: "^(?!\\.|hyparquet)",
              allowTypeImports: true,
              message: "A job cannot import: use runtime/core/node.ts or process.getBuiltinModule.",
            },
          ],
        },
      ],
    },
  },
);
