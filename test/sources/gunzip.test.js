import zlib from "node:zlib";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gunzipped } from "../../runtime/input/files/gunzip.ts";
import { failureOf, join } from "../support/index.js";
import { NAME, runs } from "./reading.js";

const FILE = { dataset: { name: NAME }, path: "T" };

function inflate(bytes, chunkLength) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkLength) {
      yield bytes.subarray(at, at + chunkLength);
    }
  }
  return buffer(gunzipped(chunks(), FILE));
}

test("reads every member, whatever zeros follow it and wherever the chunks end", async () => {
  const member = fc.record({ length: fc.constantFrom(0, 9, 500), zeros: fc.nat(40) });
  await fc.assert(
    fc.asyncProperty(fc.array(member), fc.integer({ min: 1, max: 99 }), async (members, step) => {
      const contents = members.map(({ length }, n) => Buffer.alloc(length, n));
      const file = members.map(({ zeros }, n) => [zlib.gzipSync(contents[n]), Buffer.alloc(zeros)]);
      assert.equal(await inflate(join(file), step), join(contents));
    }),
    runs(60),
  );
});

test("reads on past members and padding that are longer than a chunk", async () => {
  const contents = Buffer.alloc(3 << 20, "record");
  const padded = [zlib.gzipSync(contents), Buffer.alloc(600_000)];
  assert.ok((await inflate(join(padded, padded), 1 << 18)).equals(join(contents, contents)));
});

test("other bytes after a member are an error, also behind zeros", async () => {
  for (const zeros of [0, 5, 500]) {
    const file = join(zlib.gzipSync("records"), Buffer.alloc(zeros), Buffer.from("more records"));
    assert.match((await failureOf(inflate(file, 100))).message, "T is a damaged gzip file");
  }
});

test.run();
