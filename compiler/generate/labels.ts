import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { Recfm } from "../../runtime/core/reader.ts";
import type { Program } from "../ir/program.ts";
import type { Scan } from "../ir/relation.ts";
import { hasVariableRecords, type Source } from "../ir/source.ts";
import { belowFilters, scansIn } from "../ir/walk.ts";

/**
 * A statement in the runtime has one of these labels if only some jobs need it. The linker leaves it
 * out of the others, with all that only it uses. An `IF_` statement must do nothing in those jobs.
 */
const NEEDED = {
  NOT_TINY: (_, isTiny) => !isTiny,
  IF_BUDGET: (program, isTiny) => !isTiny || hasOperators(program),
  IF_OPERATORS: (program) => hasOperators(program),
  IF_SEEK: (program) => scansOf(program).some(({ fromKey }) => fromKey !== undefined),
  IF_TEXT: (program) => framingsOf(program).includes("TEXT"),
  IF_VARIABLE: (program) => sourcesOf(program).some(hasVariableRecords),
  IF_CSV: ({ statements }) => statements.some(({ output }) => output.kind === "csv"),
  IF_PARAMETERS: ({ parameters }) => parameters.length > 0,
  IF_PATTERNS: (program) => sourcesOf(program).some(({ attributes }) => attributes.hasPattern),
  IF_MEMBER: (program) => namesOf(program).some(({ member }) => member !== undefined),
} satisfies Record<string, (program: Program, isTiny: boolean) => boolean>;

export type RuntimeLabel = keyof typeof NEEDED;

export const LABELS = Object.keys(NEEDED) as RuntimeLabel[];

export function omittedLabels(program: Program, isTiny: boolean): RuntimeLabel[] {
  return LABELS.filter((label) => !NEEDED[label](program, isTiny));
}

/** Whether the job needs operator support: for more than a filtered scan, or for Parquet. */
function hasOperators({ statements }: Program): boolean {
  return statements.some(
    ({ relation, output }) => belowFilters(relation).kind !== "scan" || output.kind === "parquet",
  );
}

function scansOf({ statements }: Program): Scan[] {
  return statements.flatMap(({ relation }) => scansIn(relation));
}

function sourcesOf(program: Program): Source[] {
  return scansOf(program).map(({ source }) => source);
}

function framingsOf(program: Program): Recfm[] {
  return sourcesOf(program).map(({ attributes }) => attributes.recfm);
}

function namesOf(program: Program): DatasetName[] {
  const targets = program.statements.flatMap(({ target }) => target ?? []);
  return [...sourcesOf(program).flatMap(({ names }) => names), ...targets];
}
