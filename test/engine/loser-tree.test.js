import { test } from "uvu";
import * as assert from "uvu/assert";
import { LoserTree } from "../../runtime/operators/sort/loser-tree.ts";
import { RowBuffer } from "../../runtime/core/row-buffer.ts";

/** Merges runs of one entry each, whose keys differ in their first words, and gives those. */
function merged(words, keyLength) {
  const size = 4 + keyLength + 8;
  const runs = words.map((word, sequence) => {
    const entry = Buffer.alloc(size);
    entry.writeInt32LE(size);
    entry.writeUInt32BE(word, 4);
    entry.writeUInt32BE(sequence, size - 4);
    return [entry].values();
  });
  const out = new RowBuffer();
  new LoserTree(runs, { keyLength }).fill(out, Infinity);
  return words.map((_, index) => out.view.getUint32(index * size + 4));
}

for (const keyLength of [4, 9 << 20]) {
  test(`keys of ${keyLength} bytes that differ in their lowest bits are merged in order`, () => {
    const words = [3, 0xffffffff, 1, 0xfffffffe, 2, 0];
    assert.equal(merged(words, keyLength), [0, 1, 2, 3, 0xfffffffe, 0xffffffff]);
  });
}

test.run();
