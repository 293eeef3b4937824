import { atAnyBoundary } from "../keywords.ts";
import type { Parser } from "../parser.ts";
import type { FromSyntax, SelectClauses, SelectSyntax } from "../tree.ts";
import { attemptClause, parseClauses, type Tail } from "./clauses.ts";
import { parseSources } from "./joins.ts";
import { parseSelection } from "./select-list.ts";

/** One SELECT with its clauses. There is no result if its items or sources have an error. */
export function parseSelect(parser: Parser, tail: Tail): SelectSyntax | undefined {
  const first = parser.peek();
  parser.expect("SELECT");
  // The source to come counts already. This bounds the SELECTs that are open, and so the stack.
  parser.countSource();
  const selection = attemptClause(parser, tail, () => parseSelection(parser));
  parser.sourceCount--;
  const attemptFrom = () => attemptClause(parser, tail, () => parseFrom(parser));
  // When something stray comes first, FROM is found on the second try.
  const from = attemptFrom() ?? (parser.at("FROM") ? attemptFrom() : undefined);
  const clauses: SelectClauses = {};
  parseClauses(parser, tail, clauses);
  return (
    selection &&
    from && { kind: "select", ...selection, from, ...clauses, span: parser.spanFrom(first) }
  );
}

function parseFrom(parser: Parser): FromSyntax {
  const { kind } = parser.peek();
  const isName = (kind === "word" || kind === "quotedName") && !atAnyBoundary(parser);
  parser.expect(
    "FROM",
    isName ? "commas separate the selected items, and AS names one" : undefined,
  );
  return parseSources(parser);
}
