import { test } from "uvu";
import * as assert from "uvu/assert";
import { BUILT_IN_MEMBERS } from "../../compiler/layouts/built-in.ts";
import { describeStorage } from "../../compiler/layouts/describe.ts";
import { starElements } from "../../compiler/layouts/elements.ts";
import { cobol, fieldOf, load, offsets, tryLoad } from "./support.js";

test("offsets are given, or follow the previous field", () => {
  const text = `-- 05 X PIC X.\nb 10 2 char--why\n/* two\nlines */\nRECORD 2 1 HEX\nFILLER * 2 CHAR\n"a ""b" * 3 PACKED(2)`;
  assert.is(offsets(text), 'B 10+2, RECORD 2+1, A "B 5+3 = 12');
  assert.is(describeStorage(load(text).fields[2]), "packed decimal, 2 decimals");
});

test("the RECORD line gives attributes, over those of an included map", () => {
  const base = "RECORD RECFM=V ORIGIN=RDW KEY=A\nA 4 1 CHAR";
  const layout = load("record Recfm = FB, path=../In/a-b.dat\nINCLUDE BASE", { "base.map": base });
  const values = [...layout.attributes].map(([name, { value }]) => `${name}=${value}`);
  assert.equal([values, layout.countsHeader], [["recfm=FB", "path=../In/a-b.dat", "key=A"], true]);
});

test("INCLUDE keeps a copybook's offsets, and its fields can become dates", () => {
  const base = cobol("01 R.", "05 G.", "10 D PIC 9999/99/99.", "05 H.", "10 D PIC 9(7) COMP-3.");
  const text = "INCLUDE MAIN\nG.D DATE=YYYY/MM/DD\nD OF H date=yyyyddd\nZ * 1 CHAR";
  const elements = starElements(load(text, { "main.cpy": base }), "slide");
  assert.equal(
    elements.map(({ offset, field }) => `${offset} ${describeStorage(field)}`),
    ["0 date YYYY/MM/DD as character", "10 date YYYYDDD as packed decimal", "14 character"],
  );
});

test("a field right after a varying copybook slides", () => {
  const base = cobol("05 N PIC 9.", "05 E PIC XX OCCURS 3 DEPENDING ON N.");
  const layout = load("INCLUDE BASE\nZ * 1 CHAR", { "base.cpy": base });
  assert.is(starElements(layout, "slide").at(-1).gapsBefore[0].stride, 2);
});

const DATES = [
  ["11 CHAR DATE='DD MM YYYY'"],
  ["8 CHAR DATE=DDD.YYYY"],
  ["3 BINARY DATE=YYYYDDD"],
  ["4 HEX DATE=YYYYMMDD"],
  ["3 HEX DATE=DSCB"],
  ["8 BINARY DATE=TOD"],
  ["6 CHAR DATE=YYMMDD", "MQ2202"],
  ["9 CHAR DATE=YYYYMMDDD", "MQ2202"],
  ["9 CHAR DATE=YYYY0MMDD", "MQ2202"],
  ["8 CHAR DATE=YYYY-MM-DD", "MQ2203"],
  ["10 ZONED DATE=YYYY-MM-DD", "MQ2203"],
  ["4 PACKED DATE=YYYYMMDD", "MQ2203"],
  ["5 PACKED(1) DATE=YYYYDDD", "MQ2203"],
  ["3 BINARY DATE=YYYYMMDD", "MQ2203"],
  ["5 HEX DATE=YYYYMMDD", "MQ2203"],
  ["4 HEX DATE=DSCB", "MQ2203"],
  ["8 FLOAT DATE=TOD", "MQ2203"],
];

for (const [declaration, code] of DATES) {
  test(`${declaration} is ${code ?? "a date"}`, () => {
    assert.is(tryLoad(`D 0 ${declaration}`).messages[0]?.code, code);
  });
}

test("a bit is tested in its own byte", () => {
  const layout = load(
    "F 4 2 HEX\nA BIT X'80'\nB BIT X'0008'\nN 0 1 BINARY\nC BIT b'00000011' OF F",
  );
  const bits = layout.conditions.map(({ name, field, test }) => [name, field.offset, test.mask]);
  assert.equal(bits.flat(), ["A", 4, 0x80, "B", 5, 0x08, "C", 4, 0x03]);
});

test("an included field can be given another type, unless it is a group or a count", () => {
  const record = "FIELD01 DS BL4\nFIELD02 DS D\nFIELD03 DS XL2\nON EQU X'80'";
  const lines = ["INCLUDE R", "FIELD01 BINARY(2)", "FIELD02 HEX DATE=TOD", "FIELD03 SIGNED"];
  assert.equal(load(lines.join("\n"), { "r.asm": record }).fields.map(describeStorage), [
    "unsigned binary, 2 decimals",
    "date TOD as hex",
    "signed binary",
  ]);
  const table = cobol("01 G.", "05 N PIC 9.", "05 T PIC XX OCCURS 2 DEPENDING ON N.");
  assert.equal(
    tryLoad("INCLUDE R\nG HEX\nN CHAR\nT FLOAT\nX PACKED", { "r.cpy": table }).problems,
    ["MQ2205 2:1", "MQ2205 3:1", "MQ2201 4:3", "MQ2009 5:1"],
  );
});

test("all errors come at once, each at its place", () => {
  const lines = [
    ...["A 0 1 CHAR", "A 1 1 CHAR", "B 2 3 FLOAT", "C 2 1 PAKED", "D 2 1 CHAR(2)"],
    ...["E 2 2 HEX", "F BIT X'8080'", "G BIT 80", "H 0 0 CHAR", "I 5"],
  ];
  const { problems, messages } = tryLoad(lines.join("\n"));
  assert.equal(problems, [
    ...["MQ2011 2:1", "MQ2201 3:7", "MQ2007 4:7", "MQ2007 5:11"],
    ...["MQ2204 7:7", "MQ2007 8:7", "MQ2201 9:7", "MQ2007 10:3"],
  ]);
  assert.is(messages[2].hint, "did you mean PACKED?");
  assert.is(
    tryLoad("OPENED 0 8 CHAR\nOPEND DATE=YYYYMMDD").messages[0].hint,
    "did you mean OPENED?",
  );
});

test("the built-in layouts count the RDW and leave the framing open", () => {
  const layouts = BUILT_IN_MEMBERS.map((member) => load(`INCLUDE MQFL.MAPS(${member})`));
  assert.equal(
    layouts.map(({ length }) => length),
    [24, 272, 92, 136, 104, 208, 124, 468, 160, 448, 324, 204],
  );
  for (const { countsHeader, attributes, fields } of layouts) {
    assert.equal([countsHeader, attributes.size], [true, 0]);
    // A body may start within the header, at its subsystem.
    const ends = new Map();
    for (const { name, offset, length, section } of fields.filter((field) => !field.isGroup)) {
      assert.ok(offset >= (ends.get(section) ?? 0), `${name} overlaps the field before it`);
      ends.set(section, name === "SMFSTY" ? 18 : offset + length);
    }
  }
  const active = layouts[BUILT_IN_MEMBERS.indexOf("DCOLD")];
  assert.equal(
    [fieldOf(active, "DCDCREDT").offset, fieldOf(active, "DCUDATE").date],
    [104, "CYYDDD"],
  );
  const vsam = active.conditions.find(({ name }) => name === "DCDDSGVS");
  assert.equal([vsam.field.offset, vsam.test.mask], [75, 0x08]);
});

test.run();
