// The last pipeline of a statement, and the runtime's `Statement` around it.

import type { DatasetName } from "../../../runtime/core/dataset-name.ts";
import { isGzipName } from "../../../runtime/job/target/file-target.ts";
import { RUN, SETTINGS, withBindings } from "../../js/bindings.ts";
import { call, type Code, construct, data, imported, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { Scope } from "../../js/scope.ts";
import { isWhole, type Plan } from "../../plan/physical.ts";
import { forEachRow } from "../expressions/loop.ts";
import { newRow } from "../expressions/new-row.ts";
import type { Row } from "../expressions/row.ts";
import { declareCounted, declareEntryWriter, openCountedRow } from "../operators/limit.ts";
import type { Pipelines } from "../operators/pipelines.ts";
import type { Form } from "./form.ts";
import { formOf, terminalFilter } from "./index.ts";
import { objectOf } from "./objects.ts";

/** Generates all of a plan, and gives the runtime's `Statement` for it. */
export function generateOutput(plan: Plan, pipelines: Pipelines, module: Module): Code {
  const { columns, output, target } = plan.statement;
  const scope = new Scope(module.scope);
  const form = formOf({ columns, module, scope }, plan.statement);
  const { rows, payload, limit } = lastPipeline(plan, pipelines);
  const writeRow = (row: Row): void => {
    row.add(form.row(isWhole(plan.reads) ? [] : columns.map(({ value }) => row.value(value)), row));
  };

  let write: Code;
  let inOrder: Code | undefined;
  if (form.sequential) {
    const entries = declareEntryWriter(rows, payload, limit, module);
    const row = newRow(module, entries.makeLoop, scope);
    writeRow(row);
    write = entries.write;
    inOrder = call("eachBatch", js`(rows, out) => {\n${forEachRow(row)}\n}`);
  } else {
    const row = openCountedRow(rows, limit, module);
    writeRow(row);
    write = declareCounted(row, limit, "Writes each row of the result.");
  }
  const pipeline = call("outputPipeline", rows.declare(), write, limit);
  const { source } = pipelines.scans[0].scan;
  const isFramed = plan.reads === "framed" && source.attributes.recfm !== "FB";
  const format = isFramed ? call("framedFormat", pipelines.scans[0].spec()) : form.format;
  const clean = terminalFilter(output);
  return data({
    rows: pipeline,
    format: declareFormat({ ...form, format }, module, inOrder),
    target: target && targetOf(target, module),
    filterWrite: clean && call("onTerminal", imported(clean)),
  });
}

/** Generates all of a plan, and gives the runtime's `ObjectStatement` for a library's `rows()`. */
export function generateObjects(plan: Plan, pipelines: Pipelines, module: Module): Code {
  const { columns } = plan.statement;
  const { rows, payload, limit } = lastPipeline(plan, pipelines);
  const { write, makeLoop } = declareEntryWriter(rows, payload, limit, module);
  const pipeline = call("outputPipeline", rows.declare(), write, limit);
  const row = newRow(module, makeLoop);
  const objects = row.scope.name("objects");
  const values = columns.map(({ value }) => row.value(value));
  row.add(js`${objects}.push(${objectOf(columns, values, module)});`);
  const toObjects = module.function("to objects", {
    doc: "The rows as the library gives them.",
    parameters: [row.loop.batch],
    body: js`const ${objects} = [];\n${forEachRow(row)}\nreturn ${objects};`,
  });
  return data({ rows: pipeline, toObjects });
}

function lastPipeline(plan: Plan, pipelines: Pipelines) {
  const index = plan.pipelines.length - 1;
  const { sink } = plan.pipelines[index];
  const limit = sink.kind === "output" ? sink.limit : undefined;
  return { rows: pipelines.rowsOf(index), payload: pipelines.payloadOf(index), limit };
}

/** A tiny job can compress only if its query asks for that by the target's name. */
function targetOf(name: DatasetName, module: Module): Code {
  const canCompress = !module.isTiny || isGzipName(name.name);
  return construct("FileTarget", data(name), canCompress ? imported("gzipped") : undefined);
}

/** Declares the function that starts a statement's `Format`. */
function declareFormat(form: Form, module: Module, rows?: Code): Code {
  const method = (body?: Code) => (!body || body.isEmpty ? undefined : js`(out) => {\n${body}\n}`);
  const format =
    form.format ?? data({ header: method(form.header), rows, footer: method(form.footer) });
  const body = withBindings([[SETTINGS]], RUN, js`${[form.state, js`return ${format};`]}`);
  return module.function("start output", {
    doc: "The part of the output that sees the rows in order.",
    parameters: body.uses(RUN) ? [{ name: RUN, type: "Run" }] : [],
    returns: "Format",
    body,
  });
}
