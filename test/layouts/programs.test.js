// Whole programs with several files, and files that are no layouts.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, runQuery, Workspace } from "../support/index.js";
import { cobol, tryLoad } from "./support.js";

const PROGRAM = cobol(
  ...["IDENTIFICATION DIVISION.", "PROGRAM-ID. P.", "DATA DIVISION.", "FILE SECTION."],
  ...["FD  REPORT-FILE.", "01  REPORT-LINE PIC X(12)."],
  ...[
    "FD  SALES-FILE.",
    "01  SALE.",
    "    05 NAME PIC X(3).",
    "    05 QTY PIC 9.",
    "       88 ONE VALUE 1.",
  ],
  ...["SD  SHOP-FILE.", "01  SHOP.", "    05 NAME PIC X(3).", "    05 TOWN PIC X(3)."],
  ...["PROCEDURE DIVISION.", "    STOP RUN."],
);
const FILES = { "P.cbl": PROGRAM, T: ebcdic("ANN1BOB2CAT3"), U: ebcdic("BOBRIOCATULM") };
const SALES = "NAME,QTY\nANN,1\nBOB,2\nCAT,3\n";

const rowsOf = async (query, options, files) =>
  (await runQuery(query, { files: { ...FILES, ...files }, format: "csv", ...options })).stdout;

test("a source is the file whose fields the query names, else the first", async () => {
  assert.is(await rowsOf("SELECT * FROM T USING P ORDER BY QTY"), SALES);
  assert.is(await rowsOf("SELECT NAME FROM T USING P WHERE ONE"), "NAME\nANN\n");
  assert.is(await rowsOf("SELECT * FROM T USING P"), "REPORT-LINE\nANN1BOB2CAT3\n");
});

test("each source of a join is a file of its own", async () => {
  const query = "SELECT A.QTY, B.TOWN FROM T AS A USING P JOIN U AS B USING P ON NAME = NAME";
  assert.is(await rowsOf(query), "A.QTY,B.TOWN\n2,RIO\n3,ULM\n");
});

test("fd is a flag, a catalog key and a word on a RECORD line", async () => {
  const catalog = JSON.stringify({ datasets: { T: { layout: "P.cbl", fd: "sales-file" } } });
  assert.is(await rowsOf("SELECT * FROM T USING P", { fd: "SALES-FILE" }), SALES);
  assert.is(await rowsOf("SELECT * FROM T", {}, { "mqfl.json": catalog }), SALES);
  assert.is(
    await rowsOf("SELECT * FROM T", {}, { "T.map": "INCLUDE P\nRECORD FD=SALES-FILE" }),
    SALES,
  );
  const { stdout } = new Workspace(FILES).mqflc(["layout", "P.cbl", "--fd", "SHOP-FILE"]);
  assert.match(stdout, /^SHOP [^]*TOWN[^]*Record length: 6\n$/m);
  assert.not.match(stdout, "QTY");
});

test("an unknown file, and fields of two files, are errors", async () => {
  const space = new Workspace(FILES);
  const unknown = await space.tryCompile("SELECT * FROM T USING P", { fd: "SALES" });
  assert.match(unknown.report, /MQ3020[^]*REPORT-FILE, SALES-FILE, SHOP-FILE/);
  assert.match((await space.tryCompile("SELECT QTY, TOWN FROM T USING P")).report, "MQ3021");
});

test("a member may have the extension of the file that copies it", async () => {
  const files = { "R.CPZ": cobol("01 R.", "COPY PART."), "part.cpz": cobol("05 B PIC X(4).") };
  assert.is(await rowsOf("SELECT * FROM T USING 'R.CPZ'", {}, files), "B\nANN1\nBOB2\nCAT3\n");
});

for (const [what, text, code] of [
  [
    "a PL/I declaration",
    " DCL 1 REC,\n       2 NAME CHAR(6),\n       2 QTY FIXED DEC(5);\n",
    "MQ2012",
  ],
  [
    "a part of one",
    "   5 NAME CHAR(6),\n   5 DAY  PIC '(8)9',\n   5 N    BIN FIXED(15);\n",
    "MQ2012",
  ],
  [
    "IBM's listing",
    "1PP 5655-EC6 IBM Enterprise COBOL for z/OS  6.3.0\n   LineID  PL SL  ----+-*A-1-B--+\n" +
      "0  000001         000100 01  R.\n   000002         000200     05 A PIC X.     BLW=00000  1C\n",
    "MQ2013",
  ],
  ["a copybook with a mistake", cobol("01 R.", "05 DCL PIC X(."), "MQ2101"],
]) {
  test(`${what} is named as that`, () => {
    assert.equal(
      tryLoad(text).messages.map((message) => message.code),
      [code],
    );
  });
}

test("where * selects nothing, the hint selects something", async () => {
  const redefined = cobol(
    "01 R.",
    "05 FILLER PIC X(4).",
    "05 PARTS REDEFINES FILLER.",
    "10 A PIC X(4).",
  );
  const later = cobol("01 FILLER PIC X(4).", "01 SECOND.", "05 A PIC X(4).");
  for (const layout of [redefined, later, "R DSECT\nA DS 0CL4\n DS CL4\n"]) {
    const { report } = await new Workspace({ ...FILES, "T.cpy": layout }).tryCompile(
      "SELECT * FROM T",
    );
    const [, select] = /as in (SELECT \S+)/.exec(report);
    assert.is(await rowsOf(`${select} FROM T LIMIT 1`, {}, { "T.cpy": layout }), "A\nANN1\n");
  }
});

test("an empty catalog is named", async () => {
  const { report } = await new Workspace({ T: "X", "mqfl.json": "\n" }).tryCompile(
    "SELECT A FROM T",
  );
  assert.match(report, /MQ3009.*mqfl.json is empty/);
});

test.run();
