import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { elementOf, starCount, starElements } from "../../compiler/layouts/elements.ts";
import { cobol, fieldOf, load, tryLoad } from "./support.js";

const names = (elements) =>
  elements.map((element) => `${element.name}@${element.offset}`).join(" ");

test("* flattens tables in the order of their bytes, without FILLER or redefinitions", () => {
  const layout = load(
    cobol(
      ...["01 R.", "05 FILLER OCCURS 2.", "10 K PIC X.", "10 PIC X.", "10 N PIC 9 OCCURS 2."],
      ...["05 A PIC XX.", "05 B REDEFINES A.", "10 C PIC X.", "10 D REDEFINES C PIC 9."],
      ...["01 S.", "05 E PIC X."],
    ),
  );
  assert.is(
    names(starElements(layout, "slide")),
    "K(1)@0 N(1,1)@2 N(1,2)@3 K(2)@4 N(2,1)@6 N(2,2)@7 A@8",
  );
  assert.is(starCount(layout), 7);
  assert.is(names(starElements(layout, "slide", fieldOf(layout, "B"))), "C@8");
  assert.is(starCount(layout, fieldOf(layout, "S")), 1);
  assert.is(
    elementOf(layout, fieldOf(layout, "N"), [1, 2], "slide"),
    starElements(layout, "slide")[2],
  );
});

const TABLE = ["05 N PIC 9.", "05 E PIC XX OCCURS 1 TO 3 DEPENDING ON N."];

test("with odo max there are bounds but no gaps", () => {
  const [n, , second, , last] = starElements(load(cobol(...TABLE, "05 Z PIC X.")), "max");
  assert.equal(second.bounds, [{ count: { element: n, min: 1, max: 3 }, subscript: 2 }]);
  assert.equal([last.offset, last.gapsBefore], [7, []]);
});

test("a count outside the record is harmless only when nothing follows its table", () => {
  const table = "05 E PIC X OCCURS 1 TO 9 DEPENDING ON EIBCALEN.";
  assert.equal(tryLoad(cobol(table)).problems, ["MQ2109 1:46"]);
  assert.equal(tryLoad(cobol(table, "05 Z PIC X.")).problems, ["MQ2108 1:46"]);
});

test("a count must be one earlier whole number, in no other table", () => {
  const table = "05 E PIC X OCCURS 9 DEPENDING N.";
  const problems = (...lines) => tryLoad(cobol(...lines)).problems;
  assert.equal(problems("05 N PIC 9V9.", table), ["MQ2108 2:38"]);
  assert.equal(problems("05 N PIC 9 OCCURS 2.", table), ["MQ2108 2:38"]);
  assert.equal(problems(table, "05 N PIC 9."), ["MQ2108 1:38"]);
  assert.equal(problems("05 N PIC 9. 05 N PIC 9.", table), ["MQ2010 2:38"]);
});

test("redefined bytes keep their full length, with a warning", () => {
  const { layout, problems } = tryLoad(cobol(...TABLE, "05 X REDEFINES E PIC X.", "05 Z PIC X."));
  assert.equal(problems, ["MQ2110 3:11"]);
  assert.equal(starElements(layout, "slide").at(-1).gapsBefore, []);
});

const { items } = fc.letrec((tie) => ({
  items: fc.array(tie("item"), { minLength: 1, maxLength: 3 }),
  item: fc.record({
    max: fc.constantFrom(0, 2, 3),
    /** Which of the counts in reach it depends on, if any. */
    count: fc.option(fc.nat(9), { freq: 3 }),
    children: fc.option(tie("items"), { maxDepth: 3, freq: 2 }),
  }),
}));

/** Every item that is no table or group can be a later table's count. */
function declare(list, level, reach, lines) {
  const counts = [...reach];
  return list.map(({ max, count, children }) => {
    const name = `F${lines.length}`;
    const by = max && count !== null ? counts[count % counts.length] : undefined;
    const occurs = max ? ` OCCURS ${by ? `0 TO ${max} DEPENDING ${by}` : max}` : "";
    lines.push(`${level} ${name}${children ? "" : " PIC 9"}${occurs}.`);
    if (!max && !children) counts.push(name);
    return { name, max, by, children: children && declare(children, level + 1, counts, lines) };
  });
}

/** Writes a record as a COBOL program would, noting where each occurrence lands. */
function write(list, subscripts, record) {
  for (const { name, max, by, children } of list) {
    const times = by ? record.latest[by] : max || 1;
    for (let n = 1; n <= times; n++) {
      const path = max ? [...subscripts, n] : subscripts;
      const offset = record.bytes.length;
      if (children) write(children, path, record);
      else record.bytes.push((record.latest[name] = record.digits.next().value));
      record.places.push({ name, path, offset, length: record.bytes.length - offset });
    }
  }
}

test("elements slide to where a program would have written them", () => {
  const digits = fc.infiniteStream(fc.nat(2));
  const property = fc.property(items, digits, (list, stream) => {
    const lines = [];
    const tree = declare([{ max: 0 }, ...list], 2, [], lines);
    const layout = load(cobol(...lines));
    const record = { bytes: [], places: [], latest: {}, digits: stream };
    write(tree, [], record);

    const starts = new Map();
    const valueOf = (count) => record.bytes[startOf(count.element)];
    const holds = (bounds) => bounds.every(({ count, subscript }) => valueOf(count) >= subscript);
    const sizeOf = ({ count, stride, bounds }) =>
      holds(bounds) ? (count.max - valueOf(count)) * stride : 0;
    const sum = (gaps) => gaps.reduce((total, gap) => total + sizeOf(gap), 0);
    const startOf = (element) => {
      if (!starts.has(element)) starts.set(element, element.offset - sum(element.gapsBefore));
      return starts.get(element);
    };

    for (const { name, path, offset, length } of record.places) {
      const element = elementOf(layout, fieldOf(layout, name), path, "slide");
      const found = [startOf(element), element.field.length - sum(element.gapsWithin)];
      assert.equal(found, [offset, length]);
    }
    const present = starElements(layout, "slide").filter((element) => holds(element.bounds));
    assert.equal(present.map(startOf), [...record.bytes.keys()]);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test.run();
