import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { explainInvalid } from "../../runtime/input/detect/invalid-values.ts";
import { whatWouldFit } from "../../runtime/input/detect/advice.ts";
import { bestFramings } from "../../runtime/input/detect/framings.ts";
import { likelyLength, rivalLength } from "../../runtime/input/detect/length.ts";
import { judgeText } from "../../runtime/input/text/encodings.ts";
import { binary, ebcdic, hex, join, packed } from "../support/index.js";
import { mutated } from "./mutations.js";
import { frame, read, runs, segment, VARIABLE } from "./reading.js";

const NAMES = ["ALPHA", "BRAVO TWO", "CHARLIE", "DELTA", "ECHO.FIVE", "FOX", "GOLF"];
const ascii = (text, length = 0) => Buffer.from(text.padEnd(length));

/** Records of 20 bytes: a name, a packed amount at offset 10, and six digits. */
function ledger(count, encode = ebcdic) {
  return Array.from({ length: count }, (_, n) =>
    join(
      encode(NAMES[n % 7], 10),
      packed((n * 7919 + 1234) % 99_991, 4),
      encode(String(100_000 + n * 37)),
    ),
  );
}

const whole = (bytes) => ({ bytes, size: bytes.length });
const best = (bytes, expected = { lrecl: 20 }) => bestFramings(whole(bytes), expected);
const FIXED = { recfm: "FB", lrecl: 20, isEbcdic: true };
const AMOUNT = { name: "AMOUNT", offset: 10, length: 4, type: "packed decimal" };

test("tells every framing from the others, also where the size suits fixed records", () => {
  for (const count of [1, 5, 1000]) {
    for (const recfm of VARIABLE) assert.equal(best(frame(recfm, ledger(count))), [recfm]);
    assert.equal(best(join(ledger(count))), ["FB"]);
  }
  assert.equal(best(ascii("NINETEEN CHARACTERS\n".repeat(3))), ["TEXT"]);
  assert.equal(best(join(ebcdic("NINETEEN CHARACTERS"), hex("15"))), ["TEXT"]);
  assert.equal(best(Buffer.from("\ufeffNINE CHRS", "utf16le")), ["TEXT"]);
});

test("takes a chain of headers for fixed records when each is just the layout's length", () => {
  const bytes = frame("V", ledger(4));
  assert.equal(best(bytes, { lrecl: 24 }), ["FB"]);
  assert.equal(best(bytes, { lrecl: 24, countsHeader: true }), ["V"]);
});

test("is not misled by zeros, a binary line end or a negative halfword", () => {
  assert.equal(best(Buffer.alloc(400)), ["FB"]);
  assert.equal(best(join(ascii("ASCII NAME", 18), binary(10, 2))), ["FB"]);
  assert.equal(best(join(ebcdic("NAME", 18), binary(0x15, 2))), ["FB"]);
  assert.equal(best(join(binary(-2, 2), ebcdic("NAME", 18))), ["FB"]);
});

test("takes line ends for data when they cannot end the records", () => {
  const amounts = [255, 999, -150].map((amount) => [ebcdic("NAME", 18), packed(amount, 2)]);
  assert.equal(best(join(amounts)), ["FB"]);
  assert.equal(best(join(ebcdic("ONE", 30), hex("15"), ebcdic("TWO", 29))), ["FB"]);
  assert.equal(best(ascii("ONE\r\nTWO", 40_000)), ["FB"]);
  assert.equal(best(ascii("ONE\r\nTWO", 40_000), {}), []);
  // Lines that are only longer than the layout are still lines.
  assert.equal(best(ascii("A".repeat(29) + "\n" + "B".repeat(30))), ["TEXT"]);
  assert.equal(best(join([29, 49].map((n) => [ebcdic("A", n), hex("15")]))), ["TEXT"]);
});

test("finds RDWs where most records are empty", () => {
  assert.equal(best(frame("V", [ebcdic(""), ebcdic("TITLE"), ebcdic("")])), ["V"]);
});

test("advises on a line end too few or too many", () => {
  const advice = (bytes, recfm) =>
    whatWouldFit(whole(bytes), { recfm, lrecl: 20, isEbcdic: false }).join(" ");
  assert.match(advice(ascii("one line"), "FB"), "--recfm TEXT");
  assert.match(advice(join(ascii("two records", 40), hex("0D0A")), "TEXT"), "a last X'0D0A'");
  assert.match(advice(join(ascii("two records", 40), hex("1A")), "FB"), "a last X'1A'");
  assert.match(advice(ascii("a\nbreak", 60), "TEXT"), "--recfm FB");
});

test("gives a tie, and the framing that a damaged file starts in", () => {
  assert.equal(best(frame("RECORD", [Buffer.alloc(0x101, 0xc1)])), ["RECORD", "V-LE"]);
  assert.equal(best(frame("V", ledger(4)).subarray(0, -1)), ["V"]);
});

test("judges text by what only one family has", () => {
  assert.is(judgeText(ebcdic("A.B, C-D/E", 80)), "ebcdic");
  assert.is(judgeText(join(ascii("me@example"), Buffer.alloc(80))), "ascii");
  assert.is(judgeText(ebcdic("...", 80)), undefined);
  assert.is(judgeText(join(ascii("A".repeat(20)), ebcdic("A".repeat(20)))), "mixed");
});

