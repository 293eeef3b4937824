import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { glibcCharacters, PAGE_NUMBERS } from "./glibc.js";

const hasGlibc = glibcCharacters("1149") !== undefined;
if (!hasGlibc) console.log("Skipped: the comparison with glibc's iconv, which is not installed.");

for (const number of PAGE_NUMBERS) {
  (hasGlibc ? test : test.skip)(`cp${number} is glibc's on all 256 bytes`, () => {
    const page = findCodePage(`cp${number}`);
    const cure = "To regenerate the tables: node test/text/write-ebcdic-tables.js";
    assert.is(page.characters, glibcCharacters(number), cure);
    for (const [byte, character] of [...page.characters].entries()) {
      assert.is(page.byteOf(character), character === "\ufffd" ? undefined : byte);
    }
  });
}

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
