// Each cure is followed here, and must give the right rows.
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, packed, Workspace, zoned } from "../support/index.js";
import {
  copybook,
  FRAMED,
  inspected,
  messagesOf,
  optionsIn,
  times,
  warningsOf,
} from "./support.js";

const NAMES = ["BOLT", "WASHER", "HINGE", "WING NUT", "HASP"];
const FIELDS = ["05 NAME PIC X(10)", "05 QTY PIC 9(3)", "05 COST PIC S9(5) COMP-3"];
const FLAT = copybook("01 PART", FIELDS);
const LEVELS = copybook("01 PART-1", FIELDS[0], "01 PART-2", FIELDS.slice(1));
const LINES = copybook("01 PART", FIELDS.slice(0, 2));
const COUNTED = copybook(
  "01 PART",
  FIELDS.slice(0, 2),
  "05 N PIC 9",
  "05 BIN PIC XX OCCURS 0 TO 4 DEPENDING ON N",
);

const nameOf = (n) => NAMES[(n * n) % 5];
const qtyOf = (n) => (n * 37) % 1000;
const part = (n) => join(ebcdic(nameOf(n), 10), zoned(qtyOf(n), 3), packed(n, 3));
const counted = (n) => join(part(n).subarray(0, 13), ebcdic(`${n % 4}${"A1".repeat(n % 4)}`));
const line = (n) => `${nameOf(n).padEnd(10)}${String(qtyOf(n)).padStart(3, "0")}\n`;
const [FEW, MANY] = [50, 20_000];
const [few, many] = [times(FEW, part), times(MANY, part)];
const header = ebcdic("HDR 2024-01-31 X");
const trailer = ebcdic("TRAILER ROWS 50 ");
const label = (length) => ebcdic("LABEL OF PARTS FILE".slice(0, length), length);

/** For each file: its bytes, its cure, and its layout and number of records if they are not the usual. */
const FILES = {
  HEADER: [join(header, few), { skip: 1 }],
  BOTH: [join(header, header, few, trailer), { skip: 2, "skip-last": 1 }],
  BARE: [join(ebcdic("HDR 240131", 16), few), { skip: 1 }],
  LARGE: [join(many, trailer), { "skip-last": 1 }, FLAT, MANY],
  GZIP: [zlib.gzipSync(join(many, trailer)), { "skip-last": 1 }, FLAT, MANY],
  BYTE: [join(label(1), few), { "header-bytes": 1 }],
  LABELS: [
    join(label(100), many, label(7)),
    { "header-bytes": 100, "trailer-bytes": 7 },
    FLAT,
    MANY,
  ],
  BLOCK: [join(label(160), few), { skip: 10 }],
  EVEN: [join(label(5), few, label(11)), { "header-bytes": 5, "trailer-bytes": 11 }],
  MIXED: [join(label(4), few, trailer), { "header-bytes": 4, "skip-last": 1 }],
  RDWS: [FRAMED.V([...many, trailer]), { "skip-last": 1 }, FLAT, MANY],
  BLOCKS: [join(FRAMED.BDW(many), label(12)), { "trailer-bytes": 12 }, FLAT, MANY],
  HIDDEN: [
    join(label(100), FRAMED.V(few), label(120)),
    { recfm: "V", "header-bytes": 100, "trailer-bytes": 120 },
  ],
  NOBDW: [join(label(4), FRAMED.V(many)), { recfm: "V", "header-bytes": 4 }, FLAT, MANY],
  LITTLE: [
    join(label(9), FRAMED["V-LE"]([header, ...few])),
    { recfm: "V-LE", "header-bytes": 9, skip: 1 },
  ],
  REPORT: [
    `NAME      QUANTITY\n${times(MANY, line).join("")}TOTAL LINES 20000\n`,
    { skip: 1, "skip-last": 1 },
    LINES,
    MANY,
  ],
  LEVELS: [join(few), { level01: "consecutive" }, LEVELS],
  VLEVELS: [FRAMED.V(few), { level01: "consecutive" }, LEVELS],
  HLEVELS: [join(label(3), few), { level01: "consecutive", "header-bytes": 3 }, LEVELS],
  LONGER: [
    join(
      label(4),
      few.map((record) => [record, ebcdic("", 7)]),
    ),
    { lrecl: 23, "header-bytes": 4 },
  ],
  PREFIX: [
    FRAMED.V(few.map((record) => join(hex("0001 0000 0002"), record))),
    { "prefix-bytes": 6 },
  ],
  STREAM: [join(times(FEW, counted)), {}, COUNTED],
  LSTREAM: [join(times(MANY, counted), label(14)), { "trailer-bytes": 14 }, COUNTED, MANY],
  SLEVELS: [
    join(times(FEW, counted)),
    { recfm: "STREAM", level01: "consecutive" },
    COUNTED.replace("05 BIN", "01 BINS. 05 BIN"),
  ],
  HSTREAM: [join(label(14), times(FEW, counted)), { recfm: "STREAM", "header-bytes": 14 }, COUNTED],
};

