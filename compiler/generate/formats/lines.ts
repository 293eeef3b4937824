import type { FixedBlocks, ReportOutput, TemplateOutput, TextStyle } from "../../ir/output.ts";
import { isNumber } from "../../ir/types.ts";
import { RUN, SETTINGS } from "../../js/bindings.ts";
import { call, comment, construct, imported, joined, js, type Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { ValueForm } from "../../syntax/tree.ts";
import { UNICODE, type CodePage } from "../../text/code-page.ts";
import { alphabetOf, charactersOf, nameRuleOf } from "../expressions/tables.ts";
import { textArguments, unlessNull, type Value } from "../expressions/value.ts";
import { putLiteral, totalRoom, ValueWriter, type Room } from "./values.ts";

/** A statement that writes part of a line, and the most bytes that it can write. */
export interface Cell {
  readonly code: Code;
  readonly room: Room;
}

export interface CellOptions {
  readonly name: string;
  /** The width to which the cell is padded, unless the output is compressed. */
  readonly width: number;
  /** When to leave it blank, besides when it is NULL. */
  readonly isHidden?: Code;
}

/** Writes the lines of a report or a template, which are for people or for the host to read. */
export class LineWriter {
  private readonly module: Module;
  private readonly style: TextStyle;
  private readonly values: ValueWriter;

  constructor(module: Module, style: ReportOutput | TemplateOutput) {
    this.module = module;
    this.style = style;
    this.values = new ValueWriter(
      module,
      style.kind === "report" ? "shown" : "template",
      style.dates,
    );
  }

  text(text: string): Cell {
    return { code: js`end = ${putLiteral(text)};`, room: Buffer.byteLength(text) };
  }

  today(): Cell {
    const put = this.values.putPlainDate(call("dateOf", js`${SETTINGS}.today`));
    return { code: js`end = ${put};`, room: this.values.dateRoom };
  }

  value(value: Value, { name, width, isHidden }: CellOptions): Cell {
    const blanks = [value.kind === "text" ? value.isNull : undefined, isHidden].filter(Boolean);
    let put = this.values.put(value, js`end`, width);
    if (blanks.length > 0) put = js`(${joined(blanks, " || ")}) ? end : ${put}`;
    if (!this.style.compress) {
      put = call(isNumber(value.type) ? "alignRight" : "alignLeft", js`out, end`, put, width);
    }
    const room = totalRoom([this.values.room(value), width]);
    return { code: js`end = ${put}; ${comment(name)}`, room };
  }

  /** A value in a form that a command can take. It is never padded, and never left blank. */
  inForm(value: Value, form: ValueForm, name: string): Cell {
    const room = this.values.room(value);
    if (form === "QUOTED") {
      const { pattern, placeholder } = this.style.dates;
      const dates = { pattern: pattern.replaceAll("'", "''"), placeholder };
      const put = js`end = ${new ValueWriter(this.module, "quoted", dates).put(value)};`;
      const { code: quote } = this.text("'");
      const code = js`${[quote, js`${unlessNull(value, put)} ${comment(name)}`, quote]}`;
      return { code, room: totalRoom([room, room, 2]) };
    }
    if (value.kind !== "text") throw new Error(`${name} is no text`);
    const { page } = value.type;
    const [rule, alphabet] = [
      nameRuleOf(form, page, this.module),
      alphabetOf("template", page, this.module),
    ];
    const put = js`${rule}.put(out, end, ${textArguments(value)}, ${alphabet})`;
    const putOrQuestionMark = value.isNull
      ? js`(${value.isNull}) ? ${putLiteral("?")} : ${put}`
      : put;
    return { code: js`end = ${putOrQuestionMark}; ${comment(name)}`, room };
  }

  /** Statements that write whole lines. They declare `end`, so each call needs its own block. */
  lines(lines: readonly (readonly Cell[])[]): Code {
    const least = this.style.fixed?.recordLength ?? 0;
    return js`${lines.flatMap((cells, i) => {
      const most = totalRoom([...cells.map((cell) => cell.room), 1]);
      const room = typeof most === "number" ? Math.max(least, most) : totalRoom([least, most]);
      return [
        js`${i === 0 ? js`let ` : undefined}end = out.reserve(${room});`,
        ...cells.map((cell) => cell.code),
        js`${this.endLine()}(out, end);`,
      ];
    })}`;
  }

  private endLine(): Code {
    if (!this.style.fixed) return imported("endLine");
    const { page, recordLength } = this.style.fixed;
    const characters = charactersOf(page, this.module);
    const lines = construct("FixedLines", page.name, characters, recordLength);
    return js`${this.module.constant("fixed lines", lines)}.endLine`;
  }
}

/** A statement that tells the user what to allocate on the host. `pages` are those of the output. */
export function noteBlocks(
  fixed: FixedBlocks | undefined,
  pages: readonly CodePage[] = fixed ? [fixed.page] : [],
): Code | undefined {
  if (!fixed) return undefined;
  const attributes = `RECFM=FB LRECL=${fixed.recordLength} BLKSIZE=${fixed.blockSize}`;
  const foreign = pages.find((page) => !page.isEbcdic);
  if (!foreign) return js`${RUN}.note(${`upload the output in binary, with ${attributes}`});`;
  const why = foreign === UNICODE ? "" : ", like its source's";
  const warning =
    `the output is ${attributes}, but its text is in ${foreign.name}${why}: ` +
    "the host can read it only once that text is converted to EBCDIC";
  return js`${RUN}.warn(${warning});`;
}
