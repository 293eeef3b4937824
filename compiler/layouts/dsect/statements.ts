import type { SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import { indexPast, type Line } from "../lines.ts";
import type { SourceLine } from "./listing.ts";

export interface Statement {
  /** In upper case, as is the operation. Empty when there is none. */
  readonly label: string;
  readonly operation: string;
  /** Without the remarks. */
  readonly operands: string;
  readonly span: Span;
  readonly operandSpan: Span;
  /** Where a listing says that it is. */
  readonly location?: number;
  /** It is in a program's code, and no part of a DSECT. */
  readonly isInCode?: boolean;
}

const LAST_COLUMN = 71;
const CONTINUE_COLUMN = 15;
const MOST_CONTINUATIONS = 99;
const KNOWN_OPERATION = /^\s+(?:DS|DC|EQU|ORG|DSECT)(?:\s|$)/i;
/** A label that an editor or a web page has pushed away from column 1. */
const INDENTED_LABEL = /^\s+(?=[A-Z@#$_]\S*\s+(?:(?:DS|DC|EQU)\s+\S|DSECT(?:\s|$)))/i;

/** Joins continuation lines, drops comments, and splits each statement into its fields. */
export function statementsOf(file: SourceFile, source: readonly SourceLine[]): Statement[] {
  // Pasting from a manual or a web page curls the quotes.
  const lines = source.map((line) => ({ ...line, text: line.text.replace(/[‘’]/g, "'") }));
  const statements: Statement[] = [];
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index];
    const last = index + MOST_CONTINUATIONS;
    let text = "";
    for (let from = 0; ; from = CONTINUE_COLUMN) {
      const line = lines[index].text;
      const isContinued = index < last && continues(line, lines.at(index + 1));
      text += line.slice(from, endOfCode(line, isContinued));
      if (!isContinued) break;
      // After a comma and a blank come remarks, and the operands go on in the next line.
      const { label, operation, operands } = split(file, text, first);
      const start = text.indexOf(operands, label.length + operation.length);
      if (operands.endsWith(",")) text = text.slice(0, start + operands.length);
      index++;
    }
    if (text.trim() && !/^\s*\.?\*/.test(text)) statements.push(split(file, text, first));
  }
  return statements;
}

/** A long remark may reach column 72 too, but no continuation line follows it. */
function continues(line: string, next: Line | undefined): boolean {
  const isMarked = /\S/.test(line[indexPast(line, LAST_COLUMN)] ?? "");
  return (
    isMarked &&
    /^ {15}.*\S/.test(next?.text.slice(0, LAST_COLUMN) ?? "") &&
    !KNOWN_OPERATION.test(next?.text ?? "")
  );
}

/** Column 72 ends the code, unless a word runs across it on a line that is not continued. */
function endOfCode(line: string, isContinued: boolean): number {
  const end = indexPast(line, LAST_COLUMN);
  return !isContinued && /^\S\S$/.test(line.slice(end - 1, end + 1)) ? line.length : end;
}

function split(file: SourceFile, text: string, line: SourceLine): Statement {
  const indent = KNOWN_OPERATION.test(text) ? 0 : (INDENTED_LABEL.exec(text)?.[0].length ?? 0);
  const [head = "", label = "", operation = ""] =
    /^(\S*)\s*(\S*)\s*/.exec(text.slice(indent)) ?? [];
  const operandStart = indent + head.length;
  const operands = text.slice(operandStart, endOfOperands(text, operandStart));
  const spanOf = (start: number, length: number): Span => ({
    file,
    start: line.start + Math.min(start, line.text.length),
    end: line.start + Math.min(start + length, line.text.length),
  });
  const span = label ? spanOf(indent, label.length) : spanOf(text.search(/\S/), operation.length);
  return {
    // A sequence symbol, such as .NEXT, names nothing in the record.
    label: /^\.[A-Z@#$_]/i.test(label) ? "" : label.toUpperCase(),
    operation: operation.toUpperCase(),
    operands,
    span,
    operandSpan: operands ? spanOf(operandStart, operands.length) : span,
    location: line.location,
  };
}

/** The first blank outside quotes. The quote of `L'NAME` opens nothing. */
function endOfOperands(text: string, start: number): number {
  const piece = /(?<![\w@#$])L'(?=[A-Z@#$_*])|'[^']*'?|\S/iy;
  let end = (piece.lastIndex = start);
  while (piece.test(text)) end = piece.lastIndex;
  return end;
}
