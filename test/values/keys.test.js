import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as keys from "../../runtime/values/keys.ts";
import { asExact, finiteDoubles, forAll, integers, zeroedView } from "./support.js";

const exacts = (digits) => integers(digits).map(asExact);

const KINDS = [
  ["nine digits", 4, exacts(9), keys.writeShortKey, keys.readShortKey],
  ["15 digits", 8, exacts(15), keys.writeKey, keys.readKey],
  ["28 digits", 12, exacts(28), keys.writeWideKey, keys.readWideKey],
  ["52 digits", 24, exacts(52), keys.writeWideKey, keys.readWideKey],
  ["floats", 8, finiteDoubles, keys.writeFloatKey, keys.readFloatKey],
];

/** NULL, which is NaN, is lowest. */
function order(a, b) {
  const [x, y] = [a, b].map((value) => (Number.isNaN(value) ? -Infinity : value));
  return Number(x > y) - Number(x < y);
}

for (const [name, length, values, write, read] of KINDS) {
  test(`keys of ${name} sort as their values do, either way, and read back`, () => {
    const nullable = fc.option(values, { nil: NaN, freq: 20 });
    forAll(nullable, nullable, (a, b) => {
      const views = [a, b].map((value) => {
        const view = zeroedView(length);
        write(view, 0, value, length);
        assert.equal(read(view, 0, length), value);
        return view;
      });
      const [first, second] = views.map(({ buffer }) => Buffer.from(buffer));
      assert.is(first.compare(second), order(a, b));
      for (const view of views) keys.invertKey(view, 0, length);
      assert.is(first.compare(second), order(b, a));
    });
  });
}

test.run();
