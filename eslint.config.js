import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A stage may import those before it, and never those after it. */
const STAGES = [
  ["diagnostics", "text"],
  ["syntax"],
  ["layouts"],
  ["sources"],
  ["ir"],
  ["check"],
  ["plan"],
  ["generate"],
  ["emit"],
];

/** The data sets' attributes are part of the IR, which the stage before it fills in. */
const EXCEPTIONS = { sources: ["ir"] };

function refuseImports(files, regex, message) {
  const patterns = [{ regex, message }];
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const oneWayImports = STAGES.flatMap((folders, index) =>
  folders.map((folder) => {
    const later = STAGES.slice(index + 1)
      .flat()
      .filter((stage) => !EXCEPTIONS[folder]?.includes(stage));
    return refuseImports(
      [`compiler/${folder}/**`],
      `^(\\.\\./)+((${[...later, "bin"].join("|")})/|(analyze|compile|index)\\.ts)`,
      "The compiler's imports flow one way.",
    );
  }),
);

export default defineConfig(
  globalIgnores(["dist", ".venv", "golden/*/", "templates", "examples/**/job.*"]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "prefer-const": "error", "no-control-regex": "off" },
  },
  { files: ["**/*.ts", "**/*.mts"], extends: [typescript.configs.recommended] },
  oneWayImports,
  {
    files: ["runtime/**"],
    rules: {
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
              message: "A job cannot import: use runtime/node.ts or process.getBuiltinModule.",
            },
          ],
        },
      ],
    },
  },
);