const space = new Workspace();
for (const [name, [bytes, , layout = FLAT]] of Object.entries(FILES)) {
  space.write(name, bytes);
  space.write(`${name}.cpy`, layout);
}
const entries = {};

for (const [name, [, cure]] of Object.entries(FILES)) {
  test(`${name} is cured by ${JSON.stringify(cure)}`, async () => {
    const warnings = await warningsOf(space, `SELECT * FROM ${name}`);
    assert.ok(warnings.length <= 1);
    entries[name] = JSON.parse(`{${/put (.*) in its entry/.exec(warnings[0]?.hint)?.[1] ?? ""}}`);
    assert.equal(entries[name], cure);
    assert.equal(
      await warningsOf(space, `SELECT * FROM ${name}`, optionsIn(warnings[0]?.hint)),
      [],
    );
  });
}

test("with those catalog entries, each file gives just its records", async () => {
  space.write("mqfl.json", JSON.stringify({ datasets: entries }));
  const totals = (name) =>
    `SELECT '${name}' AS F, COUNT(*) AS N, SUM(QTY) AS Q, MIN(NAME) AS M FROM ${name}`;
  await space.compile(Object.keys(FILES).map(totals).join(" UNION ALL "), { format: "csv" });
  const rows = Object.entries(FILES).map(
    ([name, [, , , count = FEW]]) =>
      `${name},${count},${times(count, qtyOf).reduce((a, b) => a + b)},BOLT\n`,
  );
  assert.is(space.run().stdout, `F,N,Q,M\n${rows.join("")}`);
});

const withFile = (bytes, layout = FLAT, more = {}) =>
  new Workspace({ T: bytes, "T.cpy": layout, ...more });

test("a stream is detected with a note, and fixed records with such a layout stay fixed", async () => {
  const notes = async (bytes) =>
    (await messagesOf(withFile(bytes, COUNTED), "SELECT * FROM T")).map(({ text }) => text);
  const full = (padding) => times(FEW, (n) => Buffer.concat([counted(n), padding]).subarray(0, 22));
  // These 44 records are as long as 34 fixed ones.
  for (const count of [3, 44, MANY])
    assert.match((await notes(join(times(count, counted)))).join(), /--recfm STREAM/);
  for (const padding of [Buffer.alloc(8), ebcdic("", 8), ebcdic("OLD DATA")])
    assert.equal(await notes(join(full(padding))), []);
});

