import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { elementOf } from "../../compiler/layouts/elements.ts";
import { Workspace } from "../support/index.js";
import { cobol, load } from "./support.js";

// Left out, since GnuCOBOL departs from IBM there and copybook.test.js has IBM's values: pointers,
// COMP-5 of one or two digits, SYNC on 8-byte binary, and SYNC inside groups.
const digits = (min, max) => fc.integer({ min, max });
const number = (most) =>
  fc
    .tuple(fc.constantFrom("", "S"), digits(1, most - 2), fc.constantFrom("", "V", "V9", "V99"))
    .map(([sign, whole, rest]) => `PIC ${sign}9(${whole})${rest}`);
const joined = (...parts) => fc.tuple(...parts).map((words) => words.join(" "));
const oneOf = (list) => fc.constantFrom(...list.split("|"));

const elementary = fc.oneof(
  digits(1, 30).map((length) => `PIC X(${length})`),
  joined(number(31), oneOf("DISPLAY|COMP-3|PACKED-DECIMAL")),
  joined(number(18), oneOf("COMP|BINARY|COMP-4")),
  digits(3, 18).map((length) => `PIC S9(${length}) COMP-5`),
  joined(oneOf("PIC S9(3)|PIC S9V9"), oneOf("LEADING|TRAILING"), oneOf("|SEPARATE")),
  oneOf(
    "COMP-1|COMP-2|INDEX|PIC 9(3)PP|PIC 9(4)PPP COMP|PIC SVPP99|PIC XBX/A|PIC N(3)|PIC 9(5) COMP-X",
  ),
  oneOf("PIC $$,$$9.99CR|PIC -Z(4)9|PIC **9.99DB|PIC 99/99/99|PIC ZZZVZZ+|PIC 9B990"),
);
const aligned = fc.oneof(joined(number(9), oneOf("COMP SYNC")), oneOf("COMP-1 SYNC|COMP-2 SYNC"));

const { items } = fc.letrec((tie) => ({
  items: fc.array(tie("item"), { minLength: 1, maxLength: 4 }),
  item: fc.record({
    body: fc.oneof({ maxDepth: 3 }, elementary, elementary, tie("items")),
    occurs: fc.constantFrom(0, 0, 2, 5),
    isRedefined: fc.boolean(),
  }),
}));
const flat = fc.array(fc.oneof(elementary, aligned), { minLength: 3 });
const record = fc.oneof(
  items,
  items,
  flat.map((list) => list.map((body) => ({ body }))),
);

function declare(list, level, lines, prefix) {
  for (const { body, occurs, isRedefined } of list) {
    const name = `${prefix}-${lines.length}`;
    const clauses = `${Array.isArray(body) ? "" : body}${occurs ? ` OCCURS ${occurs}` : ""}`;
    lines.push(`${level} ${name} ${clauses}.`);
    if (Array.isArray(body)) declare(body, level + 1, lines, prefix);
    if (isRedefined && !occurs) lines.push(`${level} ${name}-R REDEFINES ${name} PIC X.`);
  }
  return lines;
}

function compareWithGnuCobol() {
  const copybooks = fc
    .sample(record, { seed: 11, numRuns: 60 })
    .map((list, n) => cobol(...declare(list, 2, [`01 R${n}.`], `R${n}`)));
  const elements = copybooks
    .map((text) => load(text))
    .flatMap((layout) =>
      layout.fields.map((field) =>
        elementOf(
          layout,
          field,
          field.tables.map(({ max }) => max),
          "max",
        ),
      ),
    );
  const statements = elements.flatMap(({ name, field }) => [
    `SET BASE-AT TO ADDRESS OF ${field.groups[0] ?? name}`,
    `SET ITEM-AT TO ADDRESS OF ${name.replaceAll(",", " ")}`,
    `MOVE FUNCTION BYTE-LENGTH(${name.replaceAll(",", " ")}) TO BYTES`,
    "PERFORM SHOW",
  ]);
  const program = [
    cobol("IDENTIFICATION DIVISION. PROGRAM-ID. SIZES.", "DATA DIVISION. WORKING-STORAGE SECTION."),
    cobol("01 BASE-AT POINTER. 01 BASE REDEFINES BASE-AT PIC 9(18) COMP-5."),
    cobol("01 ITEM-AT POINTER. 01 ITEM REDEFINES ITEM-AT PIC 9(18) COMP-5."),
    cobol("01 PLACE PIC 9(9). 01 BYTES PIC 9(9)."),
    ...copybooks,
    cobol("PROCEDURE DIVISION.", ...statements, "STOP RUN."),
    cobol("SHOW. COMPUTE PLACE = ITEM - BASE DISPLAY PLACE ' ' BYTES."),
  ];
  const workspace = new Workspace({ "sizes.cbl": program.join("") });
  const { stdout, stderr, status } = workspace.shell("cobc -x -std=ibm -w sizes.cbl && ./sizes");
  assert.is(status, 0, stderr);
  const theirs = stdout
    .trim()
    .split("\n")
    .map((line, n) => `${elements[n].name} ${line.split(" ").map(Number)}`);
  assert.equal(
    elements.map(({ name, offset, field }) => `${name} ${offset},${field.length}`),
    theirs,
  );
}

if (spawnSync("cobc", ["--version"]).status === 0) {
  test("sizes and offsets are those of GnuCOBOL with -std=ibm", compareWithGnuCobol);
} else {
  console.log("Skipped: the comparison with GnuCOBOL, since cobc is not installed.");
  test.skip("sizes and offsets are those of GnuCOBOL with -std=ibm", compareWithGnuCobol);
}

test.run();
