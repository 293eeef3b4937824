import { shown } from "../../../runtime/format/alphabet.ts";
import type { ReportOutput } from "../../ir/output.ts";
import { isNumber } from "../../ir/types.ts";
import { columnGap, columnWidths, typeWidth, widthOf } from "../../ir/widths.ts";
import { js } from "../../js/code.ts";
import type { Value } from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { LineWriter, noteBlocks, type Cell } from "./lines.ts";
import { PreviousRow } from "./previous-row.ts";
import { RunningAggregates } from "./running.ts";

export function reportForm({ columns, module, scope }: FormContext, output: ReportOutput): Form {
  const { compress, headings, totals } = output;
  const writer = new LineWriter(module, output);
  const gap = columnGap(output);
  const widths = columnWidths(output, columns);
  const duplicates = new Set(totals === "only" ? [] : output.duplicates);
  const previous = new PreviousRow(columns, duplicates, scope);
  const sums = new RunningAggregates(scope, "totals");

  const separated = (cells: Cell[]) => cells.flatMap((cell) => [writer.text(gap), cell]).slice(1);
  const titles = columns.map(({ name, value }, i) => {
    const padding = " ".repeat(compress ? 0 : Math.max(0, widths[i] - widthOf(name)));
    return isNumber(value.type) ? padding + shown(name) : shown(name) + padding;
  });
  const dashes = titles.map((title, i) => "-".repeat(Math.min(widths[i], widthOf(title))));
  const rule = [writer.text(dashes.join(gap))];

  function detail(value: Value, i: number): Cell {
    const isHidden = duplicates.has(i) ? previous.column(i).equals(value) : undefined;
    const width = compress ? Math.min(widths[i], typeWidth(value.type, output.dates)) : widths[i];
    return writer.value(value, { name: columns[i].name, width, isHidden });
  }

  function totalLines(): Cell[][] {
    const cells = columns.map(({ name }, i) => {
      const sum = output.sums[i];
      if (!sum) return writer.text(" ".repeat(compress ? 0 : widths[i]));
      return writer.value(sums.totalOf(sum), { name, width: widths[i] });
    });
    return totals === "only" ? [separated(cells)] : [rule, separated(cells)];
  }

  // The footer is generated first, since it decides which sums the rows must keep.
  const footer = totals === "none" ? undefined : writer.lines(totalLines());
  const variables = [...previous.declarations, ...sums.declarations];
  return {
    sequential: variables.length > 0,
    state: js`${[noteBlocks(output.fixed), ...variables]}`,
    header: headings ? writer.lines([[writer.text(titles.join(gap))], rule]) : undefined,
    row: (values, row) =>
      js`${[
        totals === "only" ? undefined : writer.lines([separated(values.map(detail))]),
        ...previous.keep(values),
        ...sums.add(row),
      ]}`,
    footer,
  };
}
