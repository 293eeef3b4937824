import * as assert from "uvu/assert";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { inputsOf } from "../../compiler/ir/walk.ts";
import { parseQuery } from "../../compiler/syntax/parse.ts";
import { Workspace } from "../support/index.js";

export const LAYOUTS = {
  "T.map": `
NAME    0 8 CHAR
VOL     * 4 CHAR
FLAGS   * 1 HEX
SIZE    * 4 BINARY
COST    * 4 PACKED(2)
MADE    * 4 PACKED DATE=YYYYDDD
JULIAN  * 7 ZONED
RATIO   * 8 FLOAT`,
  "U.map": `
RECORD CODEPAGE=cp1047
VOL   0 6 CHAR
SPACE * 3 PACKED
SEEN  * 4 PACKED DATE=CYYDDD`,
  "C.cpy": `
       01 REC.
          05 KIND PIC XX.
             88 VOWEL VALUE 'A' 'E' SPACES.
             88 UNSET VALUE LOW-VALUES.
             88 LETTER VALUE 'A' THRU 'Z'.
          05 QTY PIC 99.
             88 SMALL VALUE ZERO THRU 4, 6.
             88 SPECIAL VALUE 99 HIGH-VALUES.
          05 HOME.
             10 CITY PIC XX.
          05 WORK.
             10 CITY PIC XX.
          05 FILLER PIC X.
          05 ROW OCCURS 2.
             10 N PIC 9 OCCURS 3.
                88 NIL VALUE 0.`,
};

const shared = new Workspace(LAYOUTS);

function collect(text, stage) {
  const diagnostics = new Diagnostics();
  const result = stage({ name: "q.sql", text }, diagnostics);
  return { result, diagnostics: diagnostics.all.filter(({ severity }) => severity !== "note") };
}

export function parse(text) {
  return collect(text, parseQuery);
}

/** Parses and checks a query on the layouts above and any other `files`. */
export function check(text, { files, ...options } = {}) {
  const root = (files ? new Workspace({ ...LAYOUTS, ...files }) : shared).folder;
  return collect(text, (file, diagnostics) => analyze(file, { root, ...options }, diagnostics));
}

/** The last statement of a query, which must draw no diagnostic. */
export function statementOf(text, options) {
  const { result, diagnostics } = check(text, options);
  assert.equal(diagnostics.map(summarize), []);
  return result.statements.at(-1);
}

function summarize({ code, text }) {
  return `${code} ${text}`;
}

/** Asserts that each stretch marked «so» draws the diagnostic of its code, and nothing else does. */
export function assertReports(stage, marked, codes, wording, options) {
  const places = [...marked.matchAll(/«([^»]*)»/g)].map(({ index, 1: text }, count) => ({
    code: codes.split(" ")[count],
    start: index - 2 * count,
    text,
  }));
  const { diagnostics } = stage(marked.replace(/[«»]/g, ""), options);
  const found = diagnostics.map(({ code, span }) => ({
    code,
    start: span.start,
    text: span.file.text.slice(span.start, span.end),
  }));
  assert.equal(
    found.toSorted((a, b) => a.start - b.start),
    places,
  );
  if (wording) assert.match(`${diagnostics[0].text}\n${diagnostics[0].hint}`, wording);
  return diagnostics;
}

const hex = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase();

/** The nodes of a statement's relation that are of one kind, from the top down. */
export function nodesOf({ relation }, kind) {
  const all = (node) => [node, ...inputsOf(node).flatMap(all)];
  return all(relation).filter((node) => node.kind === kind);
}

/** The condition of the last statement's first filter on records. */
export function whereOf(text, options) {
  return nodesOf(statementOf(text, options), "filter").at(-1).condition;
}

/** A checked expression on one line, with text in hex. */
export function show(expr) {
  if (expr.kind === "column") return expr.name;
  if (expr.kind === "call") return `${expr.function}(${expr.args.map(show).join(" ")})`;
  const { value, type } = expr;
  return typeof value === "bigint" ? `${value}${type.scale ? `e-${type.scale}` : ""}` : hex(value);
}
