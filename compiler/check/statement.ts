import { conjunctsOf, filtered } from "../functions/conditions.ts";
import type { Statement } from "../ir/program.ts";
import type { Relation } from "../ir/relation.ts";
import type { StatementSyntax } from "../syntax/tree.ts";
import { whereClause } from "./expressions/clause.ts";
import { checkCondition } from "./expressions/condition.ts";
import { resolveSources } from "./names/resolve-sources.ts";
import type { Context } from "./names/scope.ts";
import { buildOutput, styleOf } from "./output/build-output.ts";
import { chooseForm } from "./output/choose-form.ts";
import { readOptions } from "./output/read-options.ts";
import { checkTemplate, nameAssertions } from "./output/template.ts";
import { checkGrouping } from "./relations/aggregate.ts";
import { warnOfData } from "./relations/data-warnings.ts";
import { ColumnFinder } from "./relations/find-column.ts";
import { onClause } from "./relations/join.ts";
import { checkKeyBounds, scanOf } from "./relations/scan.ts";
import { selectColumns } from "./relations/select-columns.ts";
import { checkOrdering } from "./relations/sort.ts";

/**
 * Checks each clause and builds the statement's relation. A clause with an error is left out, so
 * that the rest is still checked. It gives nothing if it cannot tell what the statement creates.
 */
export function checkStatement(syntax: StatementSyntax, context: Context): Statement | undefined {
  const options = readOptions(syntax, context.diagnostics);
  const scope = resolveSources(syntax, context);
  if (!scope) return undefined;
  const form = chooseForm(syntax, options, scope);
  const readsColumns = (form !== "copy" && form !== "dump") || context.library === true;
  const selection = selectColumns(syntax.select, readsColumns, scope);
  const finder = new ColumnFinder(selection, scope);

  const on = syntax.join && checkCondition(syntax.join.on, onClause(scope), scope);
  const bounds = checkKeyBounds(syntax, scope);
  const where = syntax.where && checkCondition(syntax.where, whereClause(scope), scope);
  const grouping = checkGrouping(syntax, finder, scope);
  const ordering = syntax.orderBy && checkOrdering(syntax.orderBy, finder, scope);
  // The style and the template are checked even when --format overrides them.
  const style = styleOf(options, finder);
  const template = syntax.template && checkTemplate(syntax.template, finder, scope);
  warnOfData(scope);
  if (!selection.isComplete) return undefined;

  const request = { syntax, form, options, style, template, scope };
  const { output, columns, created } = buildOutput(request, selection.columns);
  const target = syntax.create?.name;
  if (target) context.resolver.created(target, created);

  let relation: Relation = scanOf(scope.sides[0], scope, bounds);
  if (syntax.join && on) {
    const right = scanOf(scope.sides[1], scope);
    relation = { kind: "join", type: syntax.join.kind, left: relation, right, on };
  }
  const fromHaving = grouping?.where ?? [];
  const fromWhere = !where ? [] : fromHaving.length > 0 ? conjunctsOf(where) : [where];
  relation = filtered(relation, [...fromWhere, ...fromHaving]);
  // Names are checked on the records, where an error has a record to point at.
  relation = filtered(relation, nameAssertions(output, selection.columns));
  if (grouping) {
    const { keys, calls, having } = grouping;
    relation = filtered({ kind: "aggregate", input: relation, keys, calls }, having);
  }
  if (ordering) relation = { kind: "sort", input: relation, ...ordering };
  if (syntax.limit !== undefined)
    relation = { kind: "limit", input: relation, count: syntax.limit };
  return { relation, columns, output, target };
}
