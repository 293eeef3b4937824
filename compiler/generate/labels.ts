import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { Recfm } from "../../runtime/core/reader.ts";
import type { Program } from "../ir/program.ts";
import type { Relation, Scan } from "../ir/relation.ts";
import { hasOuterMargins, hasVariableRecords, type Source } from "../ir/source.ts";
import { isOfRecords, nodesIn, scansIn } from "../ir/walk.ts";
import type { RuntimeName } from "../js/code.ts";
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
  IF_STREAM: (program) => framingsOf(program).includes("STREAM"),
  IF_MARGINS: (program) => sourcesOf(program).some(hasOuterMargins),
  IF_VARIABLE: (program) => sourcesOf(program).some(hasVariableRecords),
  IF_CSV: ({ statements }) => statements.some(({ output }) => output.kind === "csv"),
  IF_NESTED: ({ statements }) => statements.some(({ output }) => output.kind === "nested"),
  IF_COMPUTED: ({ statements }, _, uses) =>
    uses.has("Text") ||
    uses.has("ExpressionSite") ||
    statements.some(({ relation }) => hasOtherJoins(relation)),
  IF_RULES: (program, _, uses) =>
    sourcesOf(program).some(({ layout }) => layout.rules) || uses.has("Cursor"),
  IF_PARAMETERS: ({ parameters }) => parameters.length > 0,
  IF_PATTERNS: (program) => sourcesOf(program).some(({ attributes }) => attributes.hasPattern),
  IF_MEMBER: (program) => namesOf(program).some(({ member }) => member !== undefined),
} satisfies Record<
  string,
  (program: Program, isTiny: boolean, uses: ReadonlySet<RuntimeName>) => boolean
>;

export type RuntimeLabel = keyof typeof NEEDED;

export const LABELS = Object.keys(NEEDED) as RuntimeLabel[];

/** `uses` has the parts of the runtime that the job's own code names. */
export function omittedLabels(
  program: Program,
  isTiny: boolean,
  uses: ReadonlySet<RuntimeName>,
): RuntimeLabel[] {
  return LABELS.filter((label) => !NEEDED[label](program, isTiny, uses));
}

/** Whether the job needs operator support: for more than a filtered scan, Parquet or nesting. */
function hasOperators({ statements }: Program): boolean {
  return statements.some(
    ({ relation, output }) =>
      !isOfRecords(relation) ||
      scansIn(relation).length > 1 ||
      output.kind === "parquet" ||
      output.kind === "nested",
  );
}

/** Whether it reads several sources in any other way than by one classic join. */
function hasOtherJoins(relation: Relation): boolean {
  const isClassic = nodesIn(relation).some((node) => node.kind === "join" && isClassicJoin(node));
  const scans = scansIn(relation);
  const isPlain = isClassic && scans.every(({ rules }) => !rules);
  return scans.length > (isPlain ? 2 : 1);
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
