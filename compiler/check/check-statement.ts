import { conjunction, conjunctsOf } from "../ir/condition-parts.ts";
import type { Statement } from "../ir/program.ts";
import type { StatementSyntax } from "../syntax/tree.ts";
import { buildOutput, styleOf } from "./build-output.ts";
import { checkWhere } from "./check-condition.ts";
import { checkGrouping } from "./check-grouping.ts";
import { checkJoin } from "./check-join.ts";
import { checkKey } from "./check-key.ts";
import { checkOrdering } from "./check-ordering.ts";
import { checkTemplate } from "./check-template.ts";
import { chooseForm } from "./choose-form.ts";
import { ColumnFinder } from "./find-column.ts";
import { readOptions } from "./read-options.ts";
import { resolveSources } from "./resolve-sources.ts";
import type { Context } from "./scope.ts";
import { selectColumns } from "./select-columns.ts";
import { warnOfData } from "./warn-of-data.ts";

/**
 * Each rule reports its own errors and leaves out what they spoil, so that the rest is still
 * checked. The result is absent only when what the statement creates cannot be told.
 */
export function checkStatement(syntax: StatementSyntax, context: Context): Statement | undefined {
  const options = readOptions(syntax, context.diagnostics);
  const scope = resolveSources(syntax, context);
  if (!scope) return undefined;

  const form = chooseForm(syntax, options, scope);
  const selection = selectColumns(syntax.select, form, scope);
  const finder = new ColumnFinder(selection, scope);
  const join = syntax.join && checkJoin(syntax.join, scope);
  const fromKey = syntax.fromKey && checkKey(syntax.fromKey, scope);
  const toKey = syntax.toKey && checkKey(syntax.toKey, scope);
  const written = syntax.where && checkWhere(syntax.where, scope);
  const grouping = checkGrouping(syntax, finder, scope);
  const where = grouping?.where.length
    ? conjunction([...conjunctsOf(written), ...grouping.where])
    : written;
  const ordering = syntax.orderBy && checkOrdering(syntax.orderBy, finder, scope);
  // These two are checked even when --format sets them aside.
  const style = styleOf(options, finder);
  const template = syntax.template && checkTemplate(syntax.template, finder, scope);
  warnOfData(scope);
  if (!selection.isComplete) return undefined;

  const request = { syntax, form, options, style, template, scope };
  const { output, columns, created } = buildOutput(request, selection.columns);
  const target = syntax.create?.name;
  if (target) context.resolver.created(target, created);

  const { from } = scope.sources;
  const { limit } = syntax;
  return { from, join, fromKey, toKey, where, grouping, columns, ordering, limit, output, target };
}
