// Whatever the linker leaves out, and however it lays out the rest, a job stays the same.
import { transformSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bundleRuntime } from "../../compiler/emit/link.ts";
import { printRuntime } from "../../compiler/emit/print-runtime.ts";
import { LABELS } from "../../compiler/generate/labels.ts";
import * as linkable from "../../runtime/linkable.ts";
import { caseNames, filesOf, outputOf, workspaceOf } from "../golden/cases.js";

for (const name of caseNames) {
  test(`a tiny job gives the output of golden/${name}`, async () => {
    const files = filesOf(name);
    const space = workspaceOf(name);
    const options = { ...JSON.parse(files["options.json"] ?? "{}"), runtime: "tiny" };
    const { types } = await space.compile(files["query.sql"], options);
    const [[file, text]] = Object.entries(outputOf(space, types ? "job.mjs" : "job.js"));
    assert.fixture(text, files[file]);
  });
}

for (const omitted of [[], LABELS, ...LABELS.map((label) => [label])]) {
  test(`the linker's layout changes no code of the runtime without [${omitted}]`, async () => {
    const bundle = await bundleRuntime(Object.keys(linkable), omitted);
    const canonical = (code) =>
      transformSync(code, { minifySyntax: true, minifyWhitespace: true, legalComments: "none" })
        .code;
    const printed = printRuntime(bundle, { isTiny: false });
    const original = bundle.text.replace(new RegExp(`\\b(${LABELS.join("|")}): `, "g"), "");
    const expected = canonical(original.slice(0, original.lastIndexOf("export {")));
    assert.ok(expected.length > 100_000);
    assert.ok(canonical(printed.slice(0, printed.lastIndexOf("return {"))) === expected);
  });
}

test.run();
