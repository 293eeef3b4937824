import type { Expression, FromSyntax, Query, SelectSyntax, SourceSyntax } from "./tree.ts";

/** The direct parts of an expression, as written. A subquery's query and `orElse` are not parts. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "operation":
      return expression.operands;
    case "chain":
      return [expression.first, ...expression.rest.map(({ operand }) => operand)];
    case "call":
      return expression.args;
    case "aggregate":
      return present([expression.argument]);
    case "case": {
      const branches = expression.branches.flatMap(({ when, then }) => [when, then]);
      return present([expression.subject, ...branches, expression.otherwise]);
    }
    case "cast":
      return [expression.operand];
    case "interval":
      return [expression.count];
    case "subquery":
      return expression.test === "in" ? [expression.operand] : [];
    default:
      return [];
  }
}

/** An expression, and all its parts at any depth. */
export function partsOfSyntax(expression: Expression): Expression[] {
  return [expression, ...operandsOf(expression).flatMap(partsOfSyntax)];
}

/** Every source in a query, also in its WITH, derived tables, subqueries and set operands. */
export function sourcesIn(query: Query): SourceSyntax[] {
  const sources: SourceSyntax[] = [];

  function visitQuery(query: Query): void {
    for (const named of query.with ?? []) visitQuery(named.query);
    if (query.kind === "set") query.operands.forEach(visitQuery);
    else visitSelect(query);
    for (const { item } of query.orderBy?.keys ?? []) visitExpression(item);
  }

  function visitSelect({ select, from, where, groupBy, having }: SelectSyntax): void {
    for (const selected of select.kind === "items" ? select.items : []) {
      if (selected.kind === "item") visitExpression(selected.item);
    }
    visitFrom(from);
    present([where, ...(groupBy?.items ?? []), having?.condition]).forEach(visitExpression);
  }

  function visitFrom(from: FromSyntax): void {
    if (from.kind === "source") sources.push(from);
    else if (from.kind === "derived") visitQuery(from.query);
    else if (from.kind === "join") {
      visitFrom(from.left);
      visitFrom(from.right);
      if (from.on) visitExpression(from.on);
    }
  }

  function visitExpression(expression: Expression): void {
    for (const operand of operandsOf(expression)) visitExpression(operand);
    if (expression.kind === "subquery") visitQuery(expression.query);
  }

  visitQuery(query);
  return sources;
}

function present(expressions: readonly (Expression | undefined)[]): Expression[] {
  return expressions.filter((expression) => expression !== undefined);
}
