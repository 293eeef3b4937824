import { test } from "uvu";
import * as assert from "uvu/assert";
import { starCount, starElements } from "../../compiler/layouts/elements.ts";
import { cobol, load, tryLoad } from "./support.js";

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
/** Files P0 to Pn, each of which names the next. */
const chain = (count, link, end) =>
  Object.fromEntries(times(count + 1, (n) => [`P${n}.txt`, n < count ? link(`P${n + 1}`) : end]));
const twice = (line) => `${line}\n${line}\n`;

const REFUSED = [
  ["16 MiB", "a picture", cobol("05 A PIC X(16777217).")],
  [
    "16 MiB",
    "nested tables",
    cobol(...times(40, (n) => `${n + 1} G OCCURS 999999999.`), "49 A PIC X."),
  ],
  ["16 MiB", "a map", "A 16777216 1 CHAR"],
  ["16 MiB", "a DSECT", "A DS 99999CL999"],
  ["38 digits", "a picture", cobol("05 A PIC 9(37)V99.")],
  ["38 digits", "scaling", cobol("05 A PIC 9P(999999999).")],
  ["38 digits", "a map", "A 0 39 ZONED"],
  ["200 levels", "an expression", `A DS CL${"(".repeat(300)}1${")".repeat(300)}`],
  ["200 levels", "COPY", "COPY P0.", chain(201, (next) => `COPY ${next}.`, "05 A PIC X.")],
  ["4 MB", "one file", "05 A PIC X.".padEnd(4 * 1024 * 1024 + 1)],
  ["4 MB", "COPY", "COPY P0.", chain(40, (next) => twice(`COPY ${next}.`), "05 A PIC X.")],
  ["4 MB", "INCLUDE", "INCLUDE P0", chain(40, (next) => twice(`INCLUDE ${next}`), "A 0 1 CHAR")],
  [
    "4 MB",
    "REPLACING",
    "COPY P0.",
    chain(40, (next) => `COPY ${next} REPLACING A BY ==A A==.`, "05 A PIC X."),
  ],
  [
    "10,000",
    "counts",
    cobol("05 N PIC 9.", "05 G OCCURS 10001.", "10 A PIC X OCCURS 2 DEPENDING N."),
  ],
];

for (const [limit, what, text, others] of REFUSED) {
  test(`${what} past ${limit} is one error that names the limit`, () => {
    const { layout, messages } = tryLoad(text, others);
    assert.equal([layout, messages.length], [undefined, 1]);
    assert.match(messages[0].text, `limit of ${limit}`);
  });
}

test("a record of 16 MiB loads, and its columns are counted without being listed", () => {
  assert.is(starCount(load(cobol("05 G OCCURS 4096.", "10 A PIC X OCCURS 4096."))), 2 ** 24);
});

test("5,000 fields load in each kind of layout", () => {
  for (const line of [(n) => `05 F${n} PIC XX.`, (n) => `F${n} * 2 CHAR`, (n) => `F${n} DS CL2`]) {
    assert.is(starElements(load(times(5000, line).join("\n")), "slide")[4999].offset, 9998);
  }
});

test.run();
