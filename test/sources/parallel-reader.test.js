import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parallelVariableReader } from "../../runtime/index.ts";
import { viewOf } from "../../runtime/input/files/buffers.ts";
import { findRecordBoundary } from "../../runtime/input/variable/record-boundary.ts";
import { binary, hex, join, packed, withRdw, Workspace } from "../support/index.js";
import { frame, readFile, runs, save, sourceOf } from "./reading.js";

const FILE_LENGTH = 900_000;

/** Binary records with many zeros, so that much in them looks like an RDW. */
function decoys(seed, longest) {
  const next = (limit) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 8) % limit;
  const records = [];
  for (let size = 0; size < FILE_LENGTH; size += 4 + records.at(-1).length) {
    const record = Buffer.alloc(next(longest));
    for (let at = 0; at < record.length; at++) record[at] = next(3) === 0 ? 0 : next(256);
    records.push(record);
  }
  return records;
}

const files = fc.record({
  seed: fc.nat(),
  longestRecord: fc.constantFrom(300, 5000, 150_000),
  longest: fc.constantFrom(200, 32_000, 65_531),
  size: fc.integer({ min: 1, max: 200_000 }),
  damage: fc.option(
    fc.tuple(fc.double({ min: 0, max: 0.99, noNaN: true }), fc.nat(3), fc.nat(255)),
    { freq: 2 },
  ),
});

test("a file read in spans gives the records, numbers and fault that one pass gives", async () => {
  let spans = 0;
  const check = async ({ seed, longestRecord, longest, size, damage }) => {
    const records = decoys(seed, longestRecord);
    const bytes = frame("V", records, { longest });
    if (damage) {
      const [share, offset, value] = damage;
      const before = records.slice(0, Math.floor(share * records.length));
      bytes[frame("V", before, { longest }).length + offset] = value;
    }
    const whole = sourceOf({ recfm: "V", keepsStored: true });
    const { file, run } = save(whole, bytes);
    const expected = await readFile(whole, file, run);
    const spread = parallelVariableReader(whole.spec);
    const batches = (piece) => ((spans += "fd" in piece), spread.batches(piece));
    const actual = await readFile({ ...spread, batches }, file, run, { nextSize: () => size });
    assert.is(actual.error, expected.error);
    assert.is(actual.numbers.join(), expected.numbers.join());
    for (const part of ["records", "stored"])
      assert.ok(join(actual[part]).equals(join(expected[part])));
  };
  await fc.assert(fc.asyncProperty(files, check), runs(25));
  assert.ok(spans > 50, `only ${spans} spans were read`);
});

test("no cut is made while two chains of length words both hold", () => {
  const recordsOf = (data) => viewOf(join(Array(20_000).fill(withRdw(hex(data)))));
  assert.is(findRecordBoundary(recordsOf("C1C1C1C1 00100000 C1C1C1C1")), -1);
  assert.is(findRecordBoundary(recordsOf("C1C1C1C1 00110000 C1C1C1C1")) % 16, 0);
});

test("bad values far into the file have their true numbers at any thread count", async () => {
  const bad = [70_000, 130_001];
  const amount = (number) => (bad.includes(number) ? hex("12FF3C") : packed(1, 3));
  const records = Array.from({ length: 150_000 }, (_, n) =>
    withRdw(join(binary(n, 4), amount(n + 1))),
  );
  const workspace = new Workspace({
    T: join(records),
    "T.map": "RECORD RECFM=VB\nAMOUNT 4 3 PACKED\n",
  });
  await workspace.compile("SELECT SUM(AMOUNT) FROM T", { format: "csv" });
  for (const threads of ["1", "3"]) {
    assert.match(workspace.run(["--threads", threads]).stderr, "record 70000:");
    const { stdout, stderr } = workspace.run(["--threads", threads, "--on-invalid", "skip"]);
    assert.match(stdout, "\n149998\n");
    assert.match(stderr, /record 70000:.*record 130001:/s);
  }
});

test.run();