test("finds the length at which records repeat, and none in noise", () => {
  assert.is(likelyLength(whole(join(ledger(300)))), 20);
  assert.is(likelyLength(whole(join(ledger(300).map((record) => [record, ebcdic("", 113)])))), 133);
  const noise = fc.sample(fc.noBias(fc.nat(255)), { seed: 1, numRuns: 6000 });
  assert.is(likelyLength(whole(Buffer.from(noise))), undefined);
});

test("doubts a layout that leaves out the records' trailing filler, also in a small file", () => {
  const cards = whole(join(ledger(30).map((record) => [record, ebcdic("", 60)])));
  assert.equal(
    [20, 30, 40, 80, 160].map((lrecl) => rivalLength(cards, lrecl)),
    [80, 80, 80, undefined, undefined],
  );
  const pairs = ledger(60).map((record, n) => (n % 2 ? ebcdic("TRAILER.TRAILER.TRA", 20) : record));
  assert.is(rivalLength(whole(join(pairs)), 20), undefined);
});

const TRANSFERRED = join(ledger(31, ascii).map((record) => [record, hex("0D0A")]));
const RAGGED = join(ledger(31).map((record, n) => record.subarray(0, 8 + ((n * n * 7) % 13))));

for (const [accident, bytes, framing, expected] of [
  ["RDWs unexpectedly present", frame("V", ledger(31)), FIXED, /--recfm V, or put "recfm": "V"/],
  ["RDWs stripped from equal records", join(ledger(31)), { ...FIXED, recfm: "V" }, /--recfm FB/],
  ["RDWs stripped", RAGGED, { ...FIXED, recfm: "V" }, /site rdw/],
  [
    "a layout of another length",
    join(ledger(31)),
    { ...FIXED, lrecl: 18 },
    /20 bytes long, not 18/,
  ],
  ["a text-mode transfer", TRANSFERRED, FIXED, /transferred as text.*binary/s],
  ["a file cut short", join(ledger(31)).subarray(0, -3), FIXED, /cut short/],
]) {
  test(`advises on ${accident}`, () => {
    assert.match(whatWouldFit(whole(bytes), framing).join("\n"), expected);
  });
}

test("explains an invalid value by its accident, and a lone bad one by none", () => {
  const explain = (bytes, field, framing = FIXED) => {
    const value = bytes.subarray(field.offset, field.offset + field.length);
    return explainInvalid(whole(bytes), framing, field, value).join("\n");
  };
  const [good, text] = [join(ledger(30)), join(ledger(30, ascii))];
  const digits = { name: "N", offset: 14, length: 6, type: "zoned decimal" };
  assert.match(explain(good, { ...AMOUNT, offset: 8 }), "at offset 10, 2 bytes later");
  assert.match(
    explain(frame("V", ledger(30)), { ...AMOUNT, offset: 14 }, { ...FIXED, recfm: "V" }),
    "ORIGIN=RDW",
  );
  assert.match(explain(frame("V", ledger(30)), AMOUNT), "--recfm V");
  assert.match(explain(text, digits), "--codepage windows-1252");
  assert.match(explain(good, digits, { ...FIXED, isEbcdic: false }), "--codepage cp037");
  const translated = join(ledger(30, ascii).map((record) => record.fill(0xe0, 10, 14)));
  assert.match(explain(translated, AMOUNT), "text-mode transfer");
  assert.is(explain(good.fill(0xff, 10, 14), AMOUNT), "");
});

test("a job stops on a file that belies what was assumed, and warns of what was declared", async () => {
  const bytes = frame("V", ledger(5));
  const stopped = await read(bytes, { lrecl: 20, assumed: ["recfm"] });
  assert.equal(stopped.records, []);
  assert.match(stopped.error, /record 1, at byte 0: it has variable records.*--recfm V/s);
  const warned = await read(bytes, { lrecl: 20 });
  assert.is(warned.records.length, 6);
  assert.match(warned.run.warnings[0], "--recfm V");
  const blocks = await read(frame("BDW", ledger(4)), { recfm: "V", assumed: ["recfm"] });
  assert.match(blocks.error, "--recfm BDW");
  const text = await read(ascii("PLAIN ASCII TEXT", 20), { lrecl: 20, assumed: ["codepage"] });
  assert.match(text.error, "--codepage windows-1252");
});

test("detection and advice give an answer for any mutation", () => {
  const originals = [
    frame("BDW", ledger(6)),
    join(ledger(6).map((data) => segment(data))),
    TRANSFERRED,
  ];
  const recfms = fc.constantFrom("FB", "TEXT", ...VARIABLE);
  fc.assert(
    fc.property(fc.oneof(...originals.map(mutated)), recfms, (bytes, recfm) => {
      const hints = whatWouldFit(whole(bytes), { ...FIXED, recfm });
      const more = explainInvalid(whole(bytes), { ...FIXED, recfm }, AMOUNT, hex("FFFFFFFF"));
      assert.ok(hints.length > 0);
      assert.not.match([...hints, ...more].join(), /undefined|NaN/);
    }),
    runs(150),
  );
});

test.run();
