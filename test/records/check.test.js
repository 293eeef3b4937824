// What the checker says of types, tables and a map's expressions.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { exprText } from "../../compiler/functions/print.ts";
import { relationLines } from "../../compiler/plan/print.ts";
import { applyRules } from "../../compiler/plan/rules/index.ts";
import { assertReports, check, nodesOf, statementOf } from "../language/support.js";
import { Workspace } from "../support/index.js";
import { INVOICES, ORDERS } from "./support.js";

const files = { ...ORDERS, "V.cpy": INVOICES["T.cpy"] };

const QUERIES = [
  ["SELECT SEQ FROM O TYPE «HAED»", "MQ4701", /did you mean HEAD/],
  ["SELECT ID FROM V TYPE «R»", "MQ4701", /mqflc inspect/],
  ["WITH W AS (SELECT SEQ FROM O) SELECT SEQ FROM W TYPE «HEAD»", "MQ4702"],
  ["SELECT «AMOUNT» FROM O", "MQ4002", /HEAD\.AMOUNT, ITEM\.AMOUNT/],
  ["SELECT «HEAD.SEQ» FROM O", "MQ4001"],
  ["SELECT ID FROM V, UNNEST(«Z»)", "MQ4703", /OCCURS/],
  ["SELECT ID FROM V, UNNEST(«PART»)", "MQ4703", /UNNEST\(LINE\)/],
  ["SELECT ID FROM V, UNNEST(«SIZE»)", "MQ4704", /UNNEST\(LINE\) before/],
  ["SELECT ID FROM V, UNNEST(«LINE(1)»)", "MQ4704"],
  ["SELECT ID FROM (SELECT ID FROM V), UNNEST(«ID»)", "MQ4705"],
  ["SELECT ID FROM V, P LEFT JOIN UNNEST(LINE) ON «PART = CODE OR M = 1»", "MQ4706"],
  ["SELECT «OCCURRENCE()», OCCURRENCE(«V») FROM V", "MQ4707 MQ4707"],
  ["SELECT SEQ FROM O FROMKEY «ONE» = 1", "MQ4708"],
  ["SELECT «SIZE» FROM V, UNNEST(LINE)", "MQ4004", /one subscript[^]*UNNEST\(SIZE\)/],
  ["SELECT «PART» FROM V, UNNEST(LINE) A, UNNEST(LINE) B", "MQ4002", /A\.PART, B\.PART/],
  ["SELECT ID FROM V «FULL JOIN» UNNEST(LINE)", "MQ1119", /LEFT JOIN/],
];

for (const [query, codes, wording] of QUERIES) {
  test(query, () => assertReports(check, query, codes, wording, { files }));
}

const chain = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

/** Each is a map that `SELECT X` cannot use, with the code and the text at fault. */
const MAPS = [
  ["SECTION S AT C\nX 0 1 CHAR\nEND", "MQ4709", "C"],
  ["SECTION S AT X\nX 0 1 BINARY\nEND", "MQ4710", "X"],
  ["X = Y + 1\nY = X + 1", "MQ4710", "X + 1"],
  ["X = C + 1", "MQ4606", "C + 1"],
  [`${chain(60, (n) => `X${n || ""} = X${n + 1}`)}\nX60 = N`, "MQ4711", "X51"],
  [`${chain(30, (n) => `X${n || ""} = X${n + 1} - X${n + 1}`)}\nX30 = N`, "MQ4711", "X17 - X17"],
];

for (const [lines, code, text] of MAPS) {
  test(`${code} in a map: ${lines.slice(0, 30)}`, () => {
    const map = { "M.map": `C 0 1 CHAR\nN * 1 BINARY\n${lines}` };
    const found = check("SELECT X FROM M", { files: map }).diagnostics.map(({ code, span }) => [
      code,
      span.file.text.slice(span.start, span.end),
    ]);
    assert.equal(found, [[code, text]]);
  });
}

test("a map's own expressions are no extensions under --strict", () => {
  statementOf("SELECT PART FROM O WHERE SEQ > 1", { files, strict: true });
});

test("with USING, or in a classic join, UNNEST(X) is still a member", () => {
  for (const query of [
    "SELECT ID FROM V, UNNEST(LINE) USING P",
    "SELECT ID FROM V JOIN UNNEST(LINE) USING P ON ID = CODE",
  ]) {
    assert.is(statementOf(query, { files }).relation.right.source.names[0].member, "LINE");
  }
});

test("an UNNEST that is taken for a data set says where it belongs", () => {
  const file = { name: "q.sql", text: "SELECT ID FROM V JOIN UNNEST(LINE) ON M = N" };
  const diagnostics = new Diagnostics();
  analyze(file, { root: new Workspace(files).folder }, diagnostics);
  assert.match(diagnostics.all.at(-1).text, /FROM ORDERS, UNNEST\(LINE\) WHERE/);
});

test("a condition goes on across AND, OR, PARENT, parentheses and CASE", () => {
  const map = `INCLUDE 'order.cpy'
TYPE HEAD WHEN KIND = 'H' OR
  KIND = 'h'
TYPE ITEM WHEN KIND = 'I'
  AND SEQ IN (1,
    2)
  PARENT HEAD
X = CASE SEQ WHEN 1
  THEN NAME
END
OR 7 1 CHAR`;
  const query = "SELECT X, OR FROM M TYPE ITEM";
  const { rules } = nodesOf(statementOf(query, { files: { ...files, "M.map": map } }), "scan")[0];
  assert.is(
    exprText(rules.type.value),
    "CASE WHEN KIND = 'H' OR KIND = 'h' THEN 1 WHEN KIND = 'I' AND SEQ IN (1, 2) THEN 2 ELSE 0 END",
  );
});

test("a record is tested once, before its elements", () => {
  const query = "SELECT ID FROM V, UNNEST(LINE) WHERE PART = 'P1' AND N > 1 AND ID = 'A'";
  const { relation } = applyRules(statementOf(query, { files }).relation).at(-1);
  assert.equal(
    relationLines(relation).map((line) => line.replace(/#\d+| \[.*/g, "")),
    [
      "Filter PART = 'P1' AND N > 1",
      "  Unnest the elements of LINE",
      "    Filter NOT REJECTS(N > 1)",
      "      Prefilter N > 1",
      "        Filter ID = 'A'",
      "          Scan V",
    ],
  );
});

test.run();
