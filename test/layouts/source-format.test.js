import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeCondition } from "../../compiler/layouts/describe.ts";
import { cobol, load, offsets, tryLoad } from "./support.js";

const ENTRIES = ["01 REC.", "   05 A PIC X(3).", "   05 B PIC S9(5)", "        COMP-3."];
const each = (change) => `${ENTRIES.map(change).join("\n")}\n`;
const FORMS = {
  "fixed format": cobol(...ENTRIES),
  "column 1": each((line) => line),
  "any indent": each((line) => `   ${line}`),
  "lower case": cobol(...ENTRIES).toLowerCase(),
  tabs: each((line) => line.replace(/^ */, "\t").replace(" PIC", "\tPIC")),
  "sequence numbers": each((line, n) => `00010${n} ${line}`),
  "short numbers": each((line, n) => `${n + 1}0     ${line}`),
  "change marks": each((line, n) => `${["1.006A", "05 JS ", "'(*  .", "*CHG  "][n]} ${line}`),
  "columns 73-80": each((line) => `       ${line}`.padEnd(72) + "PIC 'X. "),
  "columns 73-80 on one line": each(
    (line, n) => `       ${line}`.padEnd(72) + (n === 2 ? "FIX1" : ""),
  ),
  "column 1 and columns 73-80": each((line) => line.padEnd(72) + "REC00010"),
  "code past column 72": cobol(
    "01 REC.",
    "05 A PIC X(3).",
    "05 B PIC S9(5)".padEnd(65) + "COMP-3.",
  ),
  "sequence numbers and long lines": each((line) => `000100 ${line.padStart(90)}`),
  "one line": ENTRIES.join(" "),
  comments: `* it isn't 05 X PIC X.\n      * 05 X PIC X.\n      /\n      D 05 X PIC X.\n${each(
    (line) => `000100 ${line} *> it's X.\n           * 05 X PIC X.`,
  )}`,
  "listing controls": cobol("TITLE 'T'", "EJECT", ...ENTRIES, "SKIP2."),
  "a source directive": `       >>SOURCE FORMAT IS FREE\n${each((line) => line)}`,
  "a continued word": cobol(...ENTRIES.slice(0, 3), "COM") + "      -    P-3.\n",
  "commas and semicolons": cobol("01 REC.", "05 A, PIC X(3).", "05 B; PIC S9(5), COMP-3 ."),
  "blanks in pictures": cobol("01 REC.", "05 A PIC X ( 3 ).", "05 B PIC S9(4) V9 COMP-3."),
  "DCLGEN output": cobol(
    "EXEC SQL DECLARE DB.T TABLE",
    "( A CHAR(3) NOT NULL, B DECIMAL(5, 0) ) END-EXEC.",
    ...ENTRIES,
  ),
  "level 77 beside it": cobol("77 N PIC X(99).", ...ENTRIES),
  "a whole program": cobol(
    "IDENTIFICATION DIVISION.",
    "AUTHOR. O'HARA.",
    "DATA DIVISION.",
    "FILE SECTION.",
    "FD IN-FILE RECORD CONTAINS",
    "    6 CHARACTERS.",
    ...ENTRIES,
    "WORKING-STORAGE SECTION.",
    "01 W PIC X(99).",
    "PROCEDURE DIVISION.",
    "STOP RUN.",
  ),
};

for (const [name, text] of Object.entries(FORMS)) {
  test(`a copybook with ${name}`, () => {
    assert.is(offsets(text), "REC 0+6, A 0+3, B 3+3 = 6");
    assert.equal(tryLoad(text).problems, []);
  });
}

test("a continued literal runs to column 72", () => {
  const first = "88 LONG VALUE".padEnd(60) + "'A.";
  const text = cobol("01 A PIC X(9).", first) + "      * between\n      -    'B''C'.\n";
  assert.is(describeCondition(load(text).conditions[0]), "'A.  B'C'");
});

test("a picture of stars may start a line", () => {
  assert.is(offsets(cobol("01 A PIC", "    **,**9.99.")), "A 0+9 = 9");
});

test("a star in the sequence area is no comment, and gets a warning", () => {
  const text = `${cobol("05 A PIC X.")}*      05 B PIC X.`;
  assert.equal([offsets(text), tryLoad(text).problems], ["A 0+1, B 1+1 = 2", ["MQ2115 2:1"]]);
});

test("a missing period is a warning", () => {
  const text = cobol("01 R.", "05 A PIC X", "88 Y VALUE 1", "05 B PIC X");
  assert.is(offsets(text), "R 0+2, A 0+1, B 1+1 = 2");
  assert.equal(tryLoad(text).problems, ["MQ2106 2:17", "MQ2106 3:19", "MQ2106 4:17"]);
});

test("tags that nothing replaces lose their marks", () => {
  const text = cobol("05 :T:-A PIC X.", "05 (T)-B PIC X.", "05 'T'-C PIC X.");
  assert.is(offsets(text), "T-A 0+1, T-B 1+1, T-C 2+1 = 3");
});

const REPLACINGS = [
  ["==:T:== BY ==NEW==", "05 :T:-A PIC X.", "NEW-A 0+1 = 1"],
  ["==(T)== BY ==NEW==", "05 A-(T) PIC X.", "A-NEW 0+1 = 1"],
  ["'T' BY NEW", "05 'T'-A PIC X.", "NEW-A 0+1 = 1"],
  ["A BY B B BY C", "05 A PIC X. 05 B PIC X. 05 A-B PIC X.", "B 0+1, C 1+1, A-B 2+1 = 3"],
  ["LEADING ==IN== BY ==OUT==", "05 IN-BIN PIC X.", "OUT-BIN 0+1 = 1"],
  ["TRAILING ==-IN== BY ====", "05 A-IN-IN PIC X.", "A-IN 0+1 = 1"],
  ["==N== BY ==12==", "05 NAME PIC X(N).", "NAME 0+12 = 12"],
  ["==PIC X.== BY ==PIC 9 COMP.==", "05 A PIC X.", "A 0+2 = 2"],
];

for (const [replacing, member, expected] of REPLACINGS) {
  test(`COPY REPLACING ${replacing}`, () => {
    const text = cobol(`COPY PART REPLACING ${replacing}.`);
    assert.is(offsets(text, { "part.cpy": cobol(member) }), expected);
  });
}

test("REPLACE holds until it is turned off", () => {
  const text = cobol("REPLACE ==A== BY ==B==.", "05 A PIC X.", "REPLACE OFF.", "05 A PIC X.");
  assert.is(offsets(text), "B 0+1, A 1+1 = 2");
});

test("members are found beside the file, then under the root, each in its own format", () => {
  const files = {
    ONE: "data, not a layout",
    "one.cpy": "05 A PIC X.",
    "root/one.cpy": "05 WRONG PIC X.",
    "root/LIB/TWO": "000100 05 B PIC X.",
    "root/three.cbl": cobol("05 C PIC X."),
  };
  const text = cobol(
    "COPY 'one.cpy'. COPY ONE.",
    "COPY TWO OF LIB.",
    "EXEC SQL INCLUDE THREE END-EXEC.",
  );
  assert.is(offsets(text, files), "A 0+1, A 1+1, B 2+1, C 3+1 = 4");
});

test("a member that is missing, doubtful or circular is an error at its COPY", () => {
  const files = { "two.cpy": "", "two.cbl": "", "loop.cpy": "\n\nCOPY MAIN." };
  const { problems } = tryLoad(cobol("COPY ONE.", "COPY TWO.", "COPY LOOP."), files);
  assert.equal(problems, ["MQ2003 1:13", "MQ2004 2:13", "MQ2005 3:6"]);
});

test.run();
