import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "./support.js";

function statements(text) {
  const { result, diagnostics } = parse(text);
  assert.equal(diagnostics, []);
  return result.statements.map(flatten);
}

/** A statement's output clauses, and the parts of its query. */
const flatten = ({ query, ...rest }) => ({ ...query, ...rest });
const first = (text) => statements(text)[0];
const selected = (list) => first(`SELECT ${list} FROM T`).select.items;
const where = (condition) => first(`SELECT A FROM T WHERE ${condition}`).where;

/** A condition with each test reduced to the name that it is about. */
function shape({ operator, operands, written }) {
  if (written) return written;
  if (operator === "NOT") return `not ${shape(operands[0])}`;
  if (operator !== "AND" && operator !== "OR") return operands.find((one) => one.name).written;
  return `(${operands.map(shape).join(` ${operator.toLowerCase()} `)})`;
}

test("NOT binds tighter than AND, and AND than OR", () => {
  assert.is(shape(where("A OR B AND NOT C AND E OR F")), "(A or (B and not C and E) or F)");
  assert.is(shape(where("NOT (A OR B) AND NOT NOT C")), "(not (A or B) and not not C)");
  assert.is(shape(where("NOT ('x' = A) AND NOT NOT X'01' < B")), "(not A and not not B)");
  assert.is(shape(where("A NOT IN (1) AND B IS NOT NULL")), "(not A and not B)");
});

test("a comparison binds tighter than NOT, and keeps its operands in their order", () => {
  const { operator, operands } = where("NOT 2 != A").operands[0];
  assert.equal([operator, ...operands.map(({ kind }) => kind)], ["<>", "number", "field"]);
});

test("every keyword can name a field, wherever a field can stand", () => {
  const words =
    `SELECT FROM AS USING JOIN INNER LEFT OUTER ON OFF MIXED FROMKEY TOKEY WHERE GROUP BY
    HAVING ORDER DISTINCT LIMIT CREATE FORMAT OPTIONS FOLLOWS NOT AND OR IN IS LIKE NULL NUMERIC
    COUNT SUM DATE KEY A D X B DESC OF DD DUMP NOSORT FB CASE WHEN THEN ELSE END UNION ALL EXCEPT WITH
    CROSS OFFSET NULLS BETWEEN EXISTS INTERVAL CAST TRUE DECLARE OVER TOP ROLLUP`.split(/\s+/);
  for (const word of words) {
    const statement =
      first(`SELECT ${word}, SUM(${word}), ${word} FROM T JOIN U ON ${word} = ${word}
      FROMKEY ${word} = 1 WHERE ${word} = ${word} AND NOT ${word} IS NULL OR ${word} IN (1)
      GROUP BY ${word} ORDER BY ${word} D, ${word} FORMAT OPTIONS DUPLICATE(${word})`);
    assert.is(statement.isClassic, true);
    assert.is(statement.select.items[1].item.written, `SUM(${word})`);
    assert.is(shape(statement.where), `((${word} and not ${word}) or ${word})`);
    assert.equal(
      statement.orderBy.keys.map(({ item, descending }) => [item.name, descending]),
      [
        [word, true],
        [word, false],
      ],
    );
  }
});

test("names may start with digits, and hold hyphens and national characters", () => {
  const names = selected('1st-qtr, $amt#, a_b@-2, größe, "any ""name""", x--comment\n');
  assert.equal(
    names.map(({ item }) => item.name),
    ["1ST-QTR", "$AMT#", "A_B@-2", "GRÖSSE", 'ANY "NAME"', "X"],
  );
});

test("qualifiers and subscripts are gathered outermost first", () => {
  const items = selected("g.h.n(2, 1), n of h of g (2 1), g(2).h.n(01), count(3)");
  assert.equal(
    items.map(({ item }) => [item.written, ...item.qualifiers, item.name, ...item.subscripts]),
    [
      ["G.H.N(2,1)", "G", "H", "N", 2, 1],
      ["N OF H OF G(2,1)", "G", "H", "N", 2, 1],
      ["G(2).H.N(1)", "G", "H", "N", 2, 1],
      ["COUNT(3)", "COUNT", 3],
    ],
  );
});

test("only a quoted AS name keeps its case", () => {
  assert.equal(
    selected('a AS total, b AS "Total"').map(({ alias }) => alias),
    ["TOTAL", "Total"],
  );
});

