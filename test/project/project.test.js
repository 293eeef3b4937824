import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PROJECT } from "../support/index.js";

const filesIn = (folder) =>
  fs.readdirSync(path.join(PROJECT, folder)).map((name) => path.join(PROJECT, folder, name));

test("each diagnostic has a code of its own, and one row in the docs", async () => {
  const tables = await Promise.all(
    filesIn("compiler/diagnostics/messages").map((file) => import(pathToFileURL(file))),
  );
  // One file may export another's messages again.
  const declared = [...new Set(tables.flatMap(Object.values))].flatMap((kind) => kind.code ?? []);
  const documented = filesIn("docs/diagnostics").flatMap(
    (file) => fs.readFileSync(file, "utf8").match(/(?<=^\| *`?)MQ\d{4}/gm) ?? [],
  );
  assert.ok(declared.length > 0);
  assert.equal([...new Set(declared)], declared);
  assert.equal(documented.sort(), declared.sort());
});

test("the lock file names no registry", () => {
  const { packages } = JSON.parse(fs.readFileSync(path.join(PROJECT, "package-lock.json"), "utf8"));
  assert.equal(
    Object.keys(packages).filter((name) => packages[name].resolved),
    [],
  );
});

test.run();
