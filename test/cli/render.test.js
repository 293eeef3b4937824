import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { located } from "../../compiler/diagnostics/locate.ts";
import { render } from "../../compiler/diagnostics/render.ts";

const MESSAGE = { code: "MQ0001", severity: "error", text: "wrong" };

function spanOf(text, word, name = "q.sql") {
  const start = text.indexOf(word);
  return { file: { name, text }, start, end: start + word.length };
}

const shown = (span, message = MESSAGE) => render([{ ...message, span, related: [] }]).split("\n");

test("a diagnostic has its place, line, caret, code, hint and related places", () => {
  const diagnostics = new Diagnostics();
  diagnostics.report({ ...MESSAGE, hint: "fix it" }, spanOf("SELECT\nWHERE AMT = 1", "AMT"), {
    span: spanOf("AMT 0 4 CHAR", "AMT", "t.map"),
    text: "declared here",
  });
  assert.equal(render(diagnostics.all).split("\n"), [
    "q.sql:2:7: error MQ0001: wrong",
    "    2 | WHERE AMT = 1",
    "      |       ^^^",
    "  hint: fix it",
    "t.map:1:1: note: declared here",
    "    1 | AMT 0 4 CHAR",
    "      | ^^^",
    "",
  ]);
  assert.equal(located(diagnostics.all[0]), {
    severity: "error",
    code: "MQ0001",
    message: "wrong",
    hint: "fix it",
    ...{ file: "q.sql", line: 2, column: 7, endLine: 2, endColumn: 10 },
    related: [
      { message: "declared here", file: "t.map", line: 1, column: 1, endLine: 1, endColumn: 4 },
    ],
  });
});

test("a long line is clipped around the caret", () => {
  const [head, source, caret] = shown(spanOf(`${"a".repeat(5000)}HERE${"z".repeat(5000)}`, "HERE"));
  assert.match(head, "q.sql:1:5001:");
  assert.is(source, `    1 | ...${"a".repeat(40)}HERE${"z".repeat(56)}...`);
  assert.is(caret.indexOf("^^^^"), source.indexOf("HERE"));
});

test("the caret allows for tabs and wide characters, and stands alone at the end", () => {
  assert.is(shown(spanOf("\t漢 X", "X"))[2], `      | ${" ".repeat(7)}^`);
  const end = { file: { name: "q.sql", text: "AB" }, start: 2, end: 2 };
  assert.is(shown(end)[2], "      |   ^");
});

test("control characters never reach the terminal", () => {
  const evil = "\x1b[2J\x9b\r\u202e";
  const text = shown(spanOf(`${evil} X`, "X", evil), { ...MESSAGE, text: evil, hint: evil });
  assert.not.match(text.join(""), /[\p{Cc}\u202e]/u);
});

test("a flood is cut short, and its errors are the ones shown", () => {
  const span = spanOf("A", "A");
  const warnings = Array.from({ length: 20_000 }, () => ({ ...MESSAGE, severity: "warning" }));
  const text = render([...warnings, MESSAGE].map((one) => ({ ...one, span, related: [] })));
  assert.is(text.match(/MQ0001/g).length, 50);
  assert.match(text, /error MQ0001[^]*and 19951 more/);
});

test.run();
