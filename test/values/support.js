import fc from "fast-check";
import { Batch, SLACK } from "../../runtime/core/batch.ts";

/** Where `batchOf` puts its bytes: at no word's boundary. */
export const AT = 3;
/** What a decoder gives here for invalid bytes: no integer. */
export const INVALID = 0.5;

/** Checks a property on the same cases at every run. Its last argument is the test. */
export function forAll(...property) {
  fc.assert(fc.property(...property), { seed: 1, numRuns: 1000 });
}

/** Some bytes between others that would pass for digits, signs or text if they were read. */
export function batchOf(bytes, filler = 0xf1) {
  const batch = new Batch(new Uint8Array(AT + bytes.length + SLACK).fill(filler));
  batch.bytes.set(bytes, AT);
  batch.invalid = () => INVALID;
  return batch;
}

export const zeroedView = (length) => new DataView(new ArrayBuffer(length));

/** An integer as the runtime holds it: a number while it has at most 15 digits. */
export const asExact = (units) =>
  units > -(10n ** 15n) && units < 10n ** 15n ? Number(units) : units;

/** Integers of up to so many digits, with short ones as likely as long ones. */
export function integers(digits) {
  return fc.integer({ min: 1, max: digits }).chain((count) => {
    const most = 10n ** BigInt(count) - 1n;
    return fc.bigInt({ min: -most, max: most });
  });
}

export const finiteDoubles = fc
  .double({ noNaN: true, noDefaultInfinity: true })
  .map((double) => double + 0);
