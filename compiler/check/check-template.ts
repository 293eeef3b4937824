import * as messages from "../diagnostics/messages/check.ts";
import type { Aggregate } from "../ir/operand.ts";
import type { TemplateLine, TemplateOutput, TemplatePart } from "../ir/output.ts";
import { aggregateType } from "../ir/types.ts";
import type {
  AggregateCall,
  Item,
  PartSyntax,
  SectionSyntax,
  TemplateSyntax,
} from "../syntax/tree.ts";
import type { ColumnFinder } from "./find-column.ts";
import { canAggregate } from "./resolve-item.ts";
import type { Scope } from "./scope.ts";

export type Sections = Pick<TemplateOutput, "header" | "detail" | "breaks" | "footer">;

type ValuePart = Extract<TemplatePart, { kind: "column" | "aggregate" }>;

interface Place {
  readonly section: SectionSyntax["kind"];
  readonly finder: ColumnFinder;
  readonly scope: Scope;
}

/** A section that is opened again goes on where it left off. */
export function checkTemplate(
  syntax: TemplateSyntax,
  finder: ColumnFinder,
  scope: Scope,
): Sections {
  const sections = new Map<string | number | undefined, TemplateLine[]>();
  for (const section of syntax.sections) {
    const key = section.kind === "break" ? finder.resolve(section.by) : section.kind;
    const place = { section: section.kind, finder, scope };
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

function checkPart(part: PartSyntax, place: Place): TemplatePart | undefined {
  const { section, finder, scope } = place;
  if (part.kind === "text") return { kind: "text", text: part.text };
  if (part.kind === "today") return { kind: "today" };
  if (section === "header") return scope.report(messages.valueInHeader(part.written), part.span);
  const value = checkValue(part, place);
  const { form } = part;
  if (!value || !form) return value;
  const { columns } = finder.selection;
  const type = value.kind === "column" ? columns[value.column].operand.type : value.type;
  if (form === "QUOTED" || (type.kind === "text" && !type.isHex)) return { ...value, form };
  return scope.report(messages.nameFromNonText(part.written, form), part.span);
}

function checkValue(item: Item, place: Place): ValuePart | undefined {
  const { section, finder } = place;
  if (item.kind === "aggregate" && (section !== "detail" || finder.matching(item).length === 0)) {
    return checkAggregate(item, place);
  }
  const column = finder.resolve(item);
  return column === undefined ? undefined : { kind: "column", column };
}

function checkAggregate(call: AggregateCall, { finder, scope }: Place): ValuePart | undefined {
  const { argument } = call;
  if (!argument) return { kind: "aggregate", function: "COUNT", type: aggregateType("COUNT") };
  const over = (name: Aggregate["function"], column?: number): ValuePart | undefined => {
    if (column === undefined) return undefined;
    const { operand } = finder.selection.columns[column];
    if (!canAggregate(call, operand, scope)) return undefined;
    return { kind: "aggregate", function: name, column, type: aggregateType(name, operand.type) };
  };
  if (finder.matching(call).length === 0) return over(call.function, finder.resolve(argument));

  // The rows hold this aggregate already, each for its group, so those are combined.
  if (call.function === "AVG")
    return scope.report(messages.averageOfAverages(call.written), call.span);
  return over(call.function === "COUNT" ? "SUM" : call.function, finder.resolve(call));
}
