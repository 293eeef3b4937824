import { spell } from "../../runtime/core/dataset-name.ts";
import { counted } from "../../runtime/core/wording.ts";
import { hasAssertion } from "../functions/conditions.ts";
import { boundText, exprText, listed } from "../functions/print.ts";
import { apply } from "../functions/table.ts";
import type { Program, Statement } from "../ir/program.ts";
import type { Relation } from "../ir/relation.ts";
import type { Source } from "../ir/source.ts";
import { dependsOnCount } from "../ir/storage.ts";
import { describeType } from "../layouts/describe.ts";
import { namedSectionOf } from "../layouts/sections.ts";
import type { Element } from "../layouts/element-types.ts";
import {
  isJoin,
  isUnnest,
  type JoinOperator,
  type Pipeline,
  type ScanOperator,
  sinkReads,
} from "./physical.ts";
import { planStatement } from "./plan.ts";
import {
  indent,
  relationLines,
  sortKeysText,
  sourceText,
  unnestText,
  windowText,
} from "./print.ts";
import { applyRules } from "./rules/index.ts";
import { framingWords } from "../sources/declared.ts";

/** Each statement's physical plan in words. `verbose` first shows its IR, and what each rule does. */
export function explain({ statements }: Program, { verbose = false } = {}): string {
  const blocks = statements.map((statement, index) => {
    const plan = planStatement(statement);
    const pipelines = plan.pipelines.flatMap((pipeline, at) => [
      `Pipeline ${at + 1}`,
      ...indent(pipelineLines(pipeline, at, statement)),
    ]);
    const rules = verbose ? ruleLines(statement.relation) : [];
    return [`Statement ${index + 1}`, ...indent([...rules, ...pipelines])];
  });
  return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function ruleLines(checked: Relation): string[] {
  const trees = [{ rule: "", relation: checked }, ...applyRules(checked)].map(
    ({ rule, relation }) => ({
      title: rule ? `After ${rule}` : "As checked",
      lines: relationLines(relation),
    }),
  );
  return trees
    .filter(({ lines }, index) => lines.join("\n") !== trees[index - 1]?.lines.join("\n"))
    .flatMap(({ title, lines }) => [title, ...indent(lines)]);
}

function pipelineLines(pipeline: Pipeline, index: number, statement: Statement): string[] {
  const { source, projection, steps, sink } = pipeline;
  const isPushed = isJoin(sink);
  const computed = [...projection]
    .filter(([, value]) => value.kind !== "column")
    .map(([{ name }, value]) => [name, exprText(value)]);
  return [
    ...sourceLines(source),
    ...computed.map(([name, value]) => `Compute ${name === value ? name : `${name} as ${value}`}`),
    ...steps.map((step) => {
      if (isUnnest(step)) return unnestText(step);
      const { condition, isPrefilter } = step;
      if (hasAssertion(condition)) return `Check ${exprText(condition)}`;
      const word = isPrefilter ? "Prefilter" : "Filter";
      return `${isPushed ? `Pushed ${word.toLowerCase()}` : word} ${exprText(condition)}`;
    }),
    ...sinkLines(sink, index, statement),
  ];
}

function sourceLines(source: Pipeline["source"]): string[] {
  if (source.kind === "scan") return scanLines(source);
  const [first, second] = source.inputs.map((index) => index + 1);
  switch (source.kind) {
    case "aggregate":
      return [`Read the groups of pipeline ${first}`];
    case "sort":
      return [`Merge the sorted runs of pipeline ${first}`];
    case "limit":
    case "reread":
      return [`Read the rows of pipeline ${first}`];
    case "union":
      return [
        `Read the rows of pipelines ${source.inputs.map((index) => index + 1).join(", ")} in turn`,
      ];
    default:
      return joinLines(source, first, second);
  }
}

function scanLines(scan: ScanOperator): string[] {
  const { source, columns, used, fromKey, toKey, seeks, rules, ancestors } = scan;
  const { recfm, lrecl, page, odo, float, nuls } = source.attributes;
  const framing = source.dictionary ? "self-defining" : `recfm ${recfm}`;
  const elements = used.flatMap((column) => columns.get(column) ?? []);
  elements.sort((a, b) => holderText(a).localeCompare(holderText(b), "en") || a.offset - b.offset);
  const width = elements.reduce((most, { name }) => Math.max(most, name.length), 0);
  return [
    `Scan ${sourceText(source)}`,
    ...indent([
      `${framing}, lrecl ${lrecl}, ${page.name}, odo ${odo}, float ${float}, nuls ${nuls}`,
      ...marginLines(source),
      `layout ${source.layout.name}`,
      ...indent([...new Set(elements.map((element) => elementLine(element, width)))]),
      ...(rules?.where ?? []).map((condition) => `only records where ${exprText(condition)}`),
      ...ancestors.map(({ name }) => `keeps the last ${name} record`),
      ...(fromKey
        ? [`from key ${boundText(fromKey)}, found by ${seeks ? "binary search" : "reading"}`]
        : []),
      ...(toKey ? [`to key ${boundText(toKey)}, then stop reading`] : []),
    ]),
  ];
}

/** The data sets of a list may have different margins. Each then has a line. */
function marginLines({ names, attributes }: Source): string[] {
  const lines = attributes.margins.map((margins) => framingWords(margins, attributes).join(", "));
  if (new Set(lines).size === 1) return lines[0] ? [lines[0]] : [];
  return lines.flatMap((line, at) => (line ? `${spell(names[at])}: ${line}` : []));
}

function elementLine(element: Element, width: number): string {
  const { name, offset, field } = element;
  const varies = dependsOnCount(element) ? ", depending on a count" : "";
  return `${name.padEnd(width)}  offset ${offset}${holderText(element)}, length ${field.length}, ${describeType(field)}${varies}`;
}

/** The section and the ancestor that an element's offset counts from. */
function holderText({ field, ancestor }: Element): string {
  const section = namedSectionOf(field);
  return (section ? ` in ${section.name}` : "") + (ancestor ? ` of ${ancestor.name}` : "");
}

function joinLines(join: JoinOperator, left: number, right: number): string[] {
  const { kind, type, keys, residual, window, writtenAs, sortsRight } = join;
  const on = keys
    .map(({ values, isNullSafe }) => exprText(apply(isNullSafe ? "SAME" : "=", values)))
    .join(" AND ");
  const merge = sortsRight
    ? `pipeline ${left} streams; pipeline ${right} is sorted first, since its keys are in another code page`
    : `pipelines ${left} and ${right} both stream, on one thread`;
  const hash = `pipeline ${left} probes the table of pipeline ${right}; past the memory budget, both are sorted and merged`;
  return [
    `${kind === "hash join" ? "Hash" : "Merge"} join, ${type}, ${on ? `on ${on}` : "with no key, so each row meets every other"}`,
    ...indent([
      ...residual.map((term) => `a match must also meet ${exprText(term)}`),
      ...(window ? [`only matches ${windowText(window)} of each row count`] : []),
      ...(writtenAs ? [`written as ${writtenAs}, but WHERE drops the extra rows`] : []),
      kind === "hash join" ? hash : merge,
    ]),
  ];
}

function formText(output: Statement["output"]): string {
  if (output.kind === "nested") return `nested ${output.format}`;
  return output.kind === "records" && output.dictionary ? "self-defining" : output.kind;
}

function sinkLines(sink: Pipeline["sink"], index: number, { output, target }: Statement): string[] {
  switch (sink.kind) {
    case "hash join":
    case "merge join": {
      const side = sink.inputs.indexOf(index);
      const role =
        sink.kind === "merge join" ? "Merge" : side === 0 ? "Probe" : "Build a hash table";
      return [
        `${role} by ${listed(sinkReads(sink, side), ", ", (key) => exprText(key)) || "no key"}`,
      ];
    }
    case "aggregate": {
      const { keys, calls } = sink;
      const by = `by ${listed(keys, ", ", ({ name }) => name)}, in a hash table`;
      const computed = calls.length > 0 ? [calls.map(({ result }) => result.name).join(", ")] : [];
      const tests = calls.flatMap(({ result, filter }) =>
        filter ? `${result.name} counts where ${exprText(filter)}` : [],
      );
      return [`Group ${keys.length > 0 ? by : "all rows"}`, ...indent([...computed, ...tests])];
    }
    case "sort":
      return [
        `Sort by ${sortKeysText(sink.keys)}, in radix-sorted runs`,
        ...indent([
          ...(sink.distinct ? ["keep the first row of each key"] : []),
          ...(sink.limit === undefined ? [] : [`keep only the top ${counted(sink.limit, "row")}`]),
        ]),
      ];
    case "limit":
      return [
        sink.offset === 0
          ? `Stop after ${counted(sink.count, "row")}`
          : `Keep rows ${windowText(sink)}`,
      ];
    case "union":
      return ["Add to the union"];
    case "share":
      return [`Keep as ${sink.name}, to be read more than once`];
    case "output": {
      return [
        ...(sink.limit === undefined ? [] : [`Stop after ${counted(sink.limit, "row")}`]),
        `Write ${formText(output)} to ${target ? spell(target) : "standard output"}`,
      ];
    }
  }
}
