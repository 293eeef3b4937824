import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { Recfm } from "../../runtime/core/reader.ts";
import { isFallibleComputation } from "../functions/conditions.ts";
import type { Program } from "../ir/program.ts";
import type { Relation, Scan } from "../ir/relation.ts";
import { hasVariableRecords, type Source } from "../ir/source.ts";
import { belowFilters, exprsOf, nodesIn, partsOf, scansIn } from "../ir/walk.ts";
import { isClassicJoin } from "../plan/joins.ts";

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
  IF_COMPUTED: ({ statements }) => statements.some(({ relation }) => goesBeyondFields(relation)),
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
    ({ relation, output }) =>
      belowFilters(relation).kind !== "scan" ||
      scansIn(relation).length > 1 ||
      output.kind === "parquet",
  );
}

/** Whether an invalid value can be anything but a field of one source or of one join's two. */
function goesBeyondFields(relation: Relation): boolean {
  const nodes = nodesIn(relation);
  const isClassic = (node: Relation) =>
    node.kind === "join" ? isClassicJoin(node) : !["project", "union", "with"].includes(node.kind);
  const isNested = (node: Relation) =>
    node.kind !== "scan" &&
    node.kind !== "filter" &&
    exprsOf(node).length === 0 &&
    node !== relation;
  return (
    !nodes.every(isClassic) ||
    nodes.some(isNested) ||
    partsOf(nodes.flatMap(exprsOf)).some(
      (part) => part.kind === "subquery" || isFallibleComputation(part),
    )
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
