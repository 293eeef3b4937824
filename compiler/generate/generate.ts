import { type DatasetName, spell } from "../../runtime/core/dataset-name.ts";
import type { Program, Statement } from "../ir/program.ts";
import { scansIn } from "../ir/walk.ts";
import { all, call, type Code, data, imported, js, not, type RuntimeName } from "../js/code.ts";
import {
  type Declaration,
  type FunctionDeclaration,
  Module,
  type Parameter,
} from "../js/module.ts";
import { planStatement } from "../plan/plan.ts";
import { nestFor } from "./formats/nested/nest.ts";
import { generateObjects, generateOutput } from "./formats/output.ts";
import { omittedLabels, type RuntimeLabel } from "./labels.ts";
import { Pipelines } from "./operators/pipelines.ts";
import { parameterSpecs } from "./parameters.ts";
import { sparkPlan } from "./spark-plan.ts";

/** A function of more characters than this may have enough bytecode to need `limitV8`. */
const LONG_FUNCTION = 6000;

export interface GenerateOptions {
  /** What the file is: a command, a library that is also a command, or a program for Spark to run. */
  readonly kind: "command" | "library" | "spark";
  readonly isTiny?: boolean;
}

/** The query's own part of a job. */
export interface GeneratedJob {
  readonly declarations: readonly Declaration[];
  /** The statement that follows them, and starts the job. */
  readonly start: Code;
  /** The labels of the runtime's statements that this job does not need. */
  readonly omitted: readonly RuntimeLabel[];
}

/** Makes a loop for each pipeline of each statement, and the constant `job` that holds them all. */
export function generate(program: Program, { kind, isTiny }: GenerateOptions): GeneratedJob {
  const module = new Module({ isTiny });
  const { text, statements } = program;
  const generated = statements.map((statement) => {
    const plan = planStatement(statement);
    const pipelines = new Pipelines(plan, module, nestFor(statement.output, module));
    return { statement: generateOutput(plan, pipelines, module), plan: sparkPlan(plan, pipelines) };
  });
  const objects =
    kind === "library" ? planStatement(statements[statements.length - 1], "columns") : undefined;
  // Spark starts a process for each task, and so needs no threads and no progress line.
  const isSerial = isTiny || kind === "spark";
  const value = data({
    query: text,
    needs: neededDatasets(statements),
    parameters: parameterSpecs(program, module),
    statements: generated.map(({ statement }) => statement),
    objects: objects && generateObjects(objects, new Pipelines(objects, module), module),
    plans: kind === "spark" ? generated.map(({ plan }) => plan) : undefined,
    Executor: imported(isSerial ? "SerialExecutor" : "ParallelExecutor"),
    Progress: isSerial ? undefined : imported("Progress"),
    setUpProcess: module.declarations.some(isLongFunction) ? imported("limitV8") : undefined,
  });
  const job = {
    kind: "constant",
    name: JOB,
    value,
    type: kind === "spark" ? "SparkJob" : "CompiledJob",
  } as const;
  const exports = kind === "library" ? LIBRARY_EXPORTS : [];
  const uses = module.declarations.flatMap((one) => [
    ...(one.kind === "constant" ? one.value : one.body).imports,
  ]);
  const omitted = omittedLabels(program, module.isTiny, new Set(uses));
  const declarations = [...module.declarations, job, ...exports];
  return { declarations, start: startOf(kind, isSerial), omitted };
}

const JOB = js`job`;
const URL = js`import.meta.url`;
const OPTIONS: Parameter = { name: js`options`, type: "RunOptions", isOptional: true };

const LIBRARY_EXPORTS: readonly FunctionDeclaration[] = [
  exported(js`run`, "runLibrary", "Runs every statement, as the command does."),
  exported(
    js`rows`,
    "libraryRows",
    "Gives the rows of the last statement, instead of writing them.",
  ),
];

function exported(name: Code, runs: RuntimeName, doc: string): FunctionDeclaration {
  const body = js`return ${call(runs, JOB, URL, OPTIONS.name)};`;
  return { kind: "function", name, doc, parameters: [OPTIONS], body, isExported: true };
}

/** Each worker thread loads the whole file again, so the file must first ask whether it is in one. */
function startOf(kind: GenerateOptions["kind"], isSerial: boolean): Code {
  if (kind === "spark") return js`${call("runSparkStep", JOB)};`;
  const conditions = [
    ...(isSerial ? [] : [not(call("serveAsWorker"))]),
    ...(kind === "library" ? [call("isEntryPoint", URL)] : []),
  ];
  const run = js`${call("runCommand", JOB)};`;
  return conditions.length > 0 ? js`if (${all(conditions)}) ${run}` : run;
}

function isLongFunction(declaration: Declaration): boolean {
  return declaration.kind === "function" && declaration.body.text.length > LONG_FUNCTION;
}

function neededDatasets(statements: readonly Statement[]): DatasetName[] {
  const needed = new Map<string, DatasetName>();
  const created = new Set<string>();
  for (const { relation, target } of statements) {
    for (const name of scansIn(relation).flatMap(({ source }) => source.names)) {
      if (!created.has(spell(name))) needed.set(spell(name), name);
    }
    if (target) created.add(spell(target));
  }
  return [...needed.values()];
}
