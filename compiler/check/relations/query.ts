import * as messages from "../../diagnostics/messages/check.ts";
import type { Query, SelectSyntax, SetOperation } from "../../syntax/tree.ts";
import { derivedSide } from "../names/derived-side.ts";
import { resolveSources } from "../names/resolve-sources.ts";
import { type QueryResult, type QueryUse, Scope, type Setting } from "../names/scope.ts";
import { checkFrom } from "./join.ts";
import { type CheckedSelect, checkSelect } from "./select.ts";
import { checkSetOperation } from "./set-operation.ts";
import { declareTables } from "./with.ts";

/** Checks a query. It gives nothing if it cannot tell what the query's sources have. */
export function checkAnyQuery(
  query: Query,
  outside: Setting,
  use: QueryUse = {},
  isFieldless = false,
): CheckedSelect | undefined {
  const { setting, finish } = declareTables(query, outside);
  const checked =
    query.kind === "set"
      ? selectAllOf(query, setting)
      : selectFrom(query, setting, use, isFieldless);
  finish();
  return checked;
}

/** Checks a query inside another, which needs all its columns. */
export function checkInnerQuery(
  query: Query,
  setting: Setting,
  use?: QueryUse,
): QueryResult | undefined {
  const checked = checkAnyQuery(query, setting, use);
  if (query.kind === "select" && query.select.kind === "dump")
    checked?.scope.report(messages.dumpInQuery(), query.select.span);
  return checked?.finder.selection.isComplete ? checked : undefined;
}

function selectFrom(syntax: SelectSyntax, setting: Setting, use: QueryUse, isFieldless: boolean) {
  const scope = resolveSources(syntax, setting, isFieldless);
  return scope && checkSelect(syntax, () => checkFrom(syntax, scope), scope, use);
}

/** ORDER BY and LIMIT see the rows of a set operation as those of `SELECT *` from it. */
function selectAllOf(syntax: SetOperation, setting: Setting) {
  const rows = checkSetOperation(syntax, setting);
  if (!rows) return undefined;
  const side = derivedSide(rows, { prefix: [], isOptional: false }, setting.state);
  const { span, orderBy, limit, offset } = syntax;
  const all = {
    kind: "select",
    distinct: false,
    select: { kind: "star", span },
    span,
    orderBy,
    limit,
    offset,
  } as const;
  return checkSelect(all, () => side.relation, new Scope(setting, [side]), {});
}
