// Output that another program will obey: commands, terminals, and records for the host.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NameRule } from "../../runtime/format/names.ts";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { ebcdic, hex, join, runQuery, withRdw, Workspace } from "../support/index.js";

const names = (...all) => ({
  T: join(all.map((name) => ebcdic(name, 20))),
  "T.map": "RECORD RECFM=FB CODEPAGE=cp037\nNAME 0 20 CHAR\n",
});

function accepts(kind, text, page = "cp037") {
  const { buffer, byteOffset } = join(ebcdic(text, 60, page), Buffer.alloc(16));
  return new NameRule(kind, findCodePage(page).characters).accepts(
    new DataView(buffer, byteOffset),
    0,
    60,
  );
}

test("what is one data set name, and one volume serial", () => {
  const longest = "ABCDEFGH.".repeat(5).slice(0, 44);
  const verdicts = (kind, texts) => texts.filter((text) => accepts(kind, text));
  const good = ["A", "#1.$-2.@", "A.G0001V00", longest, "A.B\0\0"];
  assert.equal(verdicts("DSNAME", good), good);
  const bad = [
    "",
    " A",
    "A B",
    "A.",
    ".A",
    "A..B",
    "1A",
    "A.-B",
    "ABCDEFGHI",
    "a",
    "A.*",
    "A.**",
    "A%",
  ];
  assert.equal(
    verdicts("DSNAME", [...bad, "A(B)", "A\0B", "'A'", `${longest.slice(0, 43)}.A`]),
    [],
  );
  assert.equal(verdicts("VOLSER", ["1", "PRD001", "#A-1", "", "PRD0011", "A.B", " A", "PRD*"]), [
    "1",
    "PRD001",
    "#A-1",
  ]);
  assert.equal([accepts("DSNAME", "§A", "cp273"), accepts("DSNAME", "@A", "cp273")], [true, false]);
});

test("a template shows a control character as ?, and quotes on request", async () => {
  const query = "SELECT NAME FROM T FORMAT FOLLOWS\n{NAME:QUOTED}={NAME}|";
  const { stdout } = await runQuery(query, { files: names("SYS1\0PARMLIB", "O'HARA\n") });
  assert.is(
    stdout,
    `'SYS1?PARMLIB'=${"SYS1?PARMLIB".padEnd(20)}|\n'O''HARA?'=${"O'HARA?".padEnd(20)}|\n`,
  );
});

test("a bad name is an invalid value of its record, also behind a sort", async () => {
  const space = new Workspace(names("B.TWO", "SYS1.**", "A.ONE", "A.ONE"));
  await space.compile(`SELECT NAME FROM T ORDER BY NAME FORMAT OPTIONS DUPLICATE(NAME) FORMAT FOLLOWS
 DELETE {NAME:DSNAME} PURGE
<FOOTER>
{COUNT(*)} to {MAX(NAME):DSNAME}`);
  const { status, stdout, stderr } = space.run();
  assert.equal([status, stdout], [1, ""]);
  assert.match(stderr, /record 2: NAME .* no data set name: it reads 'SYS1\.\*\*'/);
  const linesOf = (mode) => space.run(["--on-invalid", mode]).stdout.trim().split(/\n */);
  const good = ["DELETE A.ONE PURGE", "DELETE A.ONE PURGE", "DELETE B.TWO PURGE"];
  assert.equal(linesOf("skip"), [...good, "3 to B.TWO"]);
  assert.equal(linesOf("null"), [...good, "DELETE ? PURGE", "4 to ?"]);
});

test("the NULL of an outer join is no name, and the fault names the record that is there", async () => {
  const files = { ...names("A.ONE", "A.TWO"), U: ebcdic("A.ONE", 20) };
  const query =
    "SELECT R.NAME FROM T AS L LEFT JOIN U AS R USING T ON NAME = NAME FORMAT FOLLOWS\n{R.NAME:DSNAME}";
  const { status, stderr, workspace } = await runQuery(query, { files });
  assert.is(status, 1);
  assert.match(stderr, /T.*record 2: NAME is NULL, which is no data set name/);
  assert.is(workspace.run(["--on-invalid", "skip"]).stdout, "A.ONE\n");
});

