import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { version } from "../../compiler/package-files.ts";
import { MQFLC, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";

const QUERY = "SELECT ID FROM LEDGER WHERE ID < 3";
const workspace = (files) => new Workspace({ ...ledgerFiles(), "q.sql": QUERY, ...files });

test("--version, and help with examples", () => {
  assert.is(workspace().mqflc(["--version"]).stdout, `${version}\n`);
  const { stdout, status } = workspace().mqflc(["--help"]);
  assert.match(stdout, /explain[^]*--codepage[^]*Examples:/);
  assert.is(status, 0);
});

test("a query from a file or from standard input gives the same job", () => {
  const space = workspace();
  assert.is(space.mqflc(["q.sql", "-o", "job.js", "--format", "CSV"]).status, 0);
  assert.ok(space.mqflc(["-", "--format=csv"], { input: QUERY }).stdout === space.read("job.js"));
  assert.is(space.run().stdout, "ID\n1\n2\n");
});

test("a failed compile leaves the old job", () => {
  const space = workspace({ "q.sql": "SELECT IDD FROM LEDGER", "job.js": "old" });
  const { status, stderr } = space.mqflc(["q.sql", "-o", "job.js"]);
  assert.match(stderr, /^q\.sql:1:8: error MQ\d{4}: .*\n.*SELECT IDD.*\n +\| {8}\^\^\^\n/);
  assert.equal([status, space.read("job.js")], [1, "old"]);
});

test("a library and its types are written together or not at all", () => {
  const space = workspace({ "job.mjs": "old", "job.d.mts/folder": "" });
  assert.is(space.mqflc(["q.sql", "-o", "job.mjs"]).status, 1);
  assert.is(space.read("job.mjs"), "old");
  fs.rmSync(space.path("job.d.mts"), { recursive: true });
  assert.is(space.mqflc(["q.sql", "-o", "job.mjs"]).status, 0);
  assert.match(space.read("job.d.mts"), /interface Row \{\s+ID: number;/);
  assert.equal(space.list(), ["LEDGER", "LEDGER.map", "job.d.mts", "job.mjs", "q.sql"]);
});

test("wrong usage is status 2", () => {
  const space = workspace({ "outer.map": "INCLUDE LEDGER", "mqfl.json": "{}" });
  for (const [args, message] of [
    ["", /no query/],
    ["q.sql --nope", /unknown option '--nope'/],
    ["q.sql -e SELECT", /two queries/],
    ["q.sql -o ./q.sql", /would replace the query/],
    ["q.sql -o LEDGER", /would replace LEDGER,/],
    ["q.sql -o LEDGER.map", /would replace LEDGER.map/],
    ["q.sql -o LEDGER.map --layout LEDGER=outer.map", /would replace LEDGER.map/],
    ["q.sql -o mqfl.json", /would replace mqfl.json/],
    ["q.sql -o rows.csv", /CREATE 'rows.csv'/],
    ["chek q.sql", /no command chek: did you mean check/],
    ["q.sql other.sql", /one query at a time/],
    ["check q.sql --format xml", /csv, jsonl/],
    ["check q.sql --lrecl 8x", /whole number/],
    ["check q.sql --recfm X", /V-EXCLUSIVE/],
    ["check q.sql --dd LEDGER", /NAME=PATH/],
    ["run q.sql --today tomorrow", /--today takes a date/],
    ["layout", /LAYOUT/],
  ]) {
    const { status, stdout, stderr } = space.mqflc(args.split(" ").filter(Boolean));
    assert.equal([status, stdout], [2, ""], args);
    assert.match(stderr, message);
  }
});

test("check --json gives places, and --strict makes a warning an error", () => {
  const space = workspace({ "q.sql": "SELECT ID FROM LEDGER\nWHERE NAME = X'123'" });
  for (const [flags, status, severity] of [
    [[], 0, "warning"],
    [["--strict"], 1, "error"],
  ]) {
    const result = space.mqflc(["check", "q.sql", "--json", ...flags]);
    const found = JSON.parse(result.stdout).map((d) => [d.severity, d.file, d.line, d.column]);
    assert.equal([result.status, result.stderr, found], [status, "", [[severity, "q.sql", 2, 14]]]);
  }
});

test("a --layout for a name that the query lacks is a warning", () => {
  const check = (name) => workspace().mqflc(["check", "q.sql", "--layout", `${name}=LEDGER.map`]);
  assert.match(check("LEGDER").stderr, /warning MQ3008.*\n.*did you mean LEDGER/);
  assert.is(check("ledger").stderr, "");
});

test("check, explain and layout load nothing slow", () => {
  const space = workspace({
    "hooks.mjs": `export function resolve(name, context, next) {
      if (/^(ts-morph|prettier|esbuild|typescript|hyparquet)|compile-\\w{8}\\.js/.test(name)) throw new Error(name);
      return next(name, context);
    }`,
    "guard.cjs": `require("node:module").register("./hooks.mjs", require("node:url").pathToFileURL(__filename));`,
  });
  const guarded = (...args) => space.node(["-r", "./guard.cjs", MQFLC, ...args]);
  assert.is(guarded("check", "q.sql").status, 0);
  assert.match(guarded("explain", "q.sql").stdout, "LEDGER");
  assert.match(guarded("layout", "LEDGER.map").stdout, /AMOUNT/);
  assert.is(guarded("q.sql").status, 1);
});

test("run passes on options, standard input, descriptors and the status", () => {
  const space = workspace({ "tmp/keep": "" });
  const env = { TMPDIR: space.path("tmp") };
  const run = "mqflc run q.sql --format csv --stats --dd LEDGER=- --dd LEDGER=<(cat LEDGER)";
  const done = space.shell(`cat LEDGER | ${run}`, { env });
  assert.equal([done.status, done.stdout], [0, "ID\n1\n2\n1\n2\n"]);
  assert.match(done.stderr, '"recordsRead":6');
  assert.is(space.shell(`head -c 20 LEDGER | ${run}`, { env }).status, 1);
  assert.equal(space.list("tmp"), ["keep"]);
});

test("a closed pipe is quiet", () => {
  const { stdout, stderr } = workspace().shell("mqflc q.sql | true; echo ${PIPESTATUS[0]}");
  assert.equal([stdout, stderr], ["0\n", ""]);
});

test.run();
