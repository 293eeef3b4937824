import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { showLayout } from "../../bin/show-layout.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { layoutOfDictionary } from "../../compiler/sources/dictionary.ts";
import { inventory, ROWS, succeed } from "../formats/inventory.js";
import { cobol } from "../layouts/support.js";
import {
  binary,
  ebcdic,
  hex,
  join,
  packed,
  PROJECT,
  withRdw,
  Workspace,
} from "../support/index.js";
import { blocksOf, blockWith, read } from "./pages.js";

const example = (file) => fs.readFileSync(path.join(PROJECT, "examples", file));
const DATA = example("first-query/inventory.dat");
const COPYBOOK = example("first-query/inventory.cpy");

/** Compiles and runs a query that must draw no message, and gives its standard output. */
async function outputOf(workspace, query, args) {
  const { report } = await workspace.compile(query);
  const { status, stdout, stderr } = workspace.run(args);
  assert.equal({ report, status, stderr }, { report: "", status: 0, stderr: "" });
  return stdout;
}

test("the README shows the first example's query, code and result", async () => {
  const first = (wanted) => blocksOf("README.md").find(({ language }) => language === wanted).text;
  const query = read("examples/first-query/query.sql");
  assert.fixture(first("sql"), query);

  const workspace = new Workspace({ "inventory.dat": DATA, "inventory.cpy": COPYBOOK });
  assert.fixture(first(""), await outputOf(workspace, query));

  const unindented = (code) => code.replace(/^ +/gm, "");
  assert.match(unindented(workspace.read("job.js")), unindented(first("js")));
});

test("the architecture page shows its query's real trees, plan and code", async () => {
  const [, query, ...stages] = blocksOf("docs/architecture.md");
  const workspace = new Workspace({ "inventory.dat": DATA, "inventory.cpy": COPYBOOK });
  await outputOf(workspace, query.text);
  const explained = workspace.mqflc(["explain", "--verbose", "-e", query.text]).stdout;
  const unindented = (text) => text.replace(/^ +/gm, "");
  assert.is(stages.length, 5);
  for (const { language, text } of stages) {
    const real = language === "js" ? workspace.read("job.js") : explained;
    assert.match(unindented(real), unindented(text));
  }
});

test("each command at a prompt gives the output shown", () => {
  const workspace = new Workspace({
    "PROD.INVENTORY": DATA,
    "INVENT.cpy": COPYBOOK,
    "unknown.bin": DATA,
    "order.cpy": cobol(
      "01 R.",
      "05 N PIC 9.",
      "88 NONE VALUE 0.",
      "05 COST PIC S9V99 COMP-3 OCCURS 2 DEPENDING N.",
    ),
  });
  const transcripts = ["getting-started", "commands", "layouts"]
    .flatMap((page) => blocksOf(`docs/${page}.md`))
    .filter(({ language }) => language === "console");
  assert.ok(transcripts.length > 0);
  for (const { text } of transcripts) {
    const [, command, shown] = /^\$ (.*)\n([^]*)/.exec(text);
    const { status, stdout, stderr } = workspace.shell(command);
    assert.is(status, 0, stderr);
    // A page may leave out the paragraphs at the end.
    assert.fixture(`${stdout}\n`.slice(0, shown.length + 1), `${shown}\n`);
  }
});

test("inspect shows a shifted field as the page does", () => {
  const records = Array.from({ length: 20 }, (_, n) => [
    ebcdic(`PAY.FILE${n}`, 76),
    binary(220, 2),
    hex("0004"),
    packed(27920 + n, 3),
    ebcdic("", 45),
  ]);
  const workspace = new Workspace({
    "inventory.bin": join(records),
    "inventory.map": "FILLER 0 76 CHAR\nEXTENTS * 2 BINARY\nBLKSIZE * 3 PACKED\nFILLER * 47 CHAR",
  });
  const { stdout } = workspace.mqflc(["inspect", "inventory.bin", "--using", "inventory.map"]);
  const squeezed = (text) => text.replace(/ +/g, " ");
  for (const line of blockWith("docs/commands.md", "BLKSIZE").split("\n")) {
    assert.match(squeezed(stdout), squeezed(line));
  }
});

test("a diagnostic looks as the page shows it", () => {
  const workspace = new Workspace({
    "q.sql": "SELECT * FROM EXTRACT USING EXTRACT\nWHERE BACKDAET > 2009001\n",
    "extract.map": "BACKDATE 0 4 PACKED DATE=YYYYDDD",
  });
  assert.match(workspace.mqflc(["check", "q.sql"]).stderr, blockWith("docs/commands.md", "MQ4001"));
});

