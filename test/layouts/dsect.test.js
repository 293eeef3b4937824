import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeCondition, describeStorage } from "../../compiler/layouts/describe.ts";
import { starElements } from "../../compiler/layouts/elements.ts";
import { fieldOf, load, offsets, tryLoad } from "./support.js";

const source = (...lines) => lines.join("\n");

/** Each follows one byte, which shows its alignment. */
const CONSTANTS = [
  ["DS CL8", 1, 8, "character"],
  ["DC C'IT''S A&&B'", 1, 8, "character"],
  ["DC X'ABC'", 1, 2, "hex"],
  ["DS BL2", 1, 2, "hex"],
  ["DC B'100000000'", 1, 2, "hex"],
  ["DS PL5", 1, 5, "packed decimal"],
  ["DC P'-12.34'", 1, 3, "packed decimal, 2 decimals"],
  ["DC Z'123'", 1, 3, "zoned decimal"],
  ["DS H", 2, 2, "signed binary"],
  ["ds f   a remark, it's", 4, 4, "signed binary"],
  ["DS FL4", 1, 4, "signed binary"],
  ["DS FD", 8, 8, "signed binary"],
  ["DS FDL8", 1, 8, "signed binary"],
  ["DC A(ELSEWHERE+(4*2))", 4, 4, "unsigned binary"],
  ["DC AL3(0)", 1, 3, "unsigned binary"],
  ["DS Y", 2, 2, "unsigned binary"],
  ["DS E", 4, 4, "floating point"],
  ["DS D", 8, 8, "floating point"],
  ["DC CU'AB'", 1, 4, "hex"],
  ["DS DB", 8, 8, "hex"],
  ["DC FS4'1.5'", 4, 4, "hex"],
  ["DC FL(3)S0E2'15'", 1, 3, "signed binary"],
  ["DC DE-2'1'", 8, 8, "floating point"],
  ["DS BL.015", 1, 2, "hex"],
  ["DC FL.12'1',AL.4(2)", 1, 2, "hex"],
  ["DS 3XL.(4)", 1, 2, "hex"],
  ["CCW X'02',0,0,80", 8, 8, "hex"],
  ["DS CL(2*(L'FIRST+X'0A')-7/2)  IT'S", 1, 19, "character"],
];

for (const [statement, ...expected] of CONSTANTS) {
  test(statement, () => {
    const field = fieldOf(load(source("FIRST DS C", `A ${statement}`)), "A");
    assert.equal([field.offset, field.length, describeStorage(field)], expected);
  });
}

test("* has what reserves bytes first, with duplications as tables", () => {
  const layout = load(
    source(
      ...["R DSECT", "N EQU 2", "KEY DS 0CL5", "A DS CL1", "T DS (N)CL2", "V DC H'1,2',C'X'"],
      ...["  ORG T+1", "OVER DS C", "  ORG ,", "Z DS C", "END DS 0F", "OTHER DSECT", "Y DS C"],
    ),
  );
  const star = (within) =>
    starElements(layout, "slide", within).map(({ name, offset }) => `${name}@${offset}`);
  assert.equal(star(), ["A@0", "T(1)@1", "T(2)@3", "V(1)@6", "V(2)@8", "Z@11"]);
  assert.equal(star(fieldOf(layout, "KEY")), ["A@0", "T(1)@1", "T(2)@3"]);
  assert.equal(
    [fieldOf(layout, "OVER").offset, fieldOf(layout, "END"), layout.length],
    [2, undefined, 12],
  );
});

test("ORG can fill in bytes that were reserved without a name", () => {
  const layout = load(source("R DSECT", " DS CL8", "B DS C", " ORG R+2", "A DS C"));
  assert.equal(
    starElements(layout, "slide").map(({ name }) => name),
    ["B", "A"],
  );
});

