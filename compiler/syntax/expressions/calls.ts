import { headingOf } from "../heading.ts";
import { acceptBeforeOperand } from "../keywords.ts";
import { type Token, unquote } from "../lexer.ts";
import { type Parser, POWER } from "../parser.ts";
import {
  AGGREGATE_FUNCTIONS,
  type AggregateSyntax,
  type CallSyntax,
  type CastSyntax,
  type Expression,
  isItem,
} from "../tree.ts";
import { parseType } from "../types.ts";
import { isBare, noteValue } from "./new-uses.ts";

/** What a function has between its parentheses. Its keywords may change its name. */
type Call = Pick<CallSyntax, "args"> & { readonly name?: string };

const KEYWORD_FORMS = new Map<string, (parser: Parser) => Call>([
  ["SUBSTRING", parseSubstring],
  ["SUBSTR", parseSubstring],
  ["POSITION", parsePosition],
  ["EXTRACT", parseExtract],
  ["TRIM", parseTrim],
]);

const TRIMS = { LEADING: "LTRIM", TRAILING: "RTRIM", BOTH: "TRIM" };

/** A word and the parentheses after it. */
export function parseCall(parser: Parser): Expression {
  const word = parser.take();
  const aggregate = AGGREGATE_FUNCTIONS.find((name) => name === word.key);
  if (!aggregate) parser.noteNewForm(`the function ${word.key}`, word);
  parser.expect("(");
  if (aggregate) return parseAggregate(parser, aggregate, word);
  if (word.key === "CAST" || word.key === "TRY_CAST") return parseCast(parser, word);

  const parse = KEYWORD_FORMS.get(word.key) ?? parseArguments;
  const { name = word.key, args }: Call = parser.at(")") ? { args: [] } : parse(parser);
  if (!parser.accept(")")) parser.expected('"," or ")"');
  return { kind: "call", name, args, span: parser.spanFrom(word) };
}

function parseAggregate(
  parser: Parser,
  name: AggregateSyntax["function"],
  word: Token,
): AggregateSyntax {
  const keyword = parser.peek();
  const distinct = acceptBeforeOperand(parser, "DISTINCT");
  const hasKeyword =
    distinct || (parser.peek(1).kind === "word" && acceptBeforeOperand(parser, "ALL"));
  if (hasKeyword) parser.noteNewForm(`${keyword.key} in an aggregate`, keyword);

  let argument: Expression | undefined;
  if (!parser.at("*", ")")) {
    argument = parser.rules.expression(parser);
    noteValue(parser, argument, isItem(argument), "in an aggregate");
  } else if (name === "COUNT" && !hasKeyword) parser.take();
  else parser.expected("a field name or an expression", "only COUNT(*) takes a star");
  const isPlain = !hasKeyword && (!argument || isBare(parser, argument));
  parser.expect(")");

  const span = parser.spanFrom(word);
  return {
    kind: "aggregate",
    function: name,
    argument,
    distinct,
    // It is spelt on demand, or else nested aggregates would read their text once for each level.
    get written() {
      if (!argument) return "COUNT(*)";
      return isPlain && isItem(argument)
        ? `${name}(${argument.written})`
        : headingOf(span.file, span);
    },
    span,
  };
}

function parseCast(parser: Parser, word: Token): CastSyntax {
  const operand = parser.rules.expression(parser);
  parser.expect("AS", `write ${word.key}(value AS type)`);
  const type = parseType(parser);
  parser.expect(")");
  return {
    kind: "cast",
    operand,
    type,
    isLenient: word.key === "TRY_CAST",
    span: parser.spanFrom(word),
  };
}

function parseArguments(parser: Parser, first = parser.rules.expression(parser)): Call {
  const args = [first];
  while (parser.accept(",")) args.push(parser.rules.expression(parser));
  return { args };
}

/** `s [FROM start] [FOR length]`. */
function parseSubstring(parser: Parser): Call {
  const { expression } = parser.rules;
  const text = expression(parser);
  if (!parser.at("FROM") && !parser.at("FOR")) return parseArguments(parser, text);
  const start: Expression = parser.accept("FROM")
    ? expression(parser)
    : { kind: "number", unscaled: 1n, scale: 0, span: parser.spanOf(parser.peek()) };
  return { args: parser.accept("FOR") ? [text, start, expression(parser)] : [text, start] };
}

/** `part IN whole`. */
function parsePosition(parser: Parser): Call {
  const part = parser.rules.expression(parser, POWER.test);
  if (!parser.accept("IN")) return parseArguments(parser, part);
  return { args: [part, parser.rules.expression(parser)] };
}

/** `part FROM date`. */
function parseExtract(parser: Parser): Call {
  const part = parser.peek();
  if (parser.peek(1).key !== "FROM") return parseArguments(parser);
  if (part.kind !== "word" && part.kind !== "text") parser.expected("a part, such as YEAR");
  parser.take();
  parser.take();
  const text = part.key || unquote(part).toUpperCase();
  return {
    args: [{ kind: "text", text, span: parser.spanOf(part) }, parser.rules.expression(parser)],
  };
}

/** `[LEADING | TRAILING | BOTH] [characters] FROM s`. */
function parseTrim(parser: Parser): Call {
  const { expression } = parser.rules;
  const name = Object.entries(TRIMS).find(([side]) =>
    parser.at(side, "FROM") ? parser.accept(side) : acceptBeforeOperand(parser, side),
  )?.[1];
  if (name ? parser.accept("FROM") : acceptBeforeOperand(parser, "FROM"))
    return { name, args: [expression(parser)] };
  const first = expression(parser);
  if (!parser.accept("FROM")) return { ...parseArguments(parser, first), name };
  return { name, args: [expression(parser), first] };
}
