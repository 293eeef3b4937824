import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readParquet } from "../formats/duckdb.js";
import { PROJECT, Workspace } from "../support/index.js";

const EXAMPLES = path.join(PROJECT, "examples");
const names = fs
  .readdirSync(EXAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

async function parquetAsText(file) {
  const { names, types, rows } = await readParquet(file);
  const lines = [names, types, ...rows].map((row) => row.map((v) => v ?? "NULL").join(" | "));
  return `${lines.join("\n")}\n`;
}

/** The files that a job wrote, as text. */
async function resultsIn(workspace) {
  const parquet = workspace.list().find((file) => file.endsWith(".parquet"));
  if (parquet) return parquetAsText(workspace.path(parquet));
  const tables = workspace.list().filter((file) => file.endsWith(".csv"));
  return tables.map((file) => `${file}\n${workspace.read(file)}`).join("\n");
}

for (const name of names) {
  test(`${name} gives its expected result`, async () => {
    const workspace = new Workspace();
    fs.cpSync(path.join(EXAMPLES, name), workspace.folder, { recursive: true });
    const { report } = await workspace.compile(workspace.read("query.sql"));
    const { status, stdout, stderr } = workspace.run(["--today", "2025-06-30"]);
    assert.equal({ report, status, stderr }, { report: "", status: 0, stderr: "" });
    assert.fixture(stdout || (await resultsIn(workspace)), workspace.read("expected.txt"));
  });
}

test("the README lists every example", () => {
  const readme = fs.readFileSync(path.join(EXAMPLES, "README.md"), "utf8");
  assert.equal([...readme.matchAll(/\]\((.+?)\/query\.sql\)/g)].map((m) => m[1]).sort(), names);
});

test("the data sets are what the script makes", () => {
  const workspace = new Workspace();
  const script = ["--import", "tsx", "examples/make-data.js", workspace.folder];
  assert.is(workspace.node(script, { cwd: PROJECT }).stderr, "");
  assert.equal(workspace.list(), names);
  for (const name of names) {
    for (const file of workspace.list(name)) {
      const committed = fs.readFileSync(path.join(EXAMPLES, name, file));
      assert.ok(committed.equals(workspace.bytes(`${name}/${file}`)), file);
    }
  }
});

test.run();
