import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { icuCharacters, PAGE_NUMBERS } from "./icu.js";

const hasIcu = icuCharacters("1149") !== undefined;
if (!hasIcu) console.log("Skipped: the comparison with ICU's uconv, which is not installed.");

for (const number of PAGE_NUMBERS) {
  (hasIcu ? test : test.skip)(`cp${number} is ICU's on all 256 bytes`, () => {
    const page = findCodePage(`cp${number}`);
    const cure = "To regenerate the tables: node test/text/write-ebcdic-tables.js";
    assert.is(page.characters, icuCharacters(number), cure);
    for (const [byte, character] of [...page.characters].entries()) {
      assert.is(page.byteOf(character), character === "\ufffd" ? undefined : byte);
    }
  });
}

test("where glibc's tables differ from IBM's, the pages have IBM's characters", () => {
  const expected = {
    278: { 0x71: "\\", 0xe0: "É" },
    285: { 0xa1: "¯" },
    870: { 0xb0: "˙" },
    871: { 0x4a: "Þ", 0xc0: "þ" },
    875: { 0x6a: "|", 0x74: "\u00a0", 0xdd: "\u0387" },
    1026: { 0x9a: "₺", 0x9d: "¸", 0xbc: "¯" },
  };
  for (const [number, characters] of Object.entries(expected)) {
    for (const [byte, character] of Object.entries(characters)) {
      assert.is(findCodePage(number).characters[byte], character, `cp${number}, byte ${byte}`);
    }
  }
});

test("a character is found in its normal form too, as the Greek colon is", () => {
  assert.is(findCodePage("875").byteOf("\u0387".normalize()), 0xdd);
});

test("a page is one object under all its spellings", () => {
  const spellings = {
    cp037: ["37", "IBM-037", "Cp037", "CCSID 37", "ebcdic"],
    cp1140: ["1140", "IBM01140"],
    "windows-1252": ["1252", "cp1252", "IBM-1252"],
    "iso-8859-1": ["latin1", "ISO_8859-1", "819"],
  };
  for (const [name, others] of Object.entries(spellings)) {
    assert.is(findCodePage(name).name, name);
    for (const other of others) assert.is(findCodePage(other), findCodePage(name), other);
  }
});

test("a page knows its kind, its blank and what it lacks", () => {
  const facts = (page) => [page.isEbcdic, page.blank, page.byteOf("€"), page.byteOf("AB")];
  assert.equal(facts(findCodePage("1140")), [true, 0x40, 0x9f, undefined]);
  assert.equal(facts(findCodePage("latin1")), [false, 0x20, undefined, undefined]);
});

test("other pages are refused, each kind in its own words", () => {
  const names = [
    "IBM-930",
    "Shift_JIS",
    "utf-8",
    "UTF-16LE",
    "cp9999",
    "base64",
    "constructor",
    "",
  ];
  const codes = names.map((name) => findCodePage(name).code.slice(4));
  assert.equal(codes, ["11", "11", "12", "12", "10", "10", "10", "10"]);
});

test.run();
