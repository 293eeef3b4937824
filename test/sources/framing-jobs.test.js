// Jobs on files with headers, trailers and prefixes, and on records without headers.
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cobol } from "../layouts/support.js";
import { ebcdic, join, Workspace } from "../support/index.js";
import { numbersFrom } from "./reading.js";

const NAMES = cobol("01 R.", "05 K PIC 9(3).", "05 NAME PIC X(4).");
const MARGINS = { skip: 1, skipLast: 1, headerBytes: 5, trailerBytes: 2, prefixBytes: 2 };
const framed = (...records) =>
  ebcdic(`HDR!!ppHEADER ${records.map((one) => `pp${one}`).join("")}pp000LASTzz`);
const OPTIONS = { format: "csv", codepage: "cp037" };

async function compiled(query, files, options) {
  const space = new Workspace(files);
  await space.compile(query, { ...OPTIONS, ...options });
  return space;
}

const rowsOf = ({ stdout, stderr }) => stderr || stdout.split("\n").slice(1, -1).join(" ");

test("margins apply to each file of a pattern, and records keep their numbers and prefixes", async () => {
  const files = {
    "T.cpy": NAMES,
    "a.dat": framed("001ANNA", "002BOB "),
    "b.dat": zlib.gzipSync(framed("003CARL")),
  };
  const query = "SELECT RECORD_NUMBER(), RECORD_LENGTH(), * FROM '*.dat' USING T";
  const space = await compiled(query, files, MARGINS);
  for (const threads of ["1", "3"])
    assert.is(rowsOf(space.run(["--threads", threads])), "2,9,1,ANNA 3,9,2,BOB 2,9,3,CARL");
});

test("a tiny job seeks past them, and reads them from a pipe", async () => {
  const data = framed(...numbersFrom(100, 900).map((key) => `${key}NAME`));
  const entry = {
    key: "K",
    skip: 1,
    "skip-last": 1,
    "header-bytes": 5,
    "trailer-bytes": 2,
    "prefix-bytes": 2,
  };
  const files = {
    "T.cpy": NAMES,
    T: data,
    "mqfl.json": JSON.stringify({ datasets: { T: entry } }),
  };
  const space = await compiled("SELECT K FROM T FROMKEY K=999", files, { runtime: "tiny" });
  assert.is(rowsOf(space.run()), "999");
  assert.is(rowsOf(space.run(["--dd", "T=-"], { input: data })), "999");
});

test("a copy keeps the prefixes and drops the margins, and later statements know it", async () => {
  const query =
    "SELECT * FROM T CREATE U; SELECT NAME FROM U CREATE V; SELECT K, V.NAME FROM (T U) AS L JOIN V ON NAME = NAME";
  const space = await compiled(query, { "T.cpy": NAMES, T: framed("001ANNA", "002BOB ") }, MARGINS);
  assert.is(rowsOf(space.run()), "1,ANNA 2,BOB 1,ANNA 2,BOB");
  assert.equal(space.bytes("U"), ebcdic("pp001ANNApp002BOB "));
});

const PARTS = cobol(
  ...["01 A.", "05 K PIC 9(3).", "01 B.", "05 F PIC X.", "05 H PIC S9(4) COMP SYNC."],
  ...["01 C REDEFINES B PIC X(4).", "01 Z PIC X."],
);

test("consecutive 01 levels align from their own starts, also through a map", () => {
  const space = new Workspace({
    "P.cpy": PARTS,
    "M.map": "INCLUDE P\nLAST * 1 CHAR\nRECORD LEVEL01=CONSECUTIVE",
  });
  const { fields, length } = JSON.parse(
    space.mqflc(["layout", "M.map", "--json", "--prefix-bytes", "10"]).stdout,
  );
  const places = fields.map(({ name, offset, inStar }) => `${name}${inStar ? "*" : ""} ${offset}`);
  assert.equal([places.join(), length], ["A 10,K* 10,B 13,F* 13,H* 15,C 13,Z* 17,LAST* 18", 19]);
});

test("in a map, * follows the records of the chosen file alone", async () => {
  const program = cobol("FD BIG.", "01 LINE-OUT PIC X(80).", "FD SMALL.", "01 S.", "05 K PIC 9.");
  const files = { "P.cbl": program, "T.map": "INCLUDE P\nMORE * 1 CHAR", T: ebcdic("1A2B") };
  assert.is(rowsOf((await compiled("SELECT K, MORE FROM T", files)).run()), "1,A 2,B");
});

const NESTED = cobol(
  ...["01 R.", "05 ID PIC 9(4).", "05 N PIC 9.", "05 G OCCURS 2 TO 3 DEPENDING ON N."],
  ...["10 M PIC 9.", "10 E PIC X OCCURS 0 TO 4 DEPENDING ON M.", "05 Z PIC X.", "05 FILLER PIC X."],
);

function nested(id) {
  const groups = numbersFrom(id, [0, 2, 3][id % 3]).map((n) => `${n % 5}${"E".repeat(n % 5)}`);
  return `${String(id).padStart(4, "0")}${groups.length}${groups.join("")}Z.`;
}

test("a stream's records end where their counts say, or stop the job with their number", async () => {
  const texts = numbersFrom(1, 3000).map(nested);
  const data = ebcdic(texts.join(""));
  const query = "SELECT ID, Z, RECORD_LENGTH() FROM T";
  const space = await compiled(
    query,
    { "T.cpy": NESTED, T: data },
    { recfm: "STREAM", verify: true },
  );
  const expected = texts.map((text, at) => `${at + 1},Z,${text.length}`).join(" ");
  assert.ok(rowsOf(space.run(["--threads", "3"])) === expected);
  assert.ok(rowsOf(space.run(["--dd", "T=-"], { input: zlib.gzipSync(data) })) === expected);
  for (const [last, problem] of [
    [
      "00001",
      "its length is unknown: N at offset 4 is X'F1', which is no DEPENDING ON count from 2 to 3",
    ],
    ["000021E9EEEEEEEEEE", "its length is unknown: M(2) at offset 7 is X'F9'"],
    ["0000 ".padEnd(40), "its length is NULL"],
    ["000021E", "the file ends 7 bytes into the record"],
    ["00000Z", "the file ends 6 bytes into the record, whose length is 7"],
  ]) {
    const { status, stderr } = space.run(["--dd", "T=-", "--on-invalid", "skip"], {
      input: join(data, ebcdic(last)),
    });
    assert.is(status, 1);
    assert.match(stderr, `record 3001, at byte ${data.length}: ${problem}`);
  }
});

test("a stream needs a layout that tells where a record ends", async () => {
  const space = new Workspace({ "P.cpy": PARTS, T: ebcdic("1234") });
  const reportOf = async (query) => (await space.tryCompile(query, { recfm: "STREAM" })).report;
  assert.match(await reportOf("SELECT K FROM T USING P"), /MQ3081.*as long as A or as B/);
  assert.match(await reportOf("SELECT COUNT(*) FROM T"), "MQ3080");
});

test.run();
