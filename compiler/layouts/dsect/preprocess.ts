import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import { layoutName } from "../find-layout.ts";
import { attempt } from "../parsing/failure.ts";
import type { Library } from "../parsing/library.ts";
import { linesOf } from "../parsing/lines.ts";
import { isListing, listedLines } from "./listing.ts";
import { Operands } from "./operands.ts";
import { type Statement, statementsOf } from "./statements.ts";

export const CONTROL_SECTION = /^(CSECT|RSECT|START)$/;
/** Assembler instructions that do not affect a record's layout. */
export const IGNORED_OPERATIONS =
  /^(SPACE|C?EJECT|TITLE|PRINT|PUSH|POP|USING|DROP|END|[AR]MODE|MEND|LTORG|ENTRY|[EW]XTRN|ACONTROL)$/;
const DECLARING = /^(DSECT|DS|DC|EQU|ORG|CNOP|CCW[01]?|COPY|MACRO)$/;
/** The operations read from a listing. Others are already expanded, or show in these locations. */
const LISTED = /^(DSECT|CSECT|RSECT|START|DS|DC|EQU|ORG|CCW[01]?)$/;

/** Returns the statements that describe records, with COPY members expanded. */
export function recordStatements(file: SourceFile, library: Library): Statement[] {
  if (isListing(file.text))
    return withoutControlSections(listedDeclarations(statementsOf(file, listedLines(file))));
  const statements: Statement[] = [];
  expandCopies(file, library, statements);
  return withoutControlSections(statements);
}

function expandCopies(file: SourceFile, library: Library, out: Statement[]): void {
  let isPrototype = false;
  for (const statement of withoutTextAfterMend(statementsOf(file, linesOf(file)))) {
    const { operation, operands, operandSpan } = statement;
    if (operation === "COPY") {
      attempt(library.diagnostics, () => {
        const name = new Operands(operands, operandSpan).expect("name", "the name of a member");
        library.include([layoutName(name)], operandSpan, (member) =>
          expandCopies(member, library, out),
        );
      });
    } else if (!isPrototype && operation !== "MACRO") {
      // MACRO and its prototype can be dropped, as long as the body has no conditional assembly.
      out.push(statement);
    }
    isPrototype = operation === "MACRO";
  }
}

/** A macro library member ends at its MEND. What follows is kept only if it is all declarations. */
function withoutTextAfterMend(statements: Statement[]): Statement[] {
  const depths = macroDepths(statements);
  const end =
    statements.findIndex(({ operation }, at) => operation === "MEND" && depths[at] === 0) + 1;
  const hasFields = statements.slice(0, end).some(({ operation }) => /^D[SC]$/.test(operation));
  const isUnderstood = ({ operation }: Statement, at: number) =>
    at < end ||
    statements[at - 1].operation === "MACRO" ||
    DECLARING.test(operation) ||
    IGNORED_OPERATIONS.test(operation);
  const isProgram = statements.some(({ operation }) => CONTROL_SECTION.test(operation));
  return !hasFields || isProgram || statements.every(isUnderstood)
    ? statements
    : statements.slice(0, end);
}

/** Counts the macro definitions that are open after each statement. */
function macroDepths(statements: readonly Statement[]): number[] {
  let depth = 0;
  return statements.map(({ operation }) => {
    return (depth = Math.max(
      0,
      depth + Number(operation === "MACRO") - Number(operation === "MEND"),
    ));
  });
}

/**
 * Returns a listing's declarations, including generated ones, without macro definitions or calls.
 */
function listedDeclarations(statements: readonly Statement[]): Statement[] {
  const end = statements.findIndex(({ operation }) => operation === "END");
  const depths = macroDepths(statements);
  // A statement with a variable symbol is listed a second time with the value substituted.
  return statements
    .slice(0, end < 0 ? undefined : end)
    .filter((one, at) => depths[at] === 0 && LISTED.test(one.operation) && !variableSymbolIn(one));
}

/**
 * Drops the control sections of a program that has DSECTs. Their EQUs stay, as DSECTs may use them.
 */
function withoutControlSections(statements: Statement[]): Statement[] {
  if (!statements.some(({ operation }) => operation === "DSECT")) return statements;
  let isCode = false;
  return statements.flatMap((statement) => {
    const { operation } = statement;
    isCode = CONTROL_SECTION.test(operation) || (isCode && operation !== "DSECT");
    if (!isCode) return statement;
    return operation === "EQU" && !variableSymbolIn(statement)
      ? { ...statement, isInControlSection: true }
      : [];
  });
}

export function variableSymbolIn({ label, operation, operands }: Statement): string | undefined {
  return /&[\w@#$]+/.exec(`${label} ${operation} ${operands}`.replaceAll("&&", ""))?.[0];
}
