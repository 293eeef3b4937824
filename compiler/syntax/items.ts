import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { atCertainClause } from "./keywords.ts";
import { fallbackAt } from "./fallbacks.ts";
import { isDigits, isName, unquote } from "./lexer.ts";
import { parseLooseList } from "./lists.ts";
import { parseWholeNumber } from "./literals.ts";
import {
  AGGREGATE_FUNCTIONS,
  type AggregateSyntax,
  type FieldReference,
  type Item,
  type ParameterReference,
} from "./tree.ts";

/** A word in upper case, or a quoted name as it is written. */
export function parseName(cursor: Cursor, what: string): string {
  const token = cursor.peek();
  if (token.kind === "word") return cursor.take().key;
  if (token.kind !== "quotedName") cursor.expected(what);
  const name = unquote(cursor.take());
  if (name.trim() === "" || /[\p{Cc}\u2028\u2029]/u.test(name)) {
    cursor.diagnostics.report(messages.badQuotedName(), cursor.spanOf(token));
  }
  return name;
}

/** `:NAME`. */
export function parseParameter(cursor: Cursor): ParameterReference {
  const colon = cursor.take();
  if (!cursor.touches || !isName(cursor.peek()))
    cursor.expected("a parameter's name, right after the colon");
  const name = parseName(cursor, "a parameter's name").toUpperCase();
  cursor.noteNewForm("a parameter", colon);
  return { kind: "parameter", name, span: cursor.spanFrom(colon) };
}

/** A field or an aggregate of one, as the classic language, templates and DUPLICATE have them. */
export function parseItem(cursor: Cursor): Item {
  const name = AGGREGATE_FUNCTIONS.find((name) => cursor.at(name, "("));
  // COUNT(3) is an element of a table named COUNT.
  return name && !isDigits(cursor.peek(2)) ? parseAggregate(cursor, name) : parseField(cursor);
}

function parseAggregate(cursor: Cursor, name: AggregateSyntax["function"]): AggregateSyntax {
  const first = cursor.take();
  cursor.expect("(");
  if (cursor.at("DISTINCT") && cursor.peek(1).kind === "word" && cursor.peek(1).key !== "OF") {
    cursor.fail(messages.noDistinct(), cursor.spanOf(cursor.peek()));
  }
  const countsRows = name === "COUNT" && cursor.accept("*");
  const argument = countsRows ? undefined : cursor.nested(() => parseItem(cursor));
  cursor.expect(")");
  const written = `${name}(${argument?.written ?? "*"})`;
  return {
    kind: "aggregate",
    function: name,
    argument,
    distinct: false,
    written,
    span: cursor.spanFrom(first),
  };
}

interface Step {
  readonly name: string;
  readonly subscripts: readonly number[];
}

/** `NAME`, `GROUP.NAME` or `NAME OF GROUP`; subscripts may follow any of the names. */
export function parseField(cursor: Cursor): FieldReference {
  const first = cursor.peek();
  if (isDigits(first) || atCertainClause(cursor)) cursor.expected("a field name");
  const fallback = fallbackAt(cursor);
  const paths = [parsePath(cursor)];
  while (cursor.accept("OF")) paths.push(parsePath(cursor));

  const written = paths.map((path) => path.map(spellStep).join(".")).join(" OF ");
  const steps = paths.toReversed().flat();
  const subscripts = steps.flatMap((step) => step.subscripts);
  if (paths.length > 1) cursor.noteExtension("NAME OF GROUP", first);
  if (subscripts.length > 0) cursor.noteExtension("a subscript", first);
  return {
    kind: "field",
    name: steps[steps.length - 1].name,
    qualifiers: steps.slice(0, -1).map((step) => step.name),
    subscripts,
    written,
    ...(fallback && steps.length === 1 && { orElse: fallback }),
    span: cursor.spanFrom(first),
  };
}

function parsePath(cursor: Cursor): Step[] {
  const path = [parseStep(cursor)];
  while (cursor.at(".") && cursor.peek(1).key !== "*") {
    cursor.take();
    if (atCertainClause(cursor) && !cursor.touches) cursor.expected("a field name");
    path.push(parseStep(cursor));
  }
  return path;
}

function parseStep(cursor: Cursor): Step {
  const name = parseName(cursor, "a field name").toUpperCase();
  if (!cursor.at("(")) return { name, subscripts: [] };
  const hint = "a subscript is a whole number, and a function cannot be called here";
  const parseSubscript = () => parseWholeNumber(cursor, "a subscript, such as 1", hint);
  return { name, subscripts: parseLooseList(cursor, parseSubscript) };
}

function spellStep({ name, subscripts }: Step): string {
  return subscripted(name, subscripts);
}

export function subscripted(name: string, subscripts: readonly number[]): string {
  return subscripts.length > 0 ? `${name}(${subscripts.join(",")})` : name;
}
