import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeCondition, describeStorage } from "../../compiler/layouts/describe.ts";
import { cobol, fieldOf, load, offsets, tryLoad } from "./support.js";

const ITEMS = [
  ["PIC XBX(3)/A", 7, "character"],
  ["PIC 999-9999", 8, "character"],
  ["PIC S9(3)V99", 5, "zoned decimal, 2 decimals"],
  ["PIC 9(3)PP", 3, "zoned decimal, times 100"],
  ["PIC SVPP9", 1, "zoned decimal, 3 decimals"],
  ["PIC S99 LEADING", 2, "zoned decimal, sign leading"],
  ["PIC 99 SIGN IS TRAILING SEPARATE CHARACTER", 3, "zoned decimal, sign trailing separate"],
  ["PIC S9(4)V COMP-3", 3, "packed decimal"],
  ["PIC 9(38) PACKED-DECIMAL", 20, "packed decimal"],
  ["PIC 9(4)PPP COMP", 2, "unsigned binary, times 1000"],
  ["PIC S9(9) COMPUTATIONAL-5", 4, "signed binary"],
  ["PIC 9(18) COMP-0", 8, "unsigned binary"],
  ["PIC 9(19) BINARY", 9, "unsigned binary"],
  ["PIC S9(38) COMP-4", 16, "signed binary"],
  ["PIC 9(7) COMP-X", 3, "unsigned binary"],
  ["PIC XX COMP-X", 2, "unsigned binary"],
  ["BINARY-SHORT UNSIGNED", 2, "unsigned binary"],
  ["USAGE IS COMP-1", 4, "floating point"],
  ["COMP-2 VALUE 1.5E+3", 8, "floating point"],
  ["POINTER VALUE NULL", 4, "unsigned binary"],
  ["USAGE INDEX", 4, "signed binary"],
  ["PIC $$,$$9.99CR", 11, "edited number $$,$$9.99CR, 2 decimals"],
  ["PIC +++.++", 6, "edited number +++.++, 2 decimals"],
  ["PIC --.--", 5, "edited number --.--, 2 decimals"],
  ["PIC Z(3)VZZ-", 6, "edited number ZZZVZZ-, 2 decimals"],
  ["PIC S9(3).99", 6, "edited number S999.99, 2 decimals"],
  ["PIC ZZ9PP", 3, "edited number ZZ9PP, times 100"],
  ["PIC Z.ZZ9,99", 8, "edited number Z,ZZ9.99, 2 decimals"],
  ["PIC N(10) USAGE NATIONAL", 20, "hex"],
  ["PIC G(3) DISPLAY-1", 6, "hex"],
  ["PIC 9(6) COMP-6", 3, "hex"],
  ["PIC +9.99E+99", 9, "character"],
  ["PIC X(4) JUST RIGHT VALUE ALL '. ' GLOBAL", 4, "character"],
  ["VALUE IS ZERO PIC 9(6) DATE FORMAT YYXXXX", 6, "zoned decimal"],
];

for (const [clauses, length, type] of ITEMS) {
  test(`${clauses} is ${type}`, () => {
    const [field] = load(cobol(`05 A ${clauses}.`)).fields;
    assert.equal([field.length, describeStorage(field)], [length, type]);
  });
}

test("a binary item keeps its picture's digits", () => {
  assert.is(load(cobol("05 A PIC S9(7) COMP.")).fields[0].pictureDigits, 7);
});

test("blanks are zero under BLANK WHEN ZERO or an all-Z picture", () => {
  const pictures = ["99 BLANK ZERO", "ZZ.ZZ", "Z9", "**", "99"];
  const { fields } = load(cobol(...pictures.map((picture) => `05 A PIC ${picture}.`)));
  const flags = fields.map((field) => field.storage.blankIsZero);
  assert.equal(flags, [true, true, false, false, false]);
});

test("a doubtful comma is a warning, until DECIMAL-POINT settles it", () => {
  assert.equal(tryLoad(cobol("05 A PIC Z9,99.")).problems, ["MQ2114 1:17"]);
  const { storage } = load(cobol("DECIMAL-POINT IS COMMA.", "05 A PIC Z9,99.")).fields[0];
  assert.equal([storage.scale, storage.decimalComma], [2, true]);
});

test("a group hands down its usage, and its sign to signed items", () => {
  const usage = ["05 G COMP-3.", "10 H.", "15 A PIC 9(4).", "10 B PIC 9(4) DISPLAY."];
  const sign = ["05 S LEADING SEPARATE.", "10 C PIC S9.", "10 D PIC 9."];
  assert.is(
    offsets(cobol(...usage, ...sign)),
    "G 0+7, H 0+3, A 0+3, B 3+4, S 7+3, C 7+2, D 9+1 = 10",
  );
});

