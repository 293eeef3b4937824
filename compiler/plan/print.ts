import { spell } from "../../runtime/core/dataset-name.ts";
import { exprText, listed } from "../functions/print.ts";
import type { Expr } from "../ir/expr.ts";
import type { KeyBound, Relation, Sort } from "../ir/relation.ts";
import type { Source } from "../ir/source.ts";
import { inputsOf } from "../ir/walk.ts";

/** A tree, a node a line, with each node's inputs indented below it. Columns show their ids. */
export function relationLines(relation: Relation): string[] {
  return [nodeText(relation), ...indent(inputsOf(relation).flatMap(relationLines))];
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
    case "filter":
      return `${node.isPrefilter ? "Prefilter" : "Filter"} ${show(node.condition)}`;
    case "join":
      return `Join ${node.type}, on ${show(node.on)}`;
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
      return `Limit ${node.count}`;
  }
}

export function sourceText({ names, alias }: Source): string {
  return names.map(spell).join(", ") + (alias ? ` as ${alias}` : "");
}

export function sortKeysText(keys: Sort["keys"], show = (expr: Expr) => exprText(expr)): string {
  if (keys.length === 0) return "first appearance";
  return listed(keys, ", ", ({ value, descending }) => show(value) + (descending ? " D" : ""));
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
