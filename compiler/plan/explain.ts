import { spell } from "../../runtime/input/dataset-name.ts";
import { counted } from "../../runtime/wording.ts";
import { fieldsOf } from "../ir/condition-parts.ts";
import { dependsOnCount } from "../ir/nullability.ts";
import type { FieldOperand } from "../ir/operand.ts";
import type { Source, Statement } from "../ir/program.ts";
import { describeType } from "../layouts/describe.ts";
import { boundText, conditionText, listed } from "./condition-text.ts";
import type { JoinPlan, Plan, StatementPlan } from "./plan.ts";

/** The plan in words: for each statement, its steps in the order that rows pass through them. */
export function explain({ statements }: Plan): string {
  const blocks = statements.map((plan, index) => [
    `Statement ${index + 1}`,
    ...indent(steps(plan)),
  ]);
  return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function steps(plan: StatementPlan): string[] {
  const { statement, join, filter, having } = plan;
  const { from, grouping, limit, output, target } = statement;
  const form = output.kind === "records" && output.dictionary ? "self-defining" : output.kind;
  return [
    ...scanSteps(plan, from, 0),
    ...(join ? [...scanSteps(plan, join.source, 1), ...joinSteps(join, statement)] : []),
    ...(filter ? [`Filter ${conditionText(filter)}`] : []),
    ...(grouping ? groupSteps(grouping) : []),
    ...(having ? [`Filter groups ${conditionText(having)}`] : []),
    ...sortSteps(statement),
    ...(limit === undefined ? [] : [`Stop after ${counted(limit, "row")}`]),
    `Write ${form} to ${target ? spell(target) : "standard output"}`,
  ];
}

function scanSteps(
  { statement, join, seeks }: StatementPlan,
  source: Source,
  side: 0 | 1,
): string[] {
  const { recfm, lrecl, page, odo, float, nuls } = source.attributes;
  const framing = source.dictionary ? "self-defining" : `recfm ${recfm}`;
  const { fromKey, toKey } = side === 0 ? statement : {};
  const fields = usedFields(statement).filter((field) => field.side === side);
  const width = fields.reduce((most, { name }) => Math.max(most, name.length), 0);
  return [
    `Scan ${source.names.map(spell).join(", ")}${source.alias ? ` as ${source.alias}` : ""}`,
    ...indent([
      `${framing}, lrecl ${lrecl}, ${page.name}, odo ${odo}, float ${float}, nuls ${nuls}`,
      `layout ${source.layout.name}`,
      ...indent(fields.map((field) => fieldLine(field, width))),
      ...(fromKey
        ? [`from key ${boundText(fromKey)}, found by ${seeks ? "binary search" : "reading"}`]
        : []),
      ...(toKey ? [`to key ${boundText(toKey)}, then stop reading`] : []),
      ...(join && source.promisesOrder ? ["check that the ON keys ascend (NOSORT)"] : []),
      ...(join?.pushed[side] ?? []).map(
        ({ condition }) => `pushed filter ${conditionText(condition)}`,
      ),
    ]),
  ];
}

function usedFields(statement: Statement): FieldOperand[] {
  const { fromKey, toKey, join, where, grouping, columns, ordering, output } = statement;
  const isWhole = output.kind === "copy" || output.kind === "dump";
  const operands = [
    fromKey?.operand,
    toKey?.operand,
    ...(join?.keys.flatMap(({ left, right }) => [left, right]) ?? []),
    ...(where ? fieldsOf(where) : []),
    ...(grouping?.aggregates.map(({ argument }) => argument) ?? []),
    ...[...(grouping?.filters.values() ?? [])].flatMap(fieldsOf),
    ...[...(isWhole ? [] : columns), ...(ordering?.keys ?? [])].map(({ operand }) => operand),
  ];
  const fields = [...new Set(operands)].filter((operand) => operand?.kind === "field");
  return fields.sort((a, b) => a.element.offset - b.element.offset);
}

function fieldLine({ name, element }: FieldOperand, width: number): string {
  const { offset, field } = element;
  const place = `offset ${offset}, length ${field.length}`;
  const varies = dependsOnCount(element) ? ", depending on a count" : "";
  return `${name.padEnd(width)}  ${place}, ${describeType(field)}${varies}`;
}

function joinSteps({ kind, strategy, keys, sortsRight }: JoinPlan, statement: Statement): string[] {
  const on = keys.map(({ left, right }) => `${left.name} = ${right.name}`).join(" AND ");
  const written = statement.join?.kind;
  return [
    `${strategy === "hash" ? "Hash" : "Merge"} join, ${kind}, on ${on}`,
    ...indent([
      ...(kind === written ? [] : [`written as ${written}, but WHERE drops the extra rows`]),
      strategy === "hash"
        ? "the second source makes the table; past the memory budget, both are sorted and merged"
        : sortsRight
          ? "the first source streams; the second is sorted first, since its keys are in another code page"
          : "both sources stream, on one thread",
    ]),
  ];
}

function groupSteps({ keys, aggregates, filters }: NonNullable<Statement["grouping"]>): string[] {
  const by = `by ${listed(keys, ", ", ({ name }) => name)}, in a hash table`;
  const computed = aggregates.map(({ name }) => name).join(", ");
  const tests = [...filters].map(
    ([{ name }, test]) => `${name} counts where ${conditionText(test)}`,
  );
  return [
    `Group ${keys.length > 0 ? by : "all rows"}`,
    ...indent(computed ? [computed, ...tests] : []),
  ];
}

function sortSteps({ ordering, grouping, limit }: Statement): string[] {
  if (!ordering) return grouping?.keys.length ? ["Sort groups by first appearance"] : [];
  const keys = listed(
    ordering.keys,
    ", ",
    (key) => key.operand.name + (key.descending ? " D" : ""),
  );
  return [
    `Sort by ${keys}: radix sort of runs, then a merge`,
    ...indent([
      ...(ordering.distinct ? ["keep the first row of each key"] : []),
      ...(limit === undefined ? [] : [`keep only the top ${counted(limit, "row")}`]),
    ]),
  ];
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
