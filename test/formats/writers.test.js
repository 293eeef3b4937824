import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import * as format from "../../runtime/index.ts";
import { RowBuffer } from "../../runtime/core/row-buffer.ts";
import { exact } from "../../runtime/values/numbers/exact.ts";
import { packed } from "../support/bytes.js";

const SEEDED = { seed: 5, numRuns: 3000 };
const out = new RowBuffer();

/** What a writer writes, at an odd place in a buffer that earlier calls have left dirty. */
function written(put) {
  return Buffer.from(out.bytes.subarray(3, put(3))).toString();
}

/** Fields that are mostly plain, padded in both ways, and followed by any bytes. */
function fields(page) {
  const among = (text) => fc.constantFrom(...[...text].map((c) => page.byteOf(c)));
  const byte = fc.oneof(
    { weight: 12, arbitrary: among("AZaz019. ") },
    { weight: 2, arbitrary: among('",=+-@\t\r\n\0\\') },
    { weight: 1, arbitrary: fc.nat(255) },
  );
  const padding = fc.oneof(fc.array(among(" ")), fc.array(among(" \0")));
  return fc
    .tuple(fc.array(byte, { maxLength: 13 }), padding, fc.uint8Array({ minLength: 8 }))
    .filter(([text, blanks]) => text.length + blanks.length > 0)
    .map(([text, blanks, after]) => ({
      view: new DataView(Uint8Array.from([0xff, ...text, ...blanks, ...after]).buffer),
      length: text.length + blanks.length,
      text: [...text, ...blanks]
        .map((b) => page.characters[b])
        .join("")
        .replace(/[ \0]+$/, ""),
    }));
}

function expectedField(text, guard) {
  let field = text.replaceAll("\0", " ");
  if (guard && /^[=+\-@\t\r]/.test(field) && !/^[+-](\d+\.?\d*|\.\d+)$/.test(field)) {
    field = `'${field}`;
  }
  return /[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}

for (const page of ["cp037", "cp1140", "cp875", "windows-1252", "windows-1255"].map(findCodePage)) {
  const { name, characters } = page;

  test(`text in ${name} is right in every form`, () => {
    const csv = format.csvAlphabet(characters);
    const json = format.jsonAlphabet(characters);
    const shown = format.shownAlphabet(characters);
    const exact = format.exactAlphabet(characters);
    const property = fc.property(fields(page), fc.boolean(), ({ view, length, text }, guard) => {
      const put = (alphabet) =>
        written((end) => format.putText(out, end, view, 1, length, alphabet));
      const field = written((end) => format.csvText(out, end, view, 1, length, csv, guard));
      assert.is(field, expectedField(text, guard));
      assert.is(JSON.parse(`"${put(json)}"`), text);
      assert.not.match(put(json), /[\p{Cc}\p{Bidi_Control}]/u);
      assert.is(put(shown), text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, "."));
      assert.is(put(exact), text);
      assert.is(format.textValue(view, 1, length, characters), text);
    });
    fc.assert(property, SEEDED);
  });
}

test("every byte has its hex digits", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, i) => i);
  const text = written((end) => format.putHex(out, end, new DataView(bytes.buffer), 0, 256));
  assert.is(text, Buffer.from(bytes).toString("hex").toUpperCase());
});

const powers = fc.integer({ min: 0, max: 38 }).map((digits) => 10n ** BigInt(digits));
const integers = fc.oneof(
  powers.chain((limit) => fc.bigInt(1n - limit, limit - 1n)),
  fc.tuple(powers, fc.bigInt(-2n, 2n)).map(([power, step]) => power + step),
);

test("numbers have their exact digits at any scale", () => {
  const property = fc.property(integers, fc.integer({ min: 1, max: 20 }), (value, scale) => {
    assert.is(
      written((end) => format.putInteger(out, end, exact(value))),
      String(value),
    );
    const size = value < 0n ? -value : value;
    const unit = 10n ** BigInt(scale);
    const decimals = String(unit + (size % unit)).slice(1);
    const text = written((end) => format.putDecimal(out, end, exact(value), scale));
    assert.is(text, `${value < 0n ? "-" : ""}${size / unit}.${decimals}`);
  });
  fc.assert(property, { ...SEEDED, numRuns: 20_000 });
  for (let value = 0; value <= 10_000; value++) {
    assert.is(
      written((end) => format.putInteger(out, end, value)),
      String(value),
    );
  }
});

test("numbers are packed", () => {
  const property = fc.property(integers, (value) => {
    format.storePacked(out, 3, 20, exact(value));
    assert.ok(packed(value, 20).equals(out.bytes.subarray(3, 23)));
  });
  fc.assert(property, SEEDED);
});

test("dates follow the calendar, and pseudo-dates keep their digits", () => {
  const iso = new format.DateTable("YYYY-MM-DD");
  const wide = new format.DateTable("DD‐MM‐YYYY");
  for (const year of [0, 1, 1900, 1996, 1999, 2000, 2023, 2024, 2100, 9999, 1999, 0]) {
    for (const day of [...Array(368).keys(), 999].filter((day) => year + day > 0)) {
      const date = year * 1000 + day;
      const moment = new Date(new Date(0).setUTCFullYear(year, 0, day));
      const isReal = year > 0 && moment.getUTCFullYear() === year;
      const text = isReal ? moment.toISOString().slice(0, 10) : String(date).padStart(7, "0");
      assert.is(
        written((end) => format.putDate(out, end, date, iso)),
        text,
      );
      const reversed = text.split("-").reverse().join("‐");
      assert.is(
        written((end) => format.putDate(out, end, date, wide)),
        reversed,
      );
    }
  }
});

test("a value that is wider than its place is not cut", () => {
  for (const align of [format.alignLeft, format.alignRight]) {
    assert.is(
      written((end) => align(out, end, format.putInteger(out, end, 123456), 4)),
      "123456",
    );
  }
});

test.run();
