import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import { attempt } from "../cursor.ts";
import { layoutName } from "../find-layout.ts";
import type { Library } from "../library.ts";
import { linesOf } from "../lines.ts";
import { isListing, listedLines } from "./listing.ts";
import { Operands } from "./operands.ts";
import { type Statement, statementsOf } from "./statements.ts";

export const CONTROL_SECTION = /^(CSECT|RSECT|START)$/;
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
  for (const statement of statementsOf(file, linesOf(file))) {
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

/** What a listing's macros gave, without their definitions and calls. */
function expanded(statements: readonly Statement[]): Statement[] {
  const end = statements.findIndex(({ operation }) => operation === "END");
  let depth = 0;
  return statements.slice(0, end < 0 ? undefined : end).filter((statement) => {
    const { operation } = statement;
    depth = Math.max(0, depth + Number(operation === "MACRO") - Number(operation === "MEND"));
    // A statement with a variable is listed again, with its value.
    return depth === 0 && LISTED.test(operation) && !variableIn(statement);
  });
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
