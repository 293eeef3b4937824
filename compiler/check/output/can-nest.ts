import * as messages from "../../diagnostics/messages/check.ts";
import type { Located, Query } from "../../syntax/tree.ts";
import type { Scope } from "../names/scope.ts";
import type { FormName } from "./choose-form.ts";

/** Whether `--nested` can apply to a statement. If not, it reports why. */
export function canNest(query: Query, form: FormName, scope: Scope): boolean {
  const { diagnostics, library } = scope.context;
  const obstacle = obstacleIn(query, scope);
  const hasFormat = form === "jsonl" || form === "parquet";
  if (obstacle) scope.report(messages.cannotNest(obstacle.what), obstacle.span);
  else if (!hasFormat) diagnostics.report(messages.nestedFormat());
  else if (library) diagnostics.report(messages.nestedLibrary());
  return !obstacle && hasFormat && !library;
}

/** The first thing that makes a query's rows other than whole records. */
function obstacleIn(query: Query, scope: Scope): (Located & { what: string }) | undefined {
  if (query.kind === "set") return { what: "a set operation", span: query.span };
  const { select, distinct, from, groupBy, having } = query;
  const grouping = groupBy ?? having;
  if (select.kind === "dump") return { what: "*DUMP", span: select.span };
  if (select.kind === "items") return { what: "a select list", span: select.span };
  if (distinct) return { what: "DISTINCT", span: select.span };
  if (from.kind === "join") return { what: "a join or UNNEST", span: from.span };
  if (scope.sides[0].kind !== "stored") return { what: "a query as the source", span: from.span };
  return grouping && { what: "grouping", span: grouping.span };
}