test("EQU names bits, values and parts of fields", () => {
  const text = source(
    ...[
      "F DS X",
      "ON EQU X'80'",
      "LOW EQU B‘00000001’",
      "NONE EQU X'00'",
      "SIZE EQU 16",
      "LATER EQU K-F",
    ],
    ...["K DS C", "ADD EQU C'A'", "N DS CL4", "MAX EQU X'7F'", "PART EQU N+1,2"],
  );
  const conditions = load(text).conditions.map(
    (it) => `${it.name} ${it.field.name} ${describeCondition(it)}`,
  );
  assert.equal(conditions, ["ON F bit X'80'", "LOW F bit X'01'", "ADD K 'A'", "NONE F X'00'"]);
  assert.is(offsets(text), "F 0+1, K 1+1, N 2+4, PART 3+2 = 6");
});

test("cards, continuations, COPY and a plain macro wrapper", () => {
  const text = source(
    "         MACRO",
    "         MYREC",
    ".* a note",
    "A        DS    CL2     a remark that goes on".padEnd(71) + "X00000100",
    "               and on",
    "B        DC    C'X',   the first".padEnd(71) + "*",
    "               C'YZ'",
    "         SPACE 2",
    "         COPY  MORE",
    "         MEND",
  );
  assert.is(offsets(text, { "more.mac": "C DS C" }), "A 0+2, B 2+1, C 5+1 = 6");
});

test("CNOP aligns, and operands in bits share bytes only with their neighbours", () => {
  const text = source(
    ...["A DS C", " CNOP 2,8", "B DS C", ".NEXT CNOP 0,4", "C DC BL.4'1',X'FF',BL.3'1'", "D DS C"],
  );
  assert.is(offsets(text), "A 0+1, B 2+1, C 4+1, D 7+1 = 8");
});

test("a length may come from a later symbol", () => {
  const text = source(
    ...["SIZE EQU END-ALL", "ALL DS 0CL(SIZE)", "A DS CL(WIDE)", "REST DS 0XL(LEFT)"],
    ...["B DS (NARROW)C", "LEFT EQU *-REST", "END EQU *", "WIDE EQU 2*NARROW", "NARROW EQU 3"],
    ...["SAME EQU A", "C DS CL(L'SAME)"],
  );
  assert.is(offsets(text), "ALL 0+9, A 0+6, REST 6+3, B 6+1, C 9+6 = 15");
  const circles = source("A DS CL(N)", "N EQU *-A", "X EQU Y", "Y EQU X", "B DS 0CL(X)");
  assert.equal(tryLoad(circles).problems, ["MQ2303 1:6", "MQ2303 5:6"]);
});

test("bits are also written with BIT0, as sums, or as a length", () => {
  const text = source(
    ...["BIT0 EQU 128", "BIT1 EQU 64", "F DS X", "A EQU BIT0", "B EQU BIT0+BIT1", "C EQU A+X'01'"],
    ...["G DS B", "D EQU BIT0", "E EQU G,X'20'", "SIZE EQU BIT0+3", " DS CL40"],
  );
  assert.equal(
    load(text).conditions.map((it) => `${it.name} ${it.field.name} ${it.test.mask.toString(16)}`),
    ["A F 80", "B F c0", "C F 81", "D G 80", "E G 20"],
  );
});

test("a program gives its DSECTs, and its code only symbols", () => {
  const text = source(
    ...["MAIN CSECT", " STM 14,12,12(13)", " GET IN,AREA", "LOOP EQU *", "AREA DS CL80", "N EQU 4"],
    ...["REC DSECT", "A DS CL(N)", "MAIN CSECT", " BR 14", "REC DSECT", "B DS H", " END MAIN"],
  );
  assert.is(offsets(text), "REC 0+6, A 0+4, B 4+2 = 6");
});