test("damage, or a field that the layout lacks, is not taken for a header, a trailer or a prefix", async () => {
  const spoilt = (at) => few.with(at, join(ebcdic("BOLT", 10), zoned(1, 3), Buffer.alloc(3, 0x77)));
  const chain = FRAMED.V(few);
  for (const bytes of [
    join(spoilt(20)),
    join(spoilt(20), spoilt(49)),
    join(few).subarray(0, -2),
    join(join(few).subarray(0, 100), join(few).subarray(105)),
    FRAMED.V(few.map((record) => [record.subarray(0, 10), label(5), record.subarray(10)])),
    chain.subarray(0, -5),
    join(chain.subarray(0, 400), label(17), chain.subarray(420)),
    join(chain.subarray(0, 20), label(17), chain.subarray(40)),
  ]) {
    assert.equal(await warningsOf(withFile(bytes), "SELECT * FROM T"), []);
  }
});

test("a query that passes over the header, or only copies it, gets no warning", async () => {
  const file = withFile(join(header, few));
  for (const [query, count] of [
    ["SELECT * FROM T WHERE NAME NOT LIKE 'HDR%'", 0],
    ["SELECT * FROM T WHERE RECORD_NUMBER() > 1", 0],
    ["SELECT *DUMP FROM T USING T", 0],
    ["SELECT * FROM T WHERE QTY > 5", 1],
    ["SELECT COUNT(*) FROM T", 1],
    ["SELECT A.NAME FROM T AS A JOIN T AS B ON A.NAME = B.NAME", 1],
  ]) {
    assert.is((await warningsOf(file, query)).length, count, query);
  }
});

test("a flag is not offered where it would spoil other files", async () => {
  const file = withFile(join(header, few), FLAT, {
    U: join(few),
    "a.dat": join(header, few),
    "b.dat": join(few),
  });
  const hintOf = async (query) => (await warningsOf(file, query))[0].hint;
  assert.not.match(
    await hintOf("SELECT * FROM T UNION ALL SELECT * FROM U USING T"),
    "compile with",
  );
  assert.match(await hintOf("SELECT * FROM '*.dat' USING T"), "list it as a data set of its own");
});

test("inspect gives the same cure, and no guess beside it", async () => {
  const { text, isFaulty } = await inspected(withFile(FILES.HIDDEN[0]));
  assert.ok(isFaulty);
  assert.equal(text.match(/hint: .*?(?=, or put|$)/gm), [
    "hint: if it has a header and a trailer, compile with --recfm V --header-bytes 100 --trailer-bytes 120",
  ]);
});

test("a job that was compiled without its files names their cures", async () => {
  const blind = new Workspace({
    "A.cpy": FLAT,
    "B.cpy": LEVELS,
    "C.cpy": COUNTED,
    "D.cpy": FLAT,
    NONE: "",
  });
  blind.write("mqfl.json", JSON.stringify({ datasets: { D: { recfm: "V" } } }));
  const sum = (name) => `SELECT QTY FROM ${name} USING ${name}`;
  await blind.compile([..."ABCD"].map(sum).join(" UNION ALL "));
  for (const [name, file, cure] of [
    ["A", FILES.HEADER[0], "--skip 1"],
    ["A", FILES.LARGE[0], "--skip-last 1"],
    ["A", join(label(7), few), "--header-bytes 7"],
    ["A", join(few, label(7)), "--trailer-bytes 7"],
    ["B", join(few, part(1)), "--level01 consecutive"],
    ["C", FILES.STREAM[0], "--recfm STREAM"],
    ["D", FILES.RDWS[0], "--skip-last 1"],
  ]) {
    blind.write("GIVEN", file);
    const { stderr } = blind.run(
      [..."ABCD"].flatMap((one) => ["--dd", `${one}=${one === name ? "GIVEN" : "NONE"}`]),
    );
    assert.match(/hint: .*/.exec(stderr)[0], cure);
  }
});

test("a job does not depend on the cure that the compiler found", async () => {
  const options = { recfm: "FB", codepage: "cp037" };
  const [misread, sound] = [FILES.HIDDEN[0], Buffer.alloc(0)].map((bytes) => withFile(bytes));
  const { code } = await misread.compile("SELECT * FROM T", options);
  assert.is(code, (await sound.compile("SELECT * FROM T", options)).code);
  assert.match(misread.run().stderr, /mqflc inspect/);
});

test.run();
