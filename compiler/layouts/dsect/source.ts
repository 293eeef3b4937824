import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import { attempt } from "../cursor.ts";
import { layoutName } from "../find-layout.ts";
import type { Library } from "../library.ts";
import { linesOf } from "../lines.ts";
import { isListing, listedLines } from "./listing.ts";
import { Operands } from "./operands.ts";
import { type Statement, statementsOf } from "./statements.ts";

export const CONTROL_SECTION = /^(CSECT|RSECT|START)$/;
export const IDLE =
  /^(SPACE|C?EJECT|TITLE|PRINT|PUSH|POP|USING|DROP|END|[AR]MODE|MEND|LTORG|ENTRY|[EW]XTRN|ACONTROL)$/;
const DECLARING = /^(DSECT|DS|DC|EQU|ORG|CNOP|CCW[01]?|COPY|MACRO)$/;
/** All else in a listing has been expanded, or shows in the locations of these. */
const LISTED = /^(DSECT|CSECT|RSECT|START|DS|DC|EQU|ORG|CCW[01]?)$/;

/** The statements that describe records, with the members that they copy. */
export function recordStatements(file: SourceFile, library: Library): Statement[] {
  if (isListing(file.text)) return withoutCode(expanded(statementsOf(file, listedLines(file))));
  const statements: Statement[] = [];
  gather(file, library, statements);
  return withoutCode(statements);
}

function gather(file: SourceFile, library: Library, out: Statement[]): void {
  let isPrototype = false;
  for (const statement of withoutTrailer(statementsOf(file, linesOf(file)))) {
    const { operation, operands, operandSpan } = statement;
    if (operation === "COPY") {
      attempt(library.diagnostics, () => {
        const name = new Operands(operands, operandSpan).expect("name", "the name of a member");
        library.include([layoutName(name)], operandSpan, (member) => gather(member, library, out));
      });
    } else if (!isPrototype && operation !== "MACRO") {
      // MACRO and its prototype are only a wrapper, as long as the body has no logic.
      out.push(statement);
    }
    isPrototype = operation === "MACRO";
  }
}

/** A library's member ends at its MEND. What follows is kept only if it is all more declarations. */
function withoutTrailer(statements: Statement[]): Statement[] {
  const depths = macroDepths(statements);
  const end =
    statements.findIndex(({ operation }, at) => operation === "MEND" && depths[at] === 0) + 1;
  const hasFields = statements.slice(0, end).some(({ operation }) => /^D[SC]$/.test(operation));
  const isUnderstood = ({ operation }: Statement, at: number) =>
    at < end ||
    statements[at - 1].operation === "MACRO" ||
    DECLARING.test(operation) ||
    IDLE.test(operation);
  const isProgram = statements.some(({ operation }) => CONTROL_SECTION.test(operation));
  return !hasFields || isProgram || statements.every(isUnderstood)
    ? statements
    : statements.slice(0, end);
}

/** How many macro definitions are open after each statement. */
function macroDepths(statements: readonly Statement[]): number[] {
  let depth = 0;
  return statements.map(({ operation }) => {
    return (depth = Math.max(
      0,
      depth + Number(operation === "MACRO") - Number(operation === "MEND"),
    ));
  });
}

/** What a listing's macros gave, without their definitions and calls. */
function expanded(statements: readonly Statement[]): Statement[] {
  const end = statements.findIndex(({ operation }) => operation === "END");
  const depths = macroDepths(statements);
  // A statement with a variable is listed again, with its value.
  return statements
    .slice(0, end < 0 ? undefined : end)
    .filter((one, at) => depths[at] === 0 && LISTED.test(one.operation) && !variableIn(one));
}

/** In a program that has DSECTs, the control sections are code. Their EQUs may still be needed. */
function withoutCode(statements: Statement[]): Statement[] {
  if (!statements.some(({ operation }) => operation === "DSECT")) return statements;
  let isCode = false;
  return statements.flatMap((statement) => {
    const { operation } = statement;
    isCode = CONTROL_SECTION.test(operation) || (isCode && operation !== "DSECT");
    if (!isCode) return statement;
    return operation === "EQU" && !variableIn(statement) ? { ...statement, isInCode: true } : [];
  });
}

export function variableIn({ label, operation, operands }: Statement): string | undefined {
  return /&[\w@#$]+/.exec(`${label} ${operation} ${operands}`.replaceAll("&&", ""))?.[0];
}
