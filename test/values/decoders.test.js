import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as values from "../../runtime/index.ts";
import { decode, INVALID as NO_NUMBER } from "../reference/interpreter/decode.js";
import { toDouble } from "../reference/interpreter/numbers.js";
import { PAGES } from "../reference/interpreter/pages.js";
import { hex } from "../support/bytes.js";
import { asExact, AT, batchOf, finiteDoubles, forAll, INVALID } from "./support.js";

const [EBCDIC, , , ASCII] = PAGES;

function expected(bytes, field) {
  const value = decode(bytes, { kind: "number", page: EBCDIC, ...field });
  return value === NO_NUMBER ? INVALID : value === null ? NaN : asExact(value.units);
}

/** Unlike `assert.is`, it takes NaN for itself and tells -0 from 0. */
function assertSame(actual, wanted) {
  assert.ok(Object.is(actual, wanted), `${String(actual)} should be ${String(wanted)}`);
}

/** A valid field, or the same with one byte of any value. */
function oftenDamaged(fields) {
  const damage = fc.option(fc.tuple(fc.nat(), fc.nat(255)), { freq: 2 });
  return fc
    .tuple(fields, damage)
    .map(([bytes, one]) => (one ? bytes.with(one[0] % bytes.length, one[1]) : bytes));
}

const digitLists = (most) =>
  fc
    .tuple(fc.array(fc.nat(9), { minLength: 1, maxLength: most, size: "max" }), fc.nat(2 * most))
    .map(([digits, zeros]) => digits.fill(0, 0, zeros > most ? 0 : zeros));

test("packed decimal of 1 to 20 bytes", () => {
  const fields = fc.tuple(digitLists(39), fc.constantFrom(..."ABCDEF")).map(([digits, sign]) => {
    return [...hex((digits.length % 2 ? "" : "0") + digits.join("") + sign)];
  });
  forAll(oftenDamaged(fields), (bytes) => {
    const { length } = bytes;
    const decoder =
      length <= 4 ? values.shortPacked : length <= 8 ? values.packed : values.widePacked;
    assertSame(
      decoder(batchOf(bytes), AT, length, { length }),
      expected(bytes, { storage: "packed" }),
    );
  });
});

test("zoned decimal with any sign, in EBCDIC and ASCII", () => {
  const flags = fc.record({ ascii: fc.boolean(), leading: fc.boolean(), separate: fc.boolean() });
  const cases = fc.tuple(flags, digitLists(38), fc.nat()).chain(([style, digits, choice]) => {
    const page = style.ascii ? ASCII : EBCDIC;
    const overpunches = style.ascii
      ? page.encode("{AI}JRpy09")
      : [0xa1, 0xb2, 0xc0, 0xd0, 0xd9, 0xe3, 0xf9];
    const signs = style.separate ? page.encode("+-") : overpunches;
    const bytes = page
      .encode(digits.join(""))
      .toSpliced(style.leading ? 0 : digits.length, 0, signs[choice % signs.length]);
    return fc.tuple(fc.constant(style), oftenDamaged(fc.constant(bytes)));
  });
  forAll(cases, ([style, bytes]) => {
    const page = style.ascii ? ASCII : EBCDIC;
    const field = { length: bytes.length, blank: page.blank };
    const wanted = expected(bytes, {
      storage: "zoned",
      page,
      isSignLeading: style.leading,
      isSignSeparate: style.separate,
    });
    assertSame(values.styledZoned(batchOf(bytes), AT, bytes.length, style, field), wanted);
  });
});

test("the usual zoned decimal, with every byte in every place", () => {
  for (const length of [1, 4, 5, 9, 15]) {
    const valid = EBCDIC.encode("987654321098765").slice(0, length);
    for (const at of valid.keys()) {
      for (let byte = 0; byte < 256; byte++) {
        const bytes = valid.with(at, byte);
        assertSame(
          values.zoned(batchOf(bytes), AT, length, { length }),
          expected(bytes, { storage: "zoned" }),
        );
      }
    }
  }
});

test("blanks lead a zoned number as zeros, are invalid inside it, and are NULL alone", () => {
  const read = (digits) => values.zoned(batchOf(hex(digits)), AT, 3, { length: 3 });
  assert.equal(["4040D7", "F140C2", "404040", "000000", "0000C1"].map(read), [
    -7,
    INVALID,
    NaN,
    NaN,
    INVALID,
  ]);
});

test("binary of 7 to 16 bytes", () => {
  forAll(
    fc.integer({ min: 7, max: 16 }),
    fc.bigInt(),
    fc.nat(256),
    fc.boolean(),
    (length, bits, shift, signed) => {
      const bytes = [
        ...hex(
          BigInt.asUintN(8 * length, bits >> BigInt(shift))
            .toString(16)
            .padStart(2 * length, "0"),
        ),
      ];
      const wanted = expected(bytes, { storage: signed ? "signed" : "binary" });
      assertSame(values.wideBinary(batchOf(bytes).view, AT, length, signed), wanted);
    },
  );
});

test("edited numbers", () => {
  const characters = String.fromCharCode(...Array(256).keys());
  const style = { symbols: "$Z,ZZ9.99CR", characters, digits: 6, decimals: 2 };
  const read = (text) =>
    values.edited(batchOf(Buffer.from(text)), AT, style, { length: 11, blank: 0x20 });
  assert.equal(["$1,234.50CR", "$    0.07  ", "$    0.00CR", "           "].map(read), [
    -123450,
    7,
    0,
    NaN,
  ]);
  for (const text of ["$1,2X4.50  ", "$  1 4.50  ", "$  1.4.50  ", "$   -4.50CR", "$    1234  "]) {
    assert.is(read(text), INVALID, text);
  }
});

test("IBM floats", () => {
  const read = (bytes) => values.ibmFloat(batchOf(bytes).view, AT, bytes.length);
  assert.equal(["41100000", "C276A000", "4080000000000000"].map(hex).map(read), [1, -118.625, 0.5]);
  assertSame(read(hex("80000000")), 0);
  forAll(fc.uint8Array({ minLength: 8, maxLength: 8 }), fc.constantFrom(4, 8), (all, length) => {
    const bytes = [...all.subarray(0, length)];
    assertSame(read(bytes), toDouble(decode(bytes, { storage: "float" })));
    if (Math.abs(read(bytes)) < 1e75) {
      assertSame(
        read(hex(values.ibmFloatBits(read(bytes)).toString(16).padStart(16, "0"))),
        read(bytes),
      );
    }
  });
});

test("an IEEE infinity or NaN is invalid, and -0 is 0", () => {
  const read = (digits) => values.ieeeFloat(batchOf(hex(digits)), AT, 4, {});
  assert.equal(["7F800000", "FFC00000", "3FC00000"].map(read), [INVALID, INVALID, 1.5]);
  assertSame(read("80000000"), 0);
});

test("a float's text is short, and reads back the same", () => {
  assert.is(values.floatText(Math.fround(0.1), "ieee-single"), "0.1");
  assert.is(values.floatText(0x19999a / 2 ** 24, "ibm-single"), "0.1");
  forAll(finiteDoubles, fc.float({ noNaN: true, noDefaultInfinity: true }), (double, single) => {
    assert.is(Number(values.floatText(double, "double")), double);
    assert.is(Math.fround(Number(values.floatText(single, "ieee-single"))), single);
  });
});

test.run();
