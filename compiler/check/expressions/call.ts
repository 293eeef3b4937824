import * as messages from "../../diagnostics/messages/check.ts";

import type { Signature } from "../../functions/definition.ts";
import { SECONDS_IN } from "../../functions/entries/dates.ts";
import { textOfLiteral } from "../../functions/literals.ts";
import { apply, NAMED_FUNCTIONS, SYNONYMS } from "../../functions/table.ts";

import type { Expr } from "../../ir/expr.ts";
import type { PlaceFunction } from "../../ir/relation.ts";

import { AGGREGATE_FUNCTIONS, type CallSyntax } from "../../syntax/tree.ts";

import type { Scope } from "../names/scope.ts";

import { asParameter } from "./arguments.ts";
import { allValid, type Argument, argumentsOf, type Clause } from "./clause.ts";
import { inOnePage, withPage } from "./code-pages.ts";
import { checkInputPattern, checkOutputPattern } from "./date-pattern.ts";
import { fitsField } from "./name.ts";
import { checkOccurrence, checkPlace } from "./places.ts";
import { unify } from "./unify.ts";

/** Checks a call against its entry in the function table. */
export function checkCall(syntax: CallSyntax, clause: Clause): Expr | undefined {
  const { scope } = clause;
  const name = Object.hasOwn(SYNONYMS, syntax.name) ? SYNONYMS[syntax.name] : syntax.name;
  const entry = NAMED_FUNCTIONS.get(name);
  if (!entry) {
    const known = () => [
      ...NAMED_FUNCTIONS.keys(),
      ...Object.keys(SYNONYMS),
      ...AGGREGATE_FUNCTIONS,
      "CAST",
      "TRY_CAST",
    ];
    const isField = fitsField(
      { kind: "field", name, qualifiers: [], subscripts: [], written: name, span: syntax.span },
      clause,
    );
    const span = { ...syntax.span, end: syntax.span.start + syntax.name.length };
    return scope.report(
      isField
        ? messages.computedSubscript(name)
        : messages.unknownFunction(name, scope.suggest(name, known)),
      span,
    );
  }
  const { build, signatures } = entry;
  if (name === "OCCURRENCE") return checkOccurrence(syntax, clause);
  if (!build) return checkPlace(name as PlaceFunction, syntax, clause);
  const { length } = syntax.args;
  const signature = signatures.find(
    ({ parameters, required = parameters.length, repeats }) =>
      length >= required && (repeats || length <= parameters.length),
  );
  const given = argumentsOf(syntax.args, clause);
  if (!signature)
    return scope.report(
      messages.argumentCount(
        name,
        length,
        signatures.map(({ form }) => form),
      ),
      syntax.span,
    );
  const args = given && checkArguments(name, signature, given, scope);
  return args && build(args);
}

function checkArguments(
  name: string,
  { parameters }: Signature,
  given: readonly Argument[],
  scope: Scope,
): Expr[] | undefined {
  if (parameters[0] === "alike") {
    // Text is compared by some of these functions, and must then have its code page.
    const isPageless =
      given.every(({ type }) => type.kind !== "text" || type.isPageless) && name !== "COALESCE";
    const values = unify(
      isPageless ? given.map((one) => ({ ...withPage(one, scope), span: one.span })) : given,
      name,
      scope,
    );
    return values?.map((value) =>
      value.type.kind === "date" ? apply("KNOWN_DATE", [value]) : value,
    );
  }
  const args = allValid(
    given.map((argument, at) => asParameter(parameters[at], argument, name, scope)),
  );
  if (!args) return undefined;
  if (parameters[1] === "input pattern") return checkInputPattern(args, given, scope);
  if (parameters[1] === "output pattern") return checkOutputPattern(args, given, scope);
  if (
    name === "EXTRACT" &&
    args[1].type.kind === "time" &&
    !(textOfLiteral(args[0]) in SECONDS_IN)
  ) {
    return scope.report(messages.partOfTime(textOfLiteral(args[0])), given[0].span);
  }
  const texts = inOnePage(args.filter((_, at) => parameters[at] === "text"));
  let next = 0;
  return args.map((arg, at) => (parameters[at] === "text" ? texts[next++] : arg));
}