test("the language's first statement runs", async () => {
  const record = (name, volume, size, date) => [
    ebcdic(name, 8),
    ebcdic(volume),
    binary(size, 4),
    packed(date, 4),
  ];
  const workspace = new Workspace({
    "PROD.MAPS/INVENT":
      "DSNAME 0 8 CHAR\nVOLSER * 2 CHAR\nALLOCKB * 4 BINARY\nREFDATE * 4 PACKED DATE=YYYYDDD",
    "PROD.INVENTORY": join(
      record("PROD.A", "V1", 5, 2020001),
      record("PROD.B.C", "V2", 7, 2020001),
      record("PROD.D", "V2", 100, 2025001),
      record("TEST.A", "V1", 100, 2020001),
    ),
  });
  await outputOf(workspace, blockWith("docs/language.md", "ACSLIKE"), ["--today", "2025-06-30"]);
  assert.is(workspace.read("stale.csv"), "VOLSER,COUNT(*),TOTAL\nV2,1,7\nV1,1,5\n");
});

test("the report and the dump are what a job writes", async () => {
  const files = inventory(ROWS.slice(0, 2));
  const report = await succeed("SELECT NAME, COST, MADE FROM T", { files });
  assert.fixture(blockWith("docs/output.md", "MADE"), report.stdout);
  const dump = await succeed("SELECT *DUMP FROM T", { files });
  assert.match(dump.stdout, blockWith("docs/output.md", "Record 2"));
});

test("the template fills in each of its sections", async () => {
  const workspace = new Workspace({
    "datasets.map": "DSNAME 0 8 CHAR\nVOLSER * 2 CHAR\nALLOCKB * 4 BINARY",
    "datasets.dat": join(ebcdic("PAY.ONE V1"), binary(5, 4), ebcdic("PAY.TWO V1"), binary(7, 4)),
  });
  const query = blockWith("docs/output.md", "FORMAT FOLLOWS");
  assert.equal((await outputOf(workspace, query, ["--today", "2025-06-30"])).split("\n"), [
    " /* written on 2025-06-30 */",
    " LISTCAT ENTRIES(PAY.ONE)",
    " LISTCAT ENTRIES(PAY.TWO)",
    " /* 12 KB on V1 */",
    " /* 2 entries */",
    "",
  ]);
});

test("the map reads its records", async () => {
  const record = (name, flags) =>
    withRdw(ebcdic(name, 44), hex(flags), packed(1050, 6), ebcdic("", 2), packed(2009020, 4));
  const workspace = new Workspace({
    "T.map": blockWith("docs/maps.md", "RECORD RECFM"),
    T: join(record("A.ONE", "80"), record("A.TWO", "00")),
  });
  await outputOf(workspace, "SELECT DSNAME, COST, CREATED FROM T WHERE ONLINE CREATE 'out.csv'");
  assert.is(workspace.read("out.csv"), "DSNAME,COST,CREATED\nA.ONE,10.50,2009-01-20\n");
});

test("the map that includes a copybook makes its field a date", () => {
  const workspace = new Workspace({
    "CVACT01Y.cpy": cobol("01 ACCOUNT.", "05 ACCT-OPEN-DATE PIC X(10)."),
    "account.map": blockWith("docs/maps.md", "INCLUDE"),
  });
  const table = showLayout("ACCOUNT", { root: workspace.folder }, new Diagnostics());
  assert.match(table, /ACCT-OPEN-DATE .*date/);
});

test("the catalog gives a file, its layout and its attributes", async () => {
  const workspace = new Workspace({
    "mqfl.json": blockWith("docs/data-sets.md", '"datasets"'),
    "SALES.cpy": cobol("01 SALE.", "05 CITY PIC X(4)."),
    "extracts/sales.bin": withRdw(ebcdic("Köln", 4, "cp273")),
  });
  assert.is(await outputOf(workspace, "SELECT CITY FROM MY.SALES"), "CITY\n----\nKöln\n");
});

test("the dictionary is a valid one", () => {
  const dictionary = JSON.parse(blockWith("docs/stored-format.md", "recordLength"));
  const { fields } = layoutOfDictionary("example", dictionary);
  assert.equal(
    fields.map(({ name }) => name),
    ["VOLSER", "COST"],
  );
});

test("the library's two programs run", () => {
  const program = (part) =>
    blockWith("docs/library.md", part)
      .replace('"/data"', '"."')
      .replace('"mqflc"', JSON.stringify(new URL("../../dist/compiler/index.js", import.meta.url)));
  const workspace = new Workspace({
    "MY.EXTRACT": DATA,
    "MY.EXTRACT.cpy": COPYBOOK,
    "compile.mjs": program("compile("),
    "use.mjs": program("rows("),
  });
  const { stdout, stderr } = workspace.shell(`
    node compile.mjs && node job.js
    mqflc -e 'SELECT VOLSER FROM MY.EXTRACT' --format csv -o job.mjs && node use.mjs`);
  assert.is(stderr, "");
  assert.match(stdout, /^DSNAME\nSYS1.LINKLIB\n[^]*^VOLSER\nSYSRS1\n/m);
});

test.run();
