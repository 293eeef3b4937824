import type { TemplateLine, TemplateOutput, TemplatePart } from "../../ir/output.ts";
import { paddedWidth } from "../../ir/widths.ts";
import { comment, joined, js, type Code } from "../../js/code.ts";
import type { Scope } from "../../js/scope.ts";
import type { Row } from "../expressions/row.ts";
import type { Value } from "../expressions/value.ts";
import { shownParameter } from "../parameters.ts";
import type { Form, FormContext } from "./form.ts";
import { LineWriter, noteBlocks, type Cell, type CellOptions } from "./lines.ts";
import { PreviousRow } from "./previous-row.ts";
import { RunningAggregates } from "./running.ts";

export function templateForm(context: FormContext, output: TemplateOutput): Form {
  return new TemplateForm(context, output);
}

interface Break {
  readonly column: number;
  readonly aggregates: RunningAggregates;
  /** The break's lines, which are written when the next run starts, and before the footer. */
  readonly code: Code;
}

class TemplateForm implements Form {
  readonly sequential: boolean;
  readonly state: Code;
  readonly header: Code;
  readonly footer: Code;
  private readonly context: FormContext;
  private readonly output: TemplateOutput;
  private readonly writer: LineWriter;
  private readonly previous: PreviousRow;
  /** The aggregates over all the rows so far. */
  private readonly overall: RunningAggregates;
  /** The breaks are listed outermost first. */
  private readonly breaks: readonly Break[];
  private readonly hasRows?: Code;

  constructor(context: FormContext, output: TemplateOutput) {
    const { columns, module, scope } = context;

    this.context = context;
    this.output = output;
    this.writer = new LineWriter(module, output);
    this.previous = new PreviousRow(columns, columnsToKeep(output), scope);
    this.overall = new RunningAggregates(scope, "totals");
    this.breaks = output.breaks.map(({ column, lines }) => {
      const { name } = columns[column];
      const aggregates = new RunningAggregates(scope, `${name} totals`);
      const code = js`${[comment(`<BREAK ${name}>`), this.section(lines, aggregates)]}`;
      return { column, aggregates, code };
    });
    if (this.breaks.length > 0) this.hasRows = scope.name("has rows");

    this.header = this.section(output.header, this.overall);
    this.footer = js`${[
      ...this.breaks.toReversed().map(({ code }) => js`if (${this.hasRows}) {\n${code}\n}`),
      this.section(output.footer, this.overall),
    ]}`;
    // The detail lines are written later, but their aggregates must be declared now.
    for (const part of output.detail.flat()) {
      if (part.kind === "aggregate") this.overall.valueOf(part.call);
    }
    const variables = [
      ...(this.hasRows ? [js`let ${this.hasRows} = false;`] : []),
      ...this.previous.declarations,
      ...this.allAggregates().flatMap((aggregates) => aggregates.declarations),
    ];
    this.sequential = variables.length > 0;
    this.state = js`${[noteBlocks(output.fixed), ...variables]}`;
  }

  row(values: readonly Value[], row: Row): Code {
    return js`${[
      ...this.endRuns(values, row.scope),
      ...this.allAggregates().flatMap((aggregates) => aggregates.add(row)),
      this.section(this.output.detail, this.overall, values),
      ...this.previous.keep(values),
      this.hasRows && js`${this.hasRows} = true;`,
    ]}`;
  }

  private allAggregates(): RunningAggregates[] {
    return [this.overall, ...this.breaks.map(({ aggregates }) => aggregates)];
  }

  /**
   * Writes the breaks of the runs that this row ends. Ending an outer run ends the inner ones too.
   */
  private endRuns(row: readonly Value[], scope: Scope): Code[] {
    const tests: Code[] = [];
    const sections: Code[] = [];
    let outerEnds: Code | undefined;
    for (const { column, aggregates, code } of this.breaks) {
      const ends = scope.name(`ends ${this.context.columns[column].name}`);
      const differs = js`${this.hasRows} && !${this.previous.column(column).equals(row[column])}`;
      tests.push(js`const ${ends} = ${joined([outerEnds, differs], " || ")};`);
      sections.unshift(js`if (${ends}) {\n${[code, ...aggregates.reset()]}\n}`);
      outerEnds = ends;
    }
    return [...tests, ...sections];
  }

  /** Without `row`, the columns have the values of the previous row. */
  private section(
    lines: readonly TemplateLine[],
    aggregates: RunningAggregates,
    row?: readonly Value[],
  ): Code {
    const cells = lines.map((line) => line.map((part) => this.cell(part, aggregates, row)));
    return this.writer.lines(cells);
  }

  private cell(part: TemplatePart, aggregates: RunningAggregates, row?: readonly Value[]): Cell {
    const { writer, previous, output } = this;
    if (part.kind === "text") return writer.text(part.text);
    if (part.kind === "today") return writer.today();
    const { columns } = this.context;
    const width = paddedWidth(part, output.dates, columns);

    const write = (value: Value, options: CellOptions): Cell =>
      part.form ? writer.inForm(value, part.form, options.name) : writer.value(value, options);
    if (part.kind === "parameter") {
      return write(shownParameter(part.index, part.type), { name: "a parameter", width });
    }
    if (part.kind === "aggregate") {
      return write(aggregates.valueOf(part.call), { name: part.call.result.name, width });
    }
    const { column } = part;
    const { name } = columns[column];
    if (!row) return write(previous.column(column).value, { name, width });
    const hidesRepeats = output.duplicates.includes(column);
    const isHidden = hidesRepeats ? previous.column(column).equals(row[column]) : undefined;
    return write(row[column], { name, width, isHidden });
  }
}

function columnsToKeep({ breaks, footer, duplicates }: TemplateOutput): number[] {
  const afterRows = [...breaks.flatMap(({ lines }) => lines), ...footer].flat();
  return [
    ...breaks.map(({ column }) => column),
    ...afterRows.flatMap((part) => (part.kind === "column" ? [part.column] : [])),
    ...duplicates,
  ];
}
