import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as values from "../../runtime/index.ts";
import * as oracle from "../reference/interpreter/numbers.js";
import { asExact, finiteDoubles, forAll, integers } from "./support.js";

/** Adds the values up in two parts, as two threads would, and merges the parts. */
function summed(list, length, add) {
  const parts = [new Float64Array(length), new Float64Array(length)];
  list.forEach((value, index) => add(parts[index % 2], 0, value));
  values.mergeSums(parts[0], 0, parts[1], 0, length);
  return new DataView(parts[0].buffer);
}

function floatSum(list, count) {
  return values.readFloatSum(summed(list, values.FLOAT_LIMBS, values.addToFloatSum), 0, count);
}

test("a sum stays exact far past 2^53", () => {
  const length = values.limbCount(28);
  const sum = summed(Array(100_001).fill(999_999_999_999_999), length, values.addToSum);
  assert.is(values.readSum(sum, 0, length), 100_001n * 999_999_999_999_999n);
});

test("sums of up to 38 digits, of either sign", () => {
  const length = values.limbCount(51);
  forAll(fc.array(integers(38), { maxLength: 40, size: "max" }), (list) => {
    const sum = summed(list.map(asExact), length, values.addToWideSum);
    assert.is(values.readSum(sum, 0, length), asExact(list.reduce((a, b) => a + b, 0n)));
  });
});

test("an average rounds a half away from zero", () => {
  assert.equal(
    [1, -1, 3, -3].map((sum) => values.average(sum, 32, 4)),
    [313, -313, 938, -938],
  );
  forAll(integers(45), fc.integer({ min: 1, max: 100_000 }), (sum, count) => {
    const { units } = oracle.average(oracle.decimal(sum), count, 4);
    assert.is(values.average(asExact(sum), count, 4), asExact(units));
  });
});

test("adding and scaling give each integer its one form", () => {
  forAll(integers(17), integers(17), fc.nat(40), (a, b, places) => {
    assert.is(values.addExact(asExact(a), asExact(b)), asExact(a + b));
    assert.is(values.scaleUp(asExact(a), places), asExact(a * 10n ** BigInt(places)));
    assert.is(values.toDouble(asExact(a), places), Number(`${a}e-${places}`));
  });
});

test("floats are summed exactly, and rounded once", () => {
  assert.is(floatSum([1e100, 1, -1e100]), 1);
  assert.is(floatSum(Array(10).fill(0.1)), 1);
  assert.is(floatSum([Number.MAX_VALUE, Number.MAX_VALUE], 2), Number.MAX_VALUE);
  assert.throws(() => floatSum([Number.MAX_VALUE, Number.MAX_VALUE]), /too large for a float/);
  const doubles = fc.oneof(
    finiteDoubles.map((double) => double / 8),
    fc.integer().map((cents) => cents / 100),
  );
  forAll(fc.array(doubles, { minLength: 1, maxLength: 4 }), (list) => {
    assert.is(floatSum(list), oracle.toDouble(list.map(oracle.fromDouble).reduce(oracle.add)));
  });
});

test.run();
