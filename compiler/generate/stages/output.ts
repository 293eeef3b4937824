import type { Statement } from "../../ir/program.ts";
import { call, data, js, mentions, type Code } from "../code.ts";
import { EntryLayout } from "../entry-layout.ts";
import type { Form, Row as OutputRow } from "../formats/form.ts";
import { LoopRow, OUT, type LoopMaker } from "../loop.ts";
import type { Module } from "../module.ts";
import { Scope } from "../scope.ts";
import { carry, wholeRecordOf } from "./carried.ts";
import { openRow, type Needs, type Rows } from "./rows.ts";

/** Declares the last loop, which writes each row's bytes in its output form. */
export function emitFormatted(
  rows: Rows,
  form: Form,
  needs: Needs,
  statement: Statement,
  module: Module,
): Code {
  const row = openLastRow(rows, statement, module);
  row.add(form.row(outputRow(needs, row), row.scope));
  return declareEmitter(rows, row, statement, `Writes each row of the result.`);
}

/** Declares a last loop that writes entries, for code that must see them all in order. */
export function emitEntries(
  rows: Rows,
  needs: Needs,
  statement: Statement,
  module: Module,
): { emitter: Code; makeLoop: LoopMaker } {
  const row = openLastRow(rows, statement, module);
  const { size, write, makeLoop } = carry(needs, new EntryLayout(), row);
  row.add(
    js`const entry = out.reserve(${size});`,
    js`const entries = out.view;`,
    js`entries.setInt32(entry, ${size}, true);`,
    write,
    js`out.end = entry + (${size});`,
  );
  const doc = "Passes on each row of the result, to be taken in order on one thread.";
  return { emitter: declareEmitter(rows, row, statement, doc), makeLoop };
}

/** The `rows` of a sequential form's `Format`, as a function inside its state's scope. */
export function sequentialRows(
  makeLoop: LoopMaker,
  form: Form,
  needs: Needs,
  scope: Scope,
  module: Module,
): Code {
  const row = new LoopRow(module, makeLoop, new Scope(scope));
  row.add(form.row(outputRow(needs, row), row.scope));
  return call("eachBatch", js`(rows, out) => {\n${row.forEach()}\n}`);
}

/** Declares the function that starts a statement's `Format`. */
export function declareFormat(form: Form, module: Module, rows?: Code): Code {
  const step = (body?: Code): Code | undefined =>
    body?.text ? js`(out) => {\n${body}\n}` : undefined;
  const format =
    form.format ?? data({ header: step(form.header), rows, footer: step(form.footer) });
  const statements = js`${[form.state, js`return ${format};`]}`;
  const settings = mentions(statements, js`settings`) ? js`const { settings } = run;` : undefined;
  const body = js`${[settings, statements]}`;
  return module.function("start output", {
    doc: "The part of the output that sees the rows in order.",
    parameters: mentions(body, js`run`) ? [{ name: js`run`, type: "Run" }] : [],
    returns: "Format",
    body,
  });
}

function outputRow({ reads, operands }: Needs, row: LoopRow): OutputRow {
  return reads === "record" || reads === "framed"
    ? { columns: [], record: wholeRecordOf(row, reads) }
    : { columns: operands.map((operand) => row.value(operand)) };
}

function openLastRow(rows: Rows, { limit }: Statement, module: Module): LoopRow {
  if (limit !== 0) return openRow(rows, module);
  const row = new LoopRow(module, rows.makeLoop);
  row.add(js`if (out.rows === 0) return;`);
  return row;
}

function declareEmitter(rows: Rows, row: LoopRow, { limit }: Statement, doc: string): Code {
  row.add(limit === undefined ? js`out.rows++;` : js`if (++out.rows === ${limit}) return;`);
  const write = row.declare({ name: "write rows", doc, into: OUT });
  return call("emit", rows.declare(), write, limit);
}
