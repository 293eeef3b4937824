import { spell } from "../../runtime/core/dataset-name.ts";
import { conjunction } from "../functions/conditions.ts";
import { exprText, listed } from "../functions/print.ts";
import type { Expr } from "../ir/expr.ts";
import type { KeyBound, Relation, Sort, Unnest, Window } from "../ir/relation.ts";
import type { Source } from "../ir/source.ts";
import { exprsOf, inputsOf, partsOf } from "../ir/walk.ts";

/** A tree, a node a line, with each node's inputs indented below it. Columns show their ids. */
export function relationLines(relation: Relation): string[] {
  const subqueries = partsOf(exprsOf(relation)).flatMap((part) =>
    part.kind === "subquery"
      ? [`Subquery ${part.written}`, ...indent(relationLines(part.relation))]
      : [],
  );
  return [
    nodeText(relation),
    ...indent([...subqueries, ...inputsOf(relation).flatMap(relationLines)]),
  ];
}

function nodeText(node: Relation): string {
  const show = (expr: Expr): string => exprText(expr, ({ name, id }) => `${name}#${id}`);
  switch (node.kind) {
    case "scan": {
      const bound = (word: string, one?: KeyBound) =>
        one ? `, ${word} ${show(one.key)} = ${show(one.value)}` : "";
      const columns = listed([...node.columns.keys()], ", ", show);
      return `Scan ${sourceText(node.source)} [${columns}]${bound("from", node.fromKey)}${bound("to", node.toKey)}`;
    }
    case "unnest":
      return `${unnestText(node, show)} [${listed([...node.columns.keys()], ", ", show)}]`;
    case "filter":
      return `${node.isPrefilter ? "Prefilter" : "Filter"} ${show(node.condition)}`;
    case "join":
      return `Join ${node.type}${node.on.length > 0 ? `, on ${show(conjunction(node.on))}` : ""}${node.window ? `, matches ${windowText(node.window)}` : ""}`;
    case "project":
      return `Project ${listed([...node.columns], ", ", ([column, value]) => `${show(column)} = ${show(value)}`)}`;
    case "union":
      return `Union [${listed([...node.columns.keys()], ", ", show)}]`;
    case "with":
      return `With ${node.name.text}`;
    case "reread":
      return `Reread ${node.name.text} [${listed([...node.columns.keys()], ", ", show)}]`;
    case "aggregate": {
      const calls = listed(node.calls, ", ", ({ result, filter }) =>
        filter ? `${show(result)} where ${show(filter)}` : show(result),
      );
      return `Aggregate [${calls}] by [${listed(node.keys, ", ", show)}]`;
    }
    case "sort": {
      const top = node.limit === undefined ? "" : `, top ${node.limit}`;
      return `Sort ${node.distinct ? "distinct " : ""}by ${sortKeysText(node.keys, show)}${top}`;
    }
    case "limit":
      return `Limit ${node.offset === 0 ? node.count : `to rows ${windowText(node)}`}`;
  }
}

export function windowText({ offset, count }: Window): string {
  return count === Infinity ? `from ${offset + 1} on` : `${offset + 1} to ${offset + count}`;
}

export function unnestText({ table, on }: Unnest, show = (expr: Expr) => exprText(expr)): string {
  const keeps = table.cursor.isOuter ? ", keeping a record that has none" : "";
  return `Unnest the elements of ${table.name}${on ? ` where ${show(on)}` : ""}${keeps}`;
}

export function sourceText({ names, alias, type }: Source): string {
  const words = [names.map(spell).join(", "), type && `type ${type.name}`, alias && `as ${alias}`];
  return words.filter(Boolean).join(" ");
}

export function sortKeysText(keys: Sort["keys"], show = (expr: Expr) => exprText(expr)): string {
  if (keys.length === 0) return "first appearance";
  return listed(keys, ", ", ({ value, descending }) => show(value) + (descending ? " D" : ""));
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