test("slack bytes belong to the group of the item before them", () => {
  const text = cobol(
    "05 G.",
    "10 A PIC X.",
    "05 H.",
    "10 B PIC 9(18) COMP SYNC.",
    "05 C COMP-2 SYNC.",
  );
  assert.is(offsets(text), "G 0+4, A 0+1, H 4+12, B 4+8, C 16+8 = 24");
});

test("slack bytes keep every element of a table aligned", () => {
  const text = cobol(
    "01 R SYNC.",
    "05 A PIC X.",
    "05 T OCCURS 2.",
    "10 B PIC X.",
    "10 C PIC 9(6) COMP.",
    "10 D PIC X(7).",
  );
  assert.is(offsets(text), "R 0+33, A 0+1, T 1+16, B 1+1, C 4+4, D 8+7 = 33");
});

test("redefinitions share bytes, and the longest counts", () => {
  const text = cobol(
    "05 A PIC X.",
    "05 B REDEFINES A PIC X(3).",
    "05 C REDEFINES B PIC XX.",
    "05 D PIC X.",
  );
  assert.is(offsets(text), "A 0+1, B 0+3, C 0+2, D 3+1 = 4");
  const outside = cobol("05 A REDEFINES AREA PIC X.", "05 B REDEFINES AREA PIC XX.");
  assert.is(offsets(outside), "A 0+1, B 0+2 = 2");
});

test("levels need not match, and reserved words may be names", () => {
  const text = cobol(
    "05 TYPE.",
    "15 DATE PIC X.",
    "10 INDEX PIC X.",
    "03 COMP-3 PIC 9.",
    "03 V PIC X.",
  );
  assert.is(offsets(text), "TYPE 0+2, DATE 0+1, INDEX 1+1, V 3+1 = 4");
});

test("level 78 gives sizes", () => {
  assert.is(offsets(cobol("78 N VALUE 3.", "01 A PIC X(N) OCCURS N.")), "A 0+3 = 9");
});

test("RENAMES takes one field's type, or the bytes of several", () => {
  const layout = load(
    cobol(
      "01 R.",
      "05 A PIC X.",
      "05 B PIC 9 COMP.",
      "66 N RENAMES B OF R.",
      "66 AB RENAMES A THRU B.",
    ),
  );
  const [one, both] = ["N", "AB"].map((name) => fieldOf(layout, name));
  assert.equal([one.offset, describeStorage(one), one.inStar], [1, "unsigned binary", false]);
  assert.equal([both.offset, both.length, describeStorage(both)], [0, 3, "group"]);
});

test("level 88 keeps its values", () => {
  const { conditions } = load(
    cobol(
      "01 R.",
      "05 FILLER PIC X.",
      "88 A VALUES ARE 'a', \"'\" THROUGH X'FF' SPACES.",
      "88 B VALUE -1.50 THRU +.5 1,2",
      "    30 ZEROES.",
      "88 C VALUE ALL '*' LOW-VALUES WHEN SET TO FALSE 'N'.",
    ),
  );
  assert.equal(conditions.map(describeCondition), [
    "'a', ''' THRU X'FF', SPACES",
    "-1.50 THRU 0.5, 1, 2, 30, ZERO",
    "ALL '*', ALL X'00'",
  ]);
});

test("curled quotes open literals, but not inside one", () => {
  const { conditions } = load(cobol("05 A PIC X.", "88 B VALUE X‘C1’ “B”", "'O’H'."));
  assert.is(describeCondition(conditions[0]), "X'C1', 'B', 'O’H'");
});

test("all errors come at once, each at its place", () => {
  const { layout, problems, messages } = tryLoad(
    cobol(
      "88 EARLY VALUE 1.",
      "01 R.",
      "05 A PIC 9 COMP3.",
      "05 B PIC 9(.",
      "05 C.",
      "05 D PIC X COMP-3.",
      "05 E REDEFINES NOTHING PIC X.",
      "55 F PIC X.",
      "05 G PIC X OCCURS 3 TO 2.",
      "05 H PIC X.",
      "10 I PIC 9V9V9.",
      "05 J SQL TYPE IS CLOB(1M).",
      "66 K RENAMES H THRU A.",
      "88 L VALUE 'OPEN.",
    ),
  );
  assert.is(layout, undefined);
  assert.equal(problems.sort(), [
    ...["MQ2007 3:19", "MQ2007 8:8", "MQ2008 14:19", "MQ2009 7:23", "MQ2101 11:17", "MQ2101 4:17"],
    ...["MQ2102 5:11", "MQ2103 10:11", "MQ2104 6:17", "MQ2105 12:13", "MQ2107 9:26"],
    ...["MQ2111 13:11", "MQ2112 1:11"],
  ]);
  assert.is(messages[0].hint, "did you mean COMP-3?");
});

test("what is no layout says so", () => {
  assert.equal(tryLoad("NAME,QTY\nA,1\n").problems, ["MQ2001 1:1"]);
  assert.equal(tryLoad(cobol("05 FILLER PIC X.")).problems, ["MQ2002 1:1"]);
});

test.run();
