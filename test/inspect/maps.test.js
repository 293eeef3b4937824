import { test } from "uvu";
import * as assert from "uvu/assert";
import { copybook, FRAMED, inspected, times, warningsOf } from "../advice/support.js";
import { binary, ebcdic, hex, join, packed, Workspace } from "../support/index.js";

const ORDERS = copybook(
  ["01 R", "05 KIND PIC X", "05 BODY PIC X(5)"],
  ["05 HEAD REDEFINES BODY", "10 CUSTOMER PIC X(5)"],
  ["05 ITEM REDEFINES BODY", "10 PART PIC XX", "10 PRICE PIC S9(5) COMP-3"],
);
const item = (kind, n) => join(ebcdic(`${kind}P1`), packed(n, 3));
const RECORDS = times(30, (n) => (n % 3 ? item(n % 2 ? "I" : "J", n) : ebcdic("HACME", 6)));

async function shown(map, bytes, options) {
  const space = new Workspace({ T: bytes, "orders.cpy": ORDERS, "M.map": map });
  const { text, isFaulty } = await inspected(space, { using: space.path("M.map"), ...options });
  const warnings = await warningsOf(space, "SELECT * FROM T USING M");
  return { text: text.replace(/ +/g, " "), isFaulty, warnings };
}
const typed = (head, item) => `INCLUDE orders\nTYPE HEAD WHEN ${head}\nTYPE ITEM WHEN ${item}`;

test("each record is shown by its own type", async () => {
  const { text, warnings } = await shown(typed("KIND = 'H'", "KIND > 'H'"), join(RECORDS), {
    records: 2,
  });
  assert.match(
    text,
    /Record 1, 6 bytes, type HEAD\n.*\n 0 KIND C8 H\n 1 CUSTOMER C1C3D4C540 ACME\n\n/,
  );
  assert.match(
    text,
    /Record 2, 6 bytes, type ITEM\n.*\n.*\n 1 PART D7F1 P1\n 3 PRICE 00001C 1\n\n/,
  );
  assert.match(text, /The file ends there.\nTheir types: 10 HEAD, 20 ITEM.\n$/);
  assert.equal(warnings, []);
});

test("records of no type that fit one, or that do not fit their own, are pointed out", async () => {
  const missing = await shown(typed("KIND = 'H'", "KIND = 'I'"), join(RECORDS));
  assert.match(
    missing.text,
    "10 sampled records have no type, but fit ITEM; the first is record 3",
  );
  assert.match(missing.text, "TYPE ITEM WHEN KIND IN ('I', 'J')");
  const swapped = await shown(typed("KIND > 'H'", "KIND = 'H'"), join(RECORDS));
  assert.ok(swapped.isFaulty);
  assert.match(swapped.text, "10 sampled records have the type ITEM, but fit HEAD and not that");
});

test("a header is advised against only if the map gives it a type that it does not fit", async () => {
  const map = typed("KIND = 'H'", "KIND IN ('I', 'J')");
  const withFirst = (kind) =>
    shown(map, join(ebcdic(`${kind}D`), hex("0102"), ebcdic("XY"), RECORDS));
  assert.equal((await withFirst("Z")).warnings, []);
  assert.match((await withFirst("I")).warnings[0].hint, "--skip 1");
});

const SECTIONS = `RECORD RECFM=V
KIND 0 1 CHAR
N * 1 BINARY
AT-BIN * 1 BINARY
WHERE KIND = 'S'
SECTION BIN AT AT-BIN LENGTH 3 COUNT N
  SHELF 0 1 CHAR
  QTY * 2 PACKED
END
QTY NULL WHEN SHELF = '?'`;
const stock = (count, at = 4) =>
  join(
    ebcdic("S"),
    binary(count, 1),
    binary(at, 1),
    hex("FF"),
    ebcdic("A"),
    packed(7, 2),
    ebcdic("?"),
    hex("FFFF"),
  );
const other = hex("01FFFFFFFF");

test("sections are shown where the record has them, and WHERE passes over other records", async () => {
  const { text, warnings } = await shown(
    SECTIONS,
    FRAMED.V([other, ...times(12, () => stock(2)), other]),
  );
  assert.match(
    text,
    /Record 2, 10 bytes\n(.*\n){4} 4 SECTION BIN\(1\)\n 4 SHELF\(1\) C1 A\n 5 QTY\(1\) 007C 7\n 7 SECTION BIN\(2\)\n.*\n 8 QTY\(2\) FFFF NULL\n\n/,
  );
  assert.match(
    text,
    "No field is invalid in records 2 to 13. The map's WHERE passed over 2 records.",
  );
  assert.equal(warnings, []);
});

test("a section that reaches past its record is an error", async () => {
  const { text, isFaulty } = await shown(SECTIONS, FRAMED.V([stock(1), stock(200)]));
  assert.ok(isFaulty);
  assert.match(
    text,
    /error: .*record 2: section BIN has offset 4, length 3, count 200, which does not lie within/,
  );
});

test.run();
