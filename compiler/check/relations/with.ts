import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { hasSubquery } from "../../functions/rewriting.ts";
import type { Column } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import { belowFilters, exprsOf, nodesIn } from "../../ir/walk.ts";
import type { NamedQuery, Query } from "../../syntax/tree.ts";
import { sourcesIn } from "../../syntax/walk.ts";
import { columnOf, computed } from "../names/operand.ts";
import { renamed } from "../names/derived-side.ts";
import { tableNameOf } from "../names/resolve-sources.ts";
import type { QueryResult, Setting } from "../names/scope.ts";
import type { StatementState } from "../names/statement-state.ts";

/**
 * Gives the setting in which a query's WITH names are known, and a function to call once the query
 * has been checked. A name that is read twice is computed once, unless it only filters one source.
 */
export function declareTables(
  query: Query,
  outside: Setting,
): { setting: Setting; finish(): void } {
  const reads = query.with ? sourcesIn(query).map(tableNameOf) : [];
  const unread = new Set<() => void>();
  const names = new Set<string>();
  let setting = outside;
  for (const named of query.with ?? []) {
    const before = setting;
    if (names.has(named.name))
      outside.state.context.diagnostics.report(messages.declaredTwice(named.name), named.span);
    names.add(named.name);
    const read = tableReader(named, before, reads.filter((name) => name === named.name).length > 1);
    const checkAlone = () => void read(before);
    unread.add(checkAlone);
    const use = (at: Setting) => (unread.delete(checkAlone), read(at));
    setting = {
      ...before,
      findTable: (name) => (name === named.name ? use : before.findTable(name)),
    };
  }
  // A query that is never read is checked all the same. The last comes first, as it may read others.
  const finish = () => [...unread].reverse().forEach((check) => unread.has(check) && check());
  return { setting, finish };
}

function tableReader(named: NamedQuery, own: Setting, isReadAgain: boolean) {
  const { state } = own;
  let isFaulty = false;
  let reread: (() => QueryResult) | undefined;
  return (at: Setting): QueryResult | undefined => {
    if (isFaulty || reread) return reread?.();
    const errors = state.context.diagnostics.errorCount;
    // It may name fields of the query around it only where that is also around its reader.
    const outer =
      at.outer === own.outer && own.outer
        ? { ...own.outer, uses: new Map<Column, Span>() }
        : undefined;
    const result = renamed(own.checkQuery(named.query, { ...own, outer }), named, own);
    isFaulty = state.context.diagnostics.errorCount > errors;
    for (const [column, span] of outer?.uses ?? []) own.outer?.uses.set(column, span);
    if (
      !result ||
      !isReadAgain ||
      outer?.uses.size ||
      (belowFilters(result.relation).kind === "scan" && !hasSubqueries(result.relation))
    )
      return result;
    reread = share(named.name, result, state);
    return reread();
  };
}

function hasSubqueries(relation: Relation): boolean {
  return nodesIn(relation).flatMap(exprsOf).some(hasSubquery);
}

function share(
  text: string,
  { relation, columns }: QueryResult,
  state: StatementState,
): () => QueryResult {
  const name = { text };
  state.shared.push({ name, table: relation });
  return () => {
    const copies = columns.map(
      (one) => [state.columns.held([one.operand.value], one.name), columnOf(one.operand)] as const,
    );
    const named = copies.map(([copy]) => ({ name: copy.name, operand: computed(copy, copy.name) }));
    return {
      relation: { kind: "reread", name, columns: new Map(copies) },
      columns: named,
      records: [],
    };
  };
}
