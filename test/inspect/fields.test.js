import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, hex, join, packed, runQuery, withRdw } from "../support/index.js";
import { inspected, RECORDS, STOCK } from "./stock.js";

/** The offset, name, hex and value of each field shown. */
const rowsIn = (text) =>
  [...text.matchAll(/^[ >] +(\d+) {2}(\S+) +([\dA-F]+) *(.*)$/gm)].map((match) => match.slice(1));

test("shows each field's value beside its bytes", async () => {
  const { text, isFaulty } = await inspected(join(RECORDS), { layout: STOCK, from: 2 });
  assert.not(isFaulty);
  assert.equal(rowsIn(text), [
    ["0", "NAME", "E6C1E2C8C5D940F3F740404040404040", "WASHER 37"],
    ["20", "COST", "0001769C", "17.69"],
    ["24", "UNITS", "0035", "53"],
    ["26", "SHELF", "F0F0C7", "7"],
    ["29", "NOTE", "D9C5D6D9C4C54040404040", "REORDE"],
  ]);
  assert.match(text, "No field is invalid in records 2 to 200. The file ends there.");
});

test("shows the first invalid record too, and no number for its bytes", async () => {
  const bytes = join(RECORDS);
  bytes.set(hex("00 01 7A 9C"), 149 * 40 + 20);
  const { text, isFaulty } = await inspected(bytes, { layout: STOCK });
  assert.ok(isFaulty);
  assert.equal(text.match(/^Record \d+/gm), ["Record 1", "Record 150"]);
  assert.match(text, /^> +20 +COST +00017A9C +invalid packed decimal$/m);
  assert.match(text, /record 150: COST at offset 20 is X'00017A9C', which is no packed decimal\n$/);
});

const TABLE = `01 R. 05 N PIC 9(2) COMP. 05 T PIC S9 COMP-3 OCCURS 0 TO 3 DEPENDING ON N.
  05 TAIL PIC X(2). 05 AMOUNT REDEFINES TAIL PIC S9(3) COMP-3.`;

test("slides fields with their count, and lets a redefinition be invalid", async () => {
  const bytes = withRdw(binary(1, 2), packed(-7, 1), ebcdic("OK"));
  const { text, isFaulty } = await inspected(bytes, { layout: TABLE });
  assert.not(isFaulty);
  assert.equal(rowsIn(text), [
    ["0", "N", "0001", "1"],
    ["2", "T(1)", "7D", "-7"],
    ["3", "TAIL", "D6D2", "OK"],
    ["3", "(AMOUNT)", "D6D2", "invalid packed decimal"],
  ]);
});

test("places nothing after a count that is out of range", async () => {
  const { text } = await inspected(withRdw(binary(4, 2), ebcdic("ABCDE")), { layout: TABLE });
  assert.equal(rowsIn(text), [["0", "N", "0004", "invalid DEPENDING ON count from 0 to 3"]]);
});

test("says when a table is too large to show", async () => {
  const layout = "01 R. 05 A PIC X. 05 T PIC X OCCURS 20000.";
  const { text } = await inspected(ebcdic("AB", 20001), { layout });
  assert.match(text, "Left out, to keep this short: 1 field");
});

test("lets no control character through", async () => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => (byte + 27) % 256));
  for (const options of [{}, { layout: "A 0 256 CHAR", codepage: "latin1" }])
    assert.not.match((await inspected(bytes, options)).text, /[^\P{Cc}\n]/u);
});

test("reads a self-defining file by its own dictionary", async () => {
  const files = { DATA: join(RECORDS), "STOCK.cpy": STOCK };
  const query = "SELECT COUNT(*), MAX(COST) AS TOP FROM DATA USING STOCK CREATE SUMS";
  const { workspace } = await runQuery(query, { files });
  const { text } = await inspected(workspace.bytes("SUMS"));
  assert.match(text, "self-defining");
  const values = rowsIn(text).map(([, name, , value]) => `${name} ${value}`);
  assert.equal(values, ["COUNT(*) 200", "TOP 1441.31"]);
});

const COPYBOOK = `01 R. 05 A PIC S9(3) COMP-3. 05 B PIC S9(7)V99 COMP-3. 05 C PIC S9(17) COMP-3.
  05 D PIC 99PP. 05 E PIC S9V9 SIGN LEADING SEPARATE. 05 F PIC S99 SIGN LEADING. 05 G PIC -9.9.
  05 H PIC S9(4) COMP. 05 I PIC 9(18) COMP. 05 J COMP-1. 05 K COMP-2.`;
const MAP = `A * 4 PACKED DATE=YYYYDDD\nB * 4 PACKED DATE=CYYDDD\nC * 4 HEX DATE=DDMMYYYY
  D * 8 CHAR DATE=DDD/YYYY\nE * 3 HEX DATE=DSCB\nF * 8 HEX DATE=TOD\nG * 3 BINARY DATE=DDDYYYY`;

for (const [what, layout, valid] of [
  [
    "numbers",
    COPYBOOK,
    "123D 001234567C 12345678901234567C F1F2 60F1F5 D1F2 60F14BF5 FF85 FFFFFFFFFFFFFFFF" +
      "C2764000 413243F6A8885A30",
  ],
  ["dates", MAP, "2024060F 0124060F 29022024 F0F6F061F2F0F2F4 7C003C DEC1000000000000 092FA8"],
])
  test(`agrees with a job on ${what}, valid or not`, async () => {
    const byte = fc.constantFrom(0, 0x40, 0x12, 0x99, 0x3d, 0xa1, 0xf0, 0xf7, 0xc3, 0x4e, 0x60);
    const changes = fc.array(fc.tuple(fc.nat(hex(valid).length - 1), byte), { maxLength: 6 });
    const records = fc.sample(changes, { seed: 1, numRuns: 300 }).map((list) => {
      const record = hex(valid);
      for (const [at, value] of list) record[at] = value;
      return record;
    });
    const flags = { recfm: "FB", codepage: "cp037" };
    const { stdout } = await runQuery("SELECT * FROM DATA USING L", {
      files: { DATA: join(records), "L.cpy": layout },
      args: ["--on-invalid", "null"],
      format: "csv",
      ...flags,
    });
    const { text } = await inspected(join(records), { layout, records: 300, ...flags });
    const values = rowsIn(text).map((row) => row[3].replace(/^(invalid.*|NULL|no date)$/, ""));
    assert.match(text, "invalid");
    assert.equal(values, stdout.split("\n").slice(1, -1).join().split(","));
  });

test.run();