test("literals", () => {
  const { operands } = where(
    "A IN (‘a’, 'O''H’’', '-- /*', x'c1Ff', B'10000001', 007, -1.50, +.5, 5., *, *-5, *+7)",
  );
  assert.equal(
    operands
      .slice(1)
      .map(
        (one) =>
          one.text ?? one.days ?? (one.bytes ? [...one.bytes] : `${one.unscaled}/${one.scale}`),
      ),
    ["a", "O'H'", "-- /*", [0xc1, 0xff], [0x81], "7/0", "-150/2", "5/1", "5/0", 0, -5, 7],
  );
});

test("data set names", () => {
  const { from } = first("SELECT A FROM NOSORT (a.2009.01 lib(m), DD in dd(in2) 'a/B' DD.X)");
  assert.is(from.promisesOrder, true);
  assert.equal(
    from.names.map(({ name }) => name),
    [
      { kind: "dsname", name: "A.2009.01" },
      { kind: "dsname", name: "LIB", member: "M" },
      { kind: "ddname", name: "IN" },
      { kind: "ddname", name: "IN2" },
      { kind: "path", name: "a/B" },
      { kind: "dsname", name: "DD.X" },
    ],
  );
});

test("joins, with AS and USING in either order", () => {
  const { from: join } = first(
    "SELECT A FROM T USING DEFERRED AS L full outer join from DD RIGHT AS R USING DEFERRED.MAP ON A = B AND C = E",
  );
  assert.equal([join.left.alias.name, join.left.using.kind], ["L", "deferred"]);
  assert.equal(
    [join.type, join.right.using.name.name, join.on.operands.length],
    ["full", "DEFERRED.MAP", 2],
  );
});

test("statements need no semicolons, and clauses come in any order", () => {
  const all = statements(`;SELECT * FROM T LIMIT 3 CREATE A.FORMAT WHERE OK
    SELECT *DUMP FROM U FORMAT OPTIONS TOTALS SELECT A FROM V ORDER DISTINCT BY A;; /* end */`);
  assert.equal(
    all.map(({ select }) => select.kind),
    ["star", "dump", "items"],
  );
  assert.equal([all[0].limit, all[0].create.name.name, all[0].where.name], [3, "A.FORMAT", "OK"]);
  assert.is(all[2].orderBy.distinct, true);
});

test("format options", () => {
  const { options } = first(`SELECT A FROM T FORMAT OPTIONS nostring,DATE=dd.mm.yyyy,FB 80
    DATE = MMpDDpYYYY DATE = YYYY-MM-DD DATE = DD,MM,YYYY DATE = 194001.ast DUPLICATE(A B, SUM(C))`);
  assert.equal(
    options.map(({ value }) =>
      Array.isArray(value) ? value.map(({ written }) => written) : value,
    ),
    [
      "NOSTRING",
      "DD.MM.YYYY",
      80,
      "MM/DD/YYYY",
      "YYYY-MM-DD",
      "DD,MM,YYYY",
      "asterisks",
      ["A", "B", "SUM(C)"],
    ],
  );
});

function sectionsOf(statement) {
  const showPart = (part) => part.text ?? `<${part.written ?? part.kind}>`;
  return statement.template.sections.map(({ kind, lines }) => [
    kind,
    ...lines.map((line) => line.map(showPart).join("")),
  ]);
}

test("a template is text to its <END>, and the query goes on after it", () => {
  const [one, two] = statements(
    "SELECT A FROM T FORMAT /**/ FOLLOWS -- note\n\n <header> \n{*today} it's /* {{x}  \n" +
      "<DETAIL>\n<td>\n\n{ sum(a) } -- <END>\n<BREAK A>\n  <End>\nLIMIT 1 SELECT B FROM U",
  );
  assert.equal(sectionsOf(one), [
    ["header", "<today> it's /* {x}"],
    ["detail", "<td>", "", "<SUM(A)> -- <END>"],
    ["break"],
  ]);
  assert.equal([one.limit, two.from.names[0].name.name], [1, "U"]);
});

test("empty lines count in a template, but not at the end of the file", () => {
  const template = (text) => sectionsOf(first(`SELECT A FROM T FORMAT FOLLOWS\n${text}`));
  assert.equal(template("\n{A}\n\n\n"), [["detail", "", "<A>"]]);
  assert.equal(template("{A}\n\n<END>;"), [["detail", "<A>", ""]]);
});

test.run();