for (const [form, heading, digits] of [
  ["121", "  Loc  Object Code    Addr1 Addr2  Stmt   Source Statement", 6],
  ["133", "  Loc    Object Code      Addr1    Addr2    Stmt  Source Statement", 8],
]) {
  for (const control of ["", "0"]) {
    test(`a listing of ${form} columns gives what its macros expand to (${control})`, () => {
      const width = heading.indexOf("Stmt") + 5;
      const line = (location, number, text) => {
        const left = location === undefined ? "" : location.toString(16).padStart(digits, "0");
        return control + left.toUpperCase().padEnd(width - number.length) + number + text;
      };
      const text = source(
        "1   High Level Assembler Option Summary",
        control + heading,
        line(undefined, "1 ", "         MACRO"),
        line(undefined, "2 ", "UNUSED   DS    CL9"),
        line(undefined, "3 ", "         MEND"),
        line(0, "4 ", "REC      DSECT"),
        line(undefined, "5 ", "         MAPREC TYPE=2"),
        line(0, "6+", "FLAGS    DS    X       a long remark".padEnd(71) + "X01-MAPRE"),
        line(undefined, "+", "               and more of it"),
        line(undefined, "7+", "LIVE     EQU   X'80'"),
        "1".padEnd(110) + "Page    4",
        "   Active Usings: None",
        control + heading.replace("  Loc", "D-Loc"),
        line(undefined, "11 ", "&P.NAME  DS    CL4"),
        line(10, "+", "MYNAME   DS    CL4"),
        line(14, "12=", "COUNT    DS    H"),
        line(undefined, "13 ", "         END"),
        line(undefined, "6 ", "XREF     DS    CL4"),
      );
      assert.is(offsets(text), "REC 0+16, FLAGS 0+1, MYNAME 10+4, COUNT 14+2 = 16");
      assert.is(load(text).conditions[0].name, "LIVE");
    });
  }
}

test("macro logic and other errors are refused line by line", () => {
  const text = source(
    ...[
      "R DSECT",
      " AIF ('&X' EQ '').END",
      "&P.A DS C",
      "B DS W",
      "C DS CL(NOWHERE)",
      " GETMAIN R",
    ],
    ...["D DS C", "D DS C", " ORG R-1", "E DS BL.0"],
  );
  assert.equal(tryLoad(text).problems, [
    ...["MQ2301 2:2", "MQ2301 3:1", "MQ2303 4:6", "MQ2303 5:6", "MQ2302 6:2"],
    ...["MQ2011 8:1", "MQ2303 9:6", "MQ2303 10:6"],
  ]);
});

for (const [storage, values, expected] of [
  ["X", "X'01' X'02' X'03' E1", "X'01' X'02' X'03' X'02'"],
  ["X", "X'00' X'04' X'08'", "X'00' X'04' X'08'"],
  ["FL1", "1 2 3", "X'01' X'02' X'03'"],
  ["H", "X'01' X'03' 260", "X'0001' X'0003' X'0104'"],
  ["X", "X'01' X'02' X'04' 80", "bit X'01' bit X'02' bit X'04'"],
  ["X", "X'80' X'40' E0+E1", "bit X'80' bit X'40' bit X'C0'"],
  ["X", "12", ""],
]) {
  test(`after DS ${storage}, the EQUs ${values} are ${expected || "no conditions"}`, () => {
    const equates = values.split(" ").map((value, at) => `E${at} EQU ${value}`);
    const { conditions } = load(source(`F DS ${storage}`, ...equates));
    assert.is(conditions.map(describeCondition).join(" "), expected);
  });
}

test("what follows MEND is passed over, unless it is more declarations", () => {
  const macro = [" MACRO", " MAPR", "R DSECT", "A DS CL3", " MEND"];
  assert.is(
    offsets(source(...macro, "./ ADD NAME=OTHER", " MAPR", "B DS CL9")),
    "R 0+3, A 0+3 = 3",
  );
  assert.is(offsets(source(...macro, "B DS CL9")), "R 0+12, A 0+3, B 3+9 = 12");
});

test.run();
