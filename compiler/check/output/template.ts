import * as messages from "../../diagnostics/messages/check.ts";
import { apply } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Output, TemplateLine, TemplateOutput, TemplatePart } from "../../ir/output.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import type {
  AggregateSyntax,
  Item,
  ParameterReference,
  PartSyntax,
  SectionSyntax,
  TemplateSyntax,
  ValueForm,
} from "../../syntax/tree.ts";
import { canAggregate } from "../expressions/aggregate-call.ts";
import { resolveParameter } from "../expressions/parameters.ts";
import { columnOf, fieldOf } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { ColumnFinder } from "../relations/find-column.ts";
import type { SelectedColumn } from "../relations/selection.ts";

export type Sections = Pick<TemplateOutput, "header" | "detail" | "breaks" | "footer">;

type ValuePart = Extract<TemplatePart, { kind: "column" | "aggregate" }>;

interface Place {
  readonly section: SectionSyntax["kind"];
  readonly finder: ColumnFinder;
  readonly columns: readonly SelectedColumn[];
  readonly scope: Scope;
}

/** If a section's tag appears again, its lines are added to the earlier ones. */
export function checkTemplate(
  syntax: TemplateSyntax,
  finder: ColumnFinder,
  columns: readonly SelectedColumn[],
  scope: Scope,
): Sections {
  const sections = new Map<string | number | undefined, TemplateLine[]>();
  for (const section of syntax.sections) {
    const key = section.kind === "break" ? finder.resolve(section.by) : section.kind;
    const place = { section: section.kind, finder, columns, scope };
    const lines = sections.get(key) ?? [];
    for (const line of section.lines)
      lines.push(line.flatMap((part) => checkPart(part, place) ?? []));
    sections.set(key, lines);
  }
  return {
    header: sections.get("header") ?? [],
    detail: sections.get("detail") ?? [],
    breaks: [...sections].flatMap(([column, lines]) =>
      typeof column === "number" ? { column, lines } : [],
    ),
    footer: sections.get("footer") ?? [],
  };
}

/** A condition for each value that a template writes as a data set name or a volume serial. */
export function nameAssertions(output: Output, columns: readonly SelectedColumn[], scope: Scope) {
  if (output.kind !== "template") return { onRecords: [], onRows: [] };
  const { detail, breaks, footer } = output;
  const onRecords = new Map<string, Expr>();
  const onRows = new Map<string, Expr>();
  for (const part of [...detail, ...breaks.flatMap(({ lines }) => lines), ...footer].flat()) {
    if (!("form" in part) || !part.form || part.form === "QUOTED" || part.kind === "parameter")
      continue;
    const value = part.kind === "column" ? columns[part.column].operand.value : part.call.argument;
    const operand = columns.find((one) => one.operand.value === value)?.operand;
    if (!operand) continue;
    const field = fieldOf(operand);
    const isOfRecord = field && scope.sides.includes(field.side);
    const column = isOfRecord ? field.value : columnOf(operand);
    (isOfRecord ? onRecords : onRows).set(`${part.form} ${column.id}`, apply(part.form, [column]));
  }
  return { onRecords: [...onRecords.values()], onRows: [...onRows.values()] };
}

function checkPart(part: PartSyntax, place: Place): TemplatePart | undefined {
  const { section, columns, scope } = place;
  if (part.kind === "parameter") return checkParameter(part, scope);
  if (part.kind === "text") return { kind: "text", text: part.text };
  if (part.kind === "today") return { kind: "today" };
  if (section === "header") return scope.report(messages.valueInHeader(part.written), part.span);
  const value = checkValue(part, place);
  const { form } = part;
  if (!value || !form) return value;

  const type =
    value.kind === "column" ? columns[value.column].operand.type : value.call.result.type;
  if (form === "QUOTED" || (type.kind === "text" && !type.isHex)) return { ...value, form };
  return scope.report(messages.nameFromNonText(part.written, form), part.span);
}

function checkParameter(
  part: ParameterReference & { form?: ValueForm },
  scope: Scope,
): TemplatePart | undefined {
  const { form, span } = part;
  const value = resolveParameter(part, scope);
  if (!value) return undefined;
  const { index, type, name } = value;
  if (!form || form === "QUOTED" || type.kind === "text")
    return { kind: "parameter", index, type, form };
  return scope.report(messages.nameFromNonText(`:${name}`, form), span);
}

function checkValue(item: Item, place: Place): ValuePart | undefined {
  const { section, finder } = place;
  if (item.kind === "aggregate" && (section !== "detail" || finder.matching(item).length === 0)) {
    return checkAggregate(item, place);
  }
  const column = finder.resolve(item);
  return column === undefined ? undefined : { kind: "column", column };
}

function checkAggregate(
  call: AggregateSyntax,
  { finder, columns, scope }: Place,
): ValuePart | undefined {
  // The parser lets a template have only the aggregates of the classic language.
  const argument = call.argument as Item | undefined;
  if (!argument) return { kind: "aggregate", call: scope.aggregateCall("COUNT") };
  const over = (name: AggregateCall["function"], column?: number): ValuePart | undefined => {
    if (column === undefined) return undefined;
    const { operand } = columns[column];
    if (!canAggregate(call, operand, scope)) return undefined;
    return { kind: "aggregate", call: scope.aggregateCall(name, columnOf(operand)) };
  };
  if (finder.matching(call).length === 0) return over(call.function, finder.resolve(argument));

  // Each row already holds this aggregate for its group, so those values are combined.
  if (call.function === "AVG")
    return scope.report(messages.averageOfAverages(call.written), call.span);
  return over(call.function === "COUNT" ? "SUM" : call.function, finder.resolve(call));
}
