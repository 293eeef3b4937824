import { filtered } from "../functions/conditions.ts";
import type { Statement } from "../ir/program.ts";
import type { SelectedItem, StatementSyntax } from "../syntax/tree.ts";
import type { Scope } from "./names/scope.ts";
import { type Context, StatementState } from "./names/statement-state.ts";
import { buildOutput, styleOf } from "./output/build-output.ts";
import { canNest } from "./output/can-nest.ts";
import { chooseForm, type FormName } from "./output/choose-form.ts";
import { shapeOf } from "./output/nest.ts";
import { readOptions } from "./output/read-options.ts";
import { selectSpan } from "./output/request.ts";
import { checkTemplate, nameAssertions } from "./output/template.ts";
import { warnOfData } from "./relations/data-warnings.ts";
import { checkAnyQuery, checkInnerQuery } from "./relations/query.ts";

/** Checks a statement. It gives nothing if it cannot tell what the statement creates. */
export function checkStatement(syntax: StatementSyntax, context: Context): Statement | undefined {
  const options = readOptions(syntax, context.diagnostics);
  const state = new StatementState(context, syntax.isClassic);
  const setting = { state, findTable: () => undefined, checkQuery: checkInnerQuery };
  let form: FormName | undefined;
  const formIn = (scope: Scope) => (form ??= chooseForm(syntax, options, scope));
  let isNested: boolean | undefined;
  const nestsIn = (scope: Scope) =>
    (isNested ??= !!context.nested && canNest(syntax.query, formIn(scope), scope));
  const readsStar = (scope: Scope) =>
    !nestsIn(scope) && (!["copy", "dump"].includes(formIn(scope)) || context.library === true);
  const checked = checkAnyQuery(syntax.query, setting, { readsStar }, isFieldless(syntax, context));
  if (!checked) return undefined;
  const { scope, finder } = checked;
  // The style and the template are checked even when --format overrides them.
  const style = styleOf(options, finder);
  const template =
    syntax.template && checkTemplate(syntax.template, finder, checked.columns, scope);
  const shape = nestsIn(scope) ? shapeOf(selectSpan(syntax), scope) : undefined;
  if (state.isClassic) for (const report of state.classicFaults) report();
  warnOfData(scope);
  if (!finder.selection.isComplete || (isNested && !shape)) return undefined;

  const request = { syntax, form: formIn(scope), options, style, template, shape, scope };
  const { output, columns, created } = buildOutput(request, checked.columns);
  const target = syntax.create?.name;
  if (target) context.resolver.created(target, created);

  // Names are checked on the records if they can be, where an error has a record to point at.
  const { onRecords, onRows } = nameAssertions(output, checked.columns, scope);
  let relation = filtered(checked.asserting(onRecords), onRows);
  for (const table of state.shared.toReversed())
    relation = { kind: "with", ...table, input: relation };
  return { relation, columns, output, target };
}

/** Whether the statement only dumps or counts the records. */
function isFieldless(
  { query, options, template }: StatementSyntax,
  { format, library }: Context,
): boolean {
  if (query.kind !== "select" || query.from.kind !== "source" || query.distinct) return false;
  const { select, fromKey, toKey, where, groupBy, having, orderBy } = query;
  if ([fromKey, toKey, where, groupBy, having, orderBy].some(Boolean)) return false;
  if (select.kind === "dump") return ![format, library, options, template].some(Boolean);
  const isCount = ({ item }: SelectedItem) => item.kind === "aggregate" && !item.argument;
  return (
    select.kind === "items" && select.items.every((one) => one.kind === "item" && isCount(one))
  );
}
