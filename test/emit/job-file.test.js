import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { verify } from "../../compiler/emit/verify.ts";
import { ebcdic, PROJECT, runQuery, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";

const QUERY = "SELECT ID FROM LEDGER WHERE NAME = 'BRAVO'";
const compiled = async (query, options) =>
  (await new Workspace(ledgerFiles()).compile(query, options)).code;

test("a job reads from its query, through its own code, to the runtime", async () => {
  const parts = [
    `//   ${QUERY}\n`,
    '\n"use strict";\n',
    "} = linkRuntime();\n",
    "\nconst job = {",
    "runCommand(job);\n",
    "\nfunction linkRuntime() {",
  ];
  const code = await compiled(QUERY);
  const places = parts.map((part) => code.indexOf(part));
  assert.ok(places.every((place, i) => place > (places[i - 1] ?? -1)));
});

test("a job needs only Node, under any package type and even on standard input", async () => {
  const { workspace, code, stdout } = await runQuery(QUERY, {
    files: ledgerFiles(),
    format: "csv",
  });
  assert.is(stdout, "ID\n2\n");
  assert.not.match(code, /\bimport\b|\brequire\(|\beval\b|new Function/);
  for (const type of ["module", "commonjs"]) {
    workspace.write("package.json", JSON.stringify({ type }));
    assert.is(workspace.node(["--disallow-code-generation-from-strings", "job.js"]).stdout, stdout);
  }
  assert.is(workspace.node(["-"], { input: code }).stdout, stdout);
});

test("a job holds only the runtime that it uses", async () => {
  const code = await compiled(QUERY, { format: "csv" });
  assert.not.match(
    code,
    /\b(runLibrary|Sorter|GroupTable|HashJoin|storedReader|storedFormat|AtomicFile|Slab)\b|hyparquet/,
  );
});

test("the same query gives the same bytes, with no path of this machine", async () => {
  const code = await compiled(QUERY, { format: "parquet" });
  assert.ok(code === (await compiled(QUERY, { format: "parquet" })));
  for (const path of [PROJECT, "mqflc-test-", "node_modules"]) assert.not.match(code, path);
  assert.match(code, /includes code from .*hyparquet-writer[^]*Permission is hereby granted/);
});

test("users' text stays text in the header, in comments and in the skeleton", async () => {
  const name = "@TYPE {X} */ {{code}} $& \u2066";
  const files = { ...ledgerFiles(1), "LEDGER.map": `"${name}" 0 4 BINARY\nREST * 12 CHAR` };
  const query = `SELECT "${name}" AS N FROM LEDGER /* {{runtime}}\n// @ts-nocheck\n */`;
  const { stdout, code } = await runQuery(query, { files, format: "csv", verify: true });
  assert.is(stdout, "N\n1\n");
  assert.is(code.split("function linkRuntime()").length, 2);
  assert.not.match(code, "\u2066");
});

test("a literal that spells a variable of the generated code changes nothing else", async () => {
  const shapeOf = async (word) => {
    const code = await compiled(
      `SELECT ID AS "${word}" FROM LEDGER WHERE NAME ACSLIKE '%${word}'`,
      { runtime: "import" },
    );
    return code.slice(code.indexOf("function ")).replaceAll(word, "WORD");
  };
  for (const [word, other] of [
    ["thread", "qwerty"],
    ["bytes", "qwert"],
    ["starts", "qwerty"],
  ]) {
    assert.fixture(await shapeOf(word), await shapeOf(other));
  }
});

test("--verify finds a call that does not fit the runtime's types", async () => {
  const code = await compiled(QUERY, { runtime: "import", verify: true });
  const diagnostics = new Diagnostics();
  verify(code.replace("runCommand(job)", "runCommand(job.query)"), diagnostics);
  assert.equal(
    diagnostics.all.map(({ code, span }) => [code, span.file.text.slice(span.start, span.end)]),
    [["MQ9003", "job.query"]],
  );
});

test("--verify passes a condition that is never true, and a sum of few digits", async () => {
  const files = { ...ledgerFiles(3), "LEDGER.map": "ID 0 4 BINARY\nREST * 11 CHAR\nD * 1 PACKED" };
  const query = "SELECT ID, SUM(D) FROM LEDGER WHERE ID IN (1, 2) AND ID = 3";
  const { stdout } = await runQuery(query, { files, format: "csv", verify: true });
  assert.is(stdout, "ID,SUM(D)\n");
});

test("compile() reports wrong options, and takes a file's bytes", async () => {
  const space = new Workspace(ledgerFiles());
  const { ok, diagnostics } = await space.tryCompile(QUERY, { format: "xml", lrcl: 80 });
  assert.equal([ok, ...diagnostics.map(({ code }) => code)], [false, "MQ9001", "MQ9002"]);
  const { code } = await space.compile(Buffer.from(`\ufeff${QUERY}`, "utf16le"));
  assert.ok(code === (await compiled(QUERY)));
});

test("a query given in EBCDIC is read in the page of `codepage`, as its file would be", async () => {
  const query = "SELECT CITY FROM T WHERE CITY = 'Köln'";
  const space = new Workspace({ "T.map": "CITY 0 4 CHAR" });
  const { code } = await space.compile(ebcdic(query, 80, "cp273"), { codepage: "cp273" });
  assert.match(code, query);
});

test.run();