test("a form that is unknown, or that needs characters, is a compile error", async () => {
  const space = new Workspace(names("A"));
  const reportOf = async (part) =>
    (await space.tryCompile(`SELECT NAME FROM T FORMAT FOLLOWS\n${part}`)).report;
  assert.match(await reportOf("{NAME:DSN}"), "DSNAME, VOLSER or QUOTED");
  assert.match(await reportOf("{COUNT(*):VOLSER}"), "MQ4307");
});

const hasScript = spawnSync("script", ["-qec", "true", "/dev/null"]).status === 0;

(hasScript ? test : test.skip)(
  "CSV and records add no line and move no cursor on a terminal",
  async () => {
    const space = new Workspace({
      ...names("A\x1b[2JB", 'C\n"D"\r\x9b'),
      L: "X\x1b[2J\r\n",
      "L.map": "RECORD RECFM=TEXT\nS 0 5 CHAR",
    });
    await space.compile(
      "SELECT * FROM L FORMAT OPTIONS NOSTRING NODICTIONARY; SELECT NAME FROM T",
      { format: "csv" },
    );
    const job = `"${process.execPath}" job.js --quiet`;
    const { stdout } = space.spawn("script", ["-qec", job, "/dev/null"], {
      env: { TERM: "dumb", SHELL: "/bin/sh" },
    });
    assert.is(stdout.replaceAll("\r\n", "\n"), 'X.[2J\nNAME\nA.[2JB\n"C.""D"".."\n');
    assert.match(space.run().stdout, 'A\x1b[2JB\n"C\n""D""\r\x9b"\n');
  },
);

test("FB output keeps all of a variable record that fits, and stops at one that does not", async () => {
  const records = ["SHORT", "NINE BYTE", "TEN  BYTES", "ELEVEN BYTE"].map((text) =>
    withRdw(ebcdic(text)),
  );
  const files = { T: join(records), "T.map": "RECORD RECFM=VB CODEPAGE=cp037\nS 0 9 CHAR" };
  const query = "SELECT * FROM T CREATE OUT FORMAT OPTIONS NOSTRING FB 100";
  const { status, stderr, workspace } = await runQuery(query, { files });
  assert.is(status, 1);
  assert.match(stderr, "record 4: the record has 11 bytes, but FB output has room for 10");
  assert.is(workspace.run(["--on-invalid", "skip"]).status, 0);
  assert.equal(workspace.bytes("OUT"), ebcdic("SHORT     NINE BYTE TEN  BYTES"));
});

test("FB output in ASCII is not said to be ready for the host", async () => {
  const files = { T: "ABC", "T.map": "RECORD RECFM=FB CODEPAGE=windows-1252\nS 0 3 CHAR" };
  const query =
    "SELECT * FROM T CREATE A FORMAT OPTIONS NOSTRING FB 3; SELECT S FROM T CREATE B FORMAT OPTIONS FB 3";
  const { stderr } = await runQuery(query, { files });
  assert.is(stderr.match(/warning: .*LRECL=3.*windows-1252.*converted to EBCDIC/g).length, 2);
  assert.not.match(stderr, "upload");
});

test("ACSLIKE's < is the three national bytes, whatever a page shows for them", async () => {
  const files = {
    T: hex("7C 7B 5B C1 B5 4A"),
    "T.map": "RECORD RECFM=FB CODEPAGE=cp273\nS 0 1 CHAR",
  };
  const { stdout } = await runQuery("SELECT S FROM T WHERE S ACSLIKE '<'", {
    files,
    format: "csv",
  });
  assert.is(stdout, "S\n§\n#\n$\nA\n");
});

test.run();
