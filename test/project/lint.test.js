import path from "node:path";
import { ESLint } from "eslint";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PROJECT } from "../support/index.js";

const eslint = new ESLint({ cwd: PROJECT });

/** The rules that an import of a type would break in a file. */
async function brokenBy(file, imported) {
  const text = `import type { T } from "${imported}";\nexport type U = T;\n`;
  const [{ messages }] = await eslint.lintText(text, { filePath: path.join(PROJECT, file) });
  return messages.map(({ ruleId }) => ruleId).sort();
}

test("ESLint refuses a cycle of type imports", async () => {
  assert.equal(await brokenBy("compiler/ir/expr.ts", "./relation.ts"), ["project/no-cycles"]);
  assert.equal(await brokenBy("compiler/ir/relation.ts", "./expr.ts"), []);
});

test("ESLint refuses an import from a later folder", async () => {
  for (const [file, imported] of [
    ["compiler/plan/new.ts", "../generate/generate.ts"],
    ["compiler/js/new.ts", "../generate/formats/form.ts"],
    ["compiler/check/names/new.ts", "../output/request.ts"],
    ["runtime/core/new.ts", "../values/hash.ts"],
    ["runtime/operators/sort/new.ts", "../../job/statement.ts"],
    ["runtime/job/new.ts", "../released.ts"],
  ]) {
    assert.equal(await brokenBy(file, imported), ["no-restricted-imports"], file);
  }
});

test.run();
