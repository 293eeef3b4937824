import * as messages from "../../diagnostics/messages/check.ts";
import type { JoinType } from "../../ir/relation.ts";
import { canLackSide } from "../../ir/walk.ts";
import type { SourceRequest } from "../../sources/resolve.ts";
import type { SourceSyntax, StatementSyntax } from "../../syntax/tree.ts";
import { Scope, type Context, type Side } from "./scope.ts";
import { usedNames } from "./used-names.ts";

/** Finds the layout and attributes of each source. Without them, no name can be checked. */
export function resolveSources(syntax: StatementSyntax, context: Context): Scope | undefined {
  const { from, join } = syntax;
  const prefixes = [from, ...(join ? [join.source] : [])].map(prefixOf);
  const [leftNames, rightNames] = ([0, 1] as const).map(
    (side) => () => usedNames(syntax, side, prefixes),
  );
  const request = { ...from, isFieldless: isFieldless(syntax, context), usedNames: leftNames };
  const type = join?.kind ?? "inner";
  const left = resolveSide(request, 0, type, context);
  const right = join && resolveSide({ ...join.source, usedNames: rightNames }, 1, type, context);
  const alias = join?.source.alias;
  if (alias && alias.name === from.alias?.name) {
    context.diagnostics.report(messages.sameAlias(alias.name), alias.span);
    return undefined;
  }
  if (!join) return left && new Scope(context, [left]);
  return left && right && new Scope(context, [left, right]);
}

/** Whether the statement only dumps or counts the records. */
function isFieldless(syntax: StatementSyntax, { format, library }: Context): boolean {
  const { select, join, fromKey, toKey, where, groupBy, having, orderBy } = syntax;
  if ([join, fromKey, toKey, where, groupBy, having, orderBy].some(Boolean)) return false;
  if (select.kind === "dump")
    return ![format, library, syntax.options, syntax.template].some(Boolean);
  return (
    select.kind === "items" &&
    select.items.every((one) => one.kind === "item" && one.item.written === "COUNT(*)")
  );
}

function resolveSide(
  syntax: SourceSyntax & SourceRequest,
  index: number,
  joinType: JoinType,
  { resolver }: Context,
): Side | undefined {
  const resolved = resolver.resolve(syntax);
  if (!resolved) return undefined;
  const { layout, attributes, dictionary } = resolved;
  const source = {
    names: syntax.names.map(({ name }) => name),
    alias: syntax.alias?.name,
    layout,
    attributes,
    dictionary,
    promisesOrder: syntax.promisesOrder,
  };
  return {
    index,
    source,
    resolved,
    prefix: prefixOf(syntax),
    isOptional: canLackSide(index, joinType),
  };
}

function prefixOf({ alias, names }: SourceSyntax): string[] {
  if (alias) return [alias.name];
  const [{ name }] = names;
  if (names.length > 1 || name.kind === "path") return [];
  return name.kind === "dsname" && name.member ? [name.member] : name.name.split(".");
}
