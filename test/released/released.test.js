// Jobs that release 1.0 compiled with `--runtime import`, on today's runtime.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { verify } from "../../compiler/emit/verify.ts";
import * as runtime from "../../runtime/index.ts";
import { filesOf, outputOf, workspaceOf } from "../golden/cases.js";
import { PROJECT } from "../support/index.js";

const FOLDER = path.join(PROJECT, "test/released");
const read = (file) => fs.readFileSync(path.join(FOLDER, file), "utf8");

test("mqflc/runtime has every name that it has ever exported", () => {
  const names = read("names.txt").trim().split(/\s+/);
  assert.ok(names.length > 100);
  assert.equal(
    names.filter((name) => runtime[name] === undefined),
    [],
  );
});

for (const file of fs.readdirSync(path.join(FOLDER, "jobs"))) {
  const { name, ext } = path.parse(file);
  test(`the released job for golden/${name} still type-checks, and gives its output`, () => {
    const code = read(`jobs/${file}`);
    const diagnostics = new Diagnostics();
    verify(code, diagnostics);
    assert.equal(
      diagnostics.all.map(({ text }) => text),
      [],
    );
    const space = workspaceOf(name);
    space.write(`job${ext}`, code);
    for (const threads of ["1", "2"]) {
      const [[expected, text]] = Object.entries(outputOf(space, `job${ext}`, "--threads", threads));
      assert.fixture(text, filesOf(name)[expected]);
    }
  });
}

test("a released library gives its rows", () => {
  const space = workspaceOf("library");
  space.write("job.mjs", read("jobs/library.mjs"));
  space.write(
    "use.mjs",
    `import { rows } from "./job.mjs";
     for await (const row of rows()) console.log(JSON.stringify(row));`,
  );
  const { stdout } = space.node(["use.mjs"]);
  assert.match(stdout, /^\{.+\}\n/);
  space.write("job.mjs", filesOf("library")["job.mjs"]);
  assert.is(stdout, space.node(["use.mjs"]).stdout);
});

test.run();
