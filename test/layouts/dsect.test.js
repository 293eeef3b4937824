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
  assert.equal(conditions, ["ON F bit X'80'", "LOW F bit X'01'", "ADD K 'A'"]);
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
    ...["D DS C", "D DS C", " ORG R-1", "E DS BL.3"],
  );
  assert.equal(tryLoad(text).problems, [
    ...["MQ2301 2:2", "MQ2301 3:1", "MQ2303 4:6", "MQ2303 5:6", "MQ2302 6:2"],
    ...["MQ2011 8:1", "MQ2303 9:6", "MQ2303 10:6"],
  ]);
});

test.run();
