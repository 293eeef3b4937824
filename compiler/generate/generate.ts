import { spell, type DatasetName } from "../../runtime/input/dataset-name.ts";
import type { Statement } from "../ir/program.ts";
import type { Plan, StatementPlan } from "../plan/plan.ts";
import { call, data, imported, js, type Code } from "./code.ts";
import { formOf, onTerminal } from "./formats/index.ts";
import { objectOf } from "./formats/objects.ts";
import { LoopRow } from "./loop.ts";
import { Module, type Declaration } from "./module.ts";
import { Scope } from "./scope.ts";
import { groupRows } from "./stages/group.ts";
import { joinRows } from "./stages/join.ts";
import { declareFormat, emitEntries, emitFormatted, sequentialRows } from "./stages/output.ts";
import type { Needs, Rows } from "./stages/rows.ts";
import { ScanRows } from "./stages/scan.ts";
import { sortRows } from "./stages/sort.ts";

/** In characters. Each byte of bytecode comes from more than one. */
const LONG_FUNCTION = 6000;

/** The query's own code: a loop for each stage of each statement, and last the constant `job`. */
export function generate(plan: Plan, { library }: { library: boolean }): readonly Declaration[] {
  const module = new Module();
  const { text, statements } = plan.program;
  const last = plan.statements[plan.statements.length - 1];
  const job = data({
    query: text,
    needs: neededDatasets(statements),
    statements: plan.statements.map((each) => generateStatement(each, module)),
    objects: library ? generateObjects(last, module) : undefined,
    setUpProcess: module.declarations.some(isLongFunction) ? imported("limitV8") : undefined,
  });
  return module.finish(job);
}

function isLongFunction(declaration: Declaration): boolean {
  return declaration.kind === "function" && declaration.body.text.length > LONG_FUNCTION;
}

/** Each stage's loop does all that it can without waiting for more rows. */
function resultRows(source: Rows, plan: StatementPlan, needs: Needs, module: Module): Rows {
  const { statement, having } = plan;
  const { grouping, ordering } = statement;
  const rows = grouping ? groupRows(source, grouping, having, needs, module) : source;
  const needsSort = ordering || (grouping && grouping.keys.length > 0);
  return needsSort ? sortRows(rows, statement, needs, module) : rows;
}

function sourceRows(plan: StatementPlan, module: Module): Rows {
  return plan.join ? joinRows(plan, plan.join, module) : new ScanRows(plan, 0, module);
}

function generateStatement(plan: StatementPlan, module: Module): Code {
  const { statement } = plan;
  const { target, columns } = statement;
  const scope = new Scope(module.scope);
  const form = formOf({ statement, module, scope });
  const readsColumns = form.reads === "columns" || form.reads === "stored";
  const needs = { reads: form.reads, operands: readsColumns ? columns.map((c) => c.operand) : [] };
  const source = sourceRows(plan, module);
  const rows = resultRows(source, plan, needs, module);
  const destination = {
    target,
    fileOf: target && imported("createdFile"),
    onTerminal: onTerminal(statement.output),
  };
  if (form.sequential) {
    const { emitter, makeLoop } = emitEntries(rows, needs, statement, module);
    const inOrder = sequentialRows(makeLoop, form, needs, scope, module);
    return data({ rows: emitter, format: declareFormat(form, module, inOrder), ...destination });
  }
  const emitter = emitFormatted(rows, form, needs, statement, module);
  const isFramed = form.reads === "framed" && statement.from.attributes.recfm !== "FB";
  const format =
    isFramed && source instanceof ScanRows ? call("framedFormat", source.spec()) : form.format;
  return data({
    rows: emitter,
    format: declareFormat({ ...form, format }, module),
    ...destination,
  });
}

/** The statement again, for a library's `rows()`. */
function generateObjects(plan: StatementPlan, module: Module): Code {
  const { statement } = plan;
  const needs: Needs = { reads: "columns", operands: statement.columns.map((c) => c.operand) };
  const rows = resultRows(sourceRows(plan, module), plan, needs, module);
  const { emitter, makeLoop } = emitEntries(rows, needs, statement, module);
  const row = new LoopRow(module, makeLoop);
  const objects = row.scope.name("objects");
  const values = needs.operands.map((operand) => row.value(operand));
  row.add(js`${objects}.push(${objectOf(statement, values, module)});`);
  const toObjects = module.function("to objects", {
    doc: "The rows as the library gives them.",
    parameters: [row.loop.batch],
    body: js`const ${objects} = [];\n${row.forEach()}\nreturn ${objects};`,
  });
  return data({ rows: emitter, toObjects });
}

function neededDatasets(statements: readonly Statement[]): DatasetName[] {
  const needed = new Map<string, DatasetName>();
  const created = new Set<string>();
  for (const { from, join, target } of statements) {
    for (const name of [...from.names, ...(join?.source.names ?? [])]) {
      if (!created.has(spell(name))) needed.set(spell(name), name);
    }
    if (target) created.add(spell(target));
  }
  return [...needed.values()];
}
