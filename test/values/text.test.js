import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as values from "../../runtime/index.ts";
import { isAcsLike } from "../reference/interpreter/patterns.js";
import { AT, batchOf, forAll } from "./support.js";

const BLANK = 0x20;
const LATIN_1 = String.fromCharCode(...Array(256).keys());

const texts = (alphabet, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength });
const bytesOf = (text) => Buffer.from(text, "latin1");
const viewOf = (text) => batchOf(bytesOf(text), 0x41).view;
const literal = (text) => values.hexView(bytesOf(text).toString("hex"));

test("bytes compare as unsigned, and only as far as asked", () => {
  forAll(
    texts("A\xff", 0, 9),
    texts("\0A\x80\xff", 3, 3),
    texts("\0A\x80\xff", 3, 3),
    (stem, a, b) => {
      const order = values.compareBytes(
        viewOf(stem + a),
        AT,
        literal(stem + b),
        0,
        stem.length + 3,
      );
      assert.is(order, bytesOf(a).compare(bytesOf(b)));
    },
  );
});

test("trailing blanks are found, and compared with", () => {
  forAll(texts("    \0A", 0, 13), (text) => {
    const { length } = text;
    assert.is(values.textEnd(viewOf(text), AT, length, BLANK) - AT, text.trimEnd().length);
    const order = values.compareBlanks(viewOf(text), AT, length, BLANK);
    assert.is(Math.sign(order), bytesOf(text).compare(Buffer.alloc(length, BLANK)));
  });
});

test("the inner parts of LIKE are found where they first occur", () => {
  forAll(texts("AAB@\xc1", 0, 20), texts("AAB@\xc1", 1, 3), (text, part) => {
    const end = values.after(
      viewOf(text),
      AT,
      AT + text.length,
      literal(part),
      part.length,
      0,
      part.length - 1,
    );
    assert.is(end, text.includes(part) ? AT + text.indexOf(part) + part.length : -1);
  });
});

test("the last part of LIKE may be followed by blanks", () => {
  forAll(texts("AB  ", 0, 8), texts("AB ", 1, 3), (text, part) => {
    const ending = part.trimEnd();
    const tail = [literal(ending), ending.length, part.length - ending.length, BLANK];
    assert.is(
      values.endsWith(viewOf(text), AT, AT + text.length, ...tail),
      new RegExp(`${part} *$`).test(text),
    );
  });
});

const matches = (mask, name) =>
  new values.AcsMask(mask, LATIN_1).matches(viewOf(name), AT, name.length);

test("ACS masks", () => {
  const qualifiers = fc.oneof(
    fc.constantFrom("*", "**"),
    texts("AA%<>*", 1, 3).map((mask) => mask.replace(/\*+/g, "*")),
  );
  const masks = fc.array(qualifiers, { minLength: 1, maxLength: 4 }).map((list) => list.join("."));
  forAll(masks, fc.array(texts("AAA1a.. ", 0, 9), { minLength: 10 }), (mask, names) => {
    for (const name of names) assert.is(matches(mask, name), isAcsLike(name, mask), name);
  });
  assert.equal(
    ["A", "A.B.C  ", "AB"].map((name) => matches("A.**", name)),
    [true, true, false],
  );
  assert.equal(
    ["A", "A.B", "A.B.C"].map((name) => matches("A.*", name)),
    [false, true, false],
  );
});

test("a mask of many wildcards does not backtrack without end", () => {
  assert.not.ok(matches(`${"*A".repeat(40)}B`, "A".repeat(200)));
  assert.not.ok(matches(`${"**.A.".repeat(40)}B`, `${"A.".repeat(200)}A`));
});

test("a set of texts ignores trailing blanks", () => {
  const words = texts("AB ", 0, 5);
  forAll(fc.array(words, { minLength: 1, maxLength: 40, size: "max" }), words, (list, word) => {
    const members = list.map((member) => member.trimEnd());
    const set = new values.TextSet(
      members.map((member) => bytesOf(member).toString("hex")).join(),
      BLANK,
    );
    assert.is(set.has(viewOf(word), AT, word.length), members.includes(word.trimEnd()));
  });
});

test.run();
