import fc from "fast-check";

const TELLING_BYTES = [0, 1, 2, 3, 4, 0x0a, 0x0d, 0x15, 0x1a, 0x22, 0x5c, 0x7b, 0x7d, 0x80, 0xff];

const edit = fc.record({
  kind: fc.constantFrom("set", "flip", "insert", "delete", "cut", "repeat"),
  place: fc.noBias(fc.nat()),
  byte: fc.oneof(fc.constantFrom(...TELLING_BYTES), fc.nat(255)),
});

/** Valid bytes after a few small edits. */
export function mutated(original) {
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce(apply, original));
}

function apply(bytes, { kind, place, byte }) {
  const at = place % (bytes.length + 1);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const rest = {
    set: [Buffer.of(byte), after.subarray(1)],
    flip: [Buffer.of(after[0] ^ (1 << (byte % 8))), after.subarray(1)],
    insert: [Buffer.of(byte), after],
    delete: [after.subarray(1 + (byte % 8))],
    cut: [],
    repeat: [after.subarray(0, byte), after],
  }[kind];
  return Buffer.concat([before, ...rest]);
}
