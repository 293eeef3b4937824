import { atSetOperator } from "../keywords.ts";
import type { Parser } from "../parser.ts";
import type { Expression, Query } from "../tree.ts";

/** A query in parentheses. */
export function parseSubquery(parser: Parser, feature = "a subquery"): Query {
  parser.leaveClassic();
  const first = parser.peek();
  const query = parser.nested(() => {
    parser.expect("(");
    return parser.rules.query(parser);
  });
  parser.expect(")");
  parser.noteNewForm(feature, first);
  return query;
}

/**
 * What starts `((SELECT ...)` may be a query or not, and only the word after that tells. This is
 * asked there, so that nothing is read twice.
 */
export function atRestOfQuery(parser: Parser): boolean {
  return atSetOperator(parser) || [")", "ORDER", "LIMIT", "OFFSET"].includes(parser.peek().key);
}

/** The query that fills a pair of parentheses, if the first expression in them starts one. */
export function continueQuery(parser: Parser, first: Expression): Query | undefined {
  if (first.kind !== "subquery" || first.test !== "value" || !atRestOfQuery(parser))
    return undefined;
  return parser.rules.query(parser, first.query);
}
