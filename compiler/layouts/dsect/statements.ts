import type { SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import { indexPast, type Line } from "../parsing/lines.ts";
import type { SourceLine } from "./listing.ts";

export interface Statement {
  /** The label and the operation are in upper case. A missing label is empty. */
  readonly label: string;
  readonly operation: string;
  /** The operand field, without the remarks that follow it. */
  readonly operands: string;
  readonly span: Span;
  readonly operandSpan: Span;
  /** The location counter's value, if the statement comes from a listing. */
  readonly location?: number;
  /** True if the statement is in a program's code, and so is not part of a DSECT. */
  readonly isInControlSection?: boolean;
}

const LAST_COLUMN = 71;
const CONTINUE_COLUMN = 15;
const MAX_CONTINUATIONS = 99;
const KNOWN_OPERATION = /^\s+(?:DS|DC|EQU|ORG|DSECT)(?:\s|$)/i;
/** Matches the indent of a label that an editor or a web page has moved out of column 1. */
const INDENTED_LABEL = /^\s+(?=[A-Z@#$_]\S*\s+(?:(?:DS|DC|EQU)\s+\S|DSECT(?:\s|$)))/i;

/** Joins continuation lines, drops comments, and splits each statement into its fields. */
export function statementsOf(file: SourceFile, source: readonly SourceLine[]): Statement[] {
  // Pasting from a manual or a web page curls the quotes.
  const lines = source.map((line) => ({ ...line, text: line.text.replace(/[‘’]/g, "'") }));
  const statements: Statement[] = [];
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index];
    const last = index + MAX_CONTINUATIONS;
    let text = "";
    for (let from = 0; ; from = CONTINUE_COLUMN) {
      const line = lines[index].text;
      const isContinued = index < last && continues(line, lines.at(index + 1));
      text += line.slice(from, endOfCode(line, isContinued));
      if (!isContinued) break;
      // If the operands end in a comma, the rest of the line is a remark and they continue on the
      // next.
      const { label, operation, operands } = split(file, text, first);
      const start = text.indexOf(operands, label.length + operation.length);
      if (operands.endsWith(",")) text = text.slice(0, start + operands.length);
      index++;
    }
    if (text.trim() && !/^\s*\.?\*/.test(text)) statements.push(split(file, text, first));
  }
  return statements;
}

/**
 * Whether a line is continued. A long remark may also reach column 72, so the next line decides.
 */
function continues(line: string, next: Line | undefined): boolean {
  const isMarked = /\S/.test(line[indexPast(line, LAST_COLUMN)] ?? "");
  return (
    isMarked &&
    /^ {15}.*\S/.test(next?.text.slice(0, LAST_COLUMN) ?? "") &&
    !KNOWN_OPERATION.test(next?.text ?? "")
  );
}

/** The code ends before column 72, unless a word crosses it on a line that is not continued. */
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

/** Finds the first blank outside quotes. The quote in `L'NAME` does not start a string. */
function endOfOperands(text: string, start: number): number {
  const piece = /(?<![\w@#$])L'(?=[A-Z@#$_*])|'[^']*'?|\S/iy;
  let end = (piece.lastIndex = start);
  while (piece.test(text)) end = piece.lastIndex;
  return end;
}
