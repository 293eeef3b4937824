import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { decodeText, normalizeText, readTextFile } from "../../compiler/text/read-text.ts";
import { suggest } from "../../compiler/text/suggest.ts";

const LINES = ["SELECT A@B FROM T", "WHERE A@B = 'É'"];
const TEXT = `${LINES.join("\n")}\n`;

const utf16 = (text) => Buffer.from(text, "utf16le");
const inPage = (name, text) => Uint8Array.from(text, findCodePage(name).byteOf);
const cards = (ending) => LINES.map((line) => line.padEnd(72) + ending).join("");

function outcome(read) {
  const diagnostics = new Diagnostics();
  return read(diagnostics)?.text ?? diagnostics.all[0].code;
}
const decoded = (bytes, options) =>
  outcome((found) => decodeText("q", Buffer.from(bytes), found, options));

const SAVED = {
  "UTF-8": TEXT,
  "UTF-8 with a BOM": `\ufeff${TEXT}`,
  "UTF-16LE with a BOM": utf16(`\ufeff${TEXT}`),
  "UTF-16BE with a BOM": utf16(`\ufeff${TEXT}`).swap16(),
  "UTF-16LE": utf16(TEXT),
  "UTF-16BE": utf16(TEXT).swap16(),
  "UTF-16 and a lone X'1A'": [...utf16(TEXT), 0x1a],
  "Windows-1252": inPage("1252", TEXT),
  CRLF: TEXT.replaceAll("\n", "\r\n"),
  CR: TEXT.replaceAll("\n", "\r"),
  "no-break spaces": inPage("1252", TEXT.replaceAll(" ", "\xa0")),
  "a trailing X'1A'": `${TEXT}\x1a\r\n`,
  "sequence numbers": cards("00000100\r\n"),
  "EBCDIC cards": inPage("037", cards("        ")),
  "numbered EBCDIC cards": inPage("037", cards("00000100")),
  "EBCDIC lines": inPage("037", TEXT.replaceAll("\n", "\x85")),
};

for (const [name, bytes] of Object.entries(SAVED)) {
  test(`a file saved with ${name}`, () => assert.is(decoded(bytes), TEXT));
}

test("cards are read in the given page, if it is EBCDIC", () => {
  assert.is(decoded(inPage("273", "A = 'Ä'"), { codepage: "273" }), "A = 'Ä'");
  assert.is(decoded(inPage("037", "A = 'Ä'"), { codepage: "latin1" }), "A = 'Ä'");
});

test("digits in columns 73-80 stay unless every line has them", () => {
  const text = `${"A".padEnd(72)}12345678\nB\n`;
  assert.is(decoded(text), text);
});

test("what cannot be read says why", () => {
  assert.is(
    outcome((found) => readTextFile("no/such/file", found)),
    "MQ1001",
  );
  assert.is(
    outcome((found) => normalizeText("q", "é".repeat(2 ** 21 + 1), found)),
    "MQ1002",
  );
  assert.is(decoded(Array.from({ length: 256 }, (_, byte) => byte)), "MQ1003");
  assert.is(decoded([0xef, 0xbb, 0xbf, 0x41, 0xc9]), "MQ1004");
  assert.is(decoded(inPage("037", cards("   "))), "MQ1005");
});

test("a suggestion is the nearest name, if any is near", () => {
  const names = ["MIGDATE", "BACKDATE", "OPEN-DATE", "A", "FOOTER"];
  const words = ["bakcdate", "MIGDAT", "OPEN_DATE", "VOLSER", "B", "FOOTR"];
  const expected = ["BACKDATE", "MIGDATE", "OPEN-DATE", undefined, undefined, "FOOTER"];
  assert.equal(
    words.map((word) => suggest(word, names)),
    expected,
  );
});

test.run();
