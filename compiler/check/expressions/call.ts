import path from "node:path";
import * as messages from "../../diagnostics/messages/check.ts";
import { FILE_NAME_LENGTH } from "../../../runtime/input/files/file-names.ts";
import type { Signature } from "../../functions/definition.ts";
import { SECONDS_IN } from "../../functions/entries/dates.ts";
import { textOfLiteral } from "../../functions/literals.ts";
import { apply, NAMED_FUNCTIONS, SYNONYMS } from "../../functions/table.ts";
import { computedDecimal, textIn } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import type { PlaceFunction } from "../../ir/relation.ts";
import { aggregateType, type Type } from "../../ir/types.ts";
import { AGGREGATE_FUNCTIONS, type CallSyntax } from "../../syntax/tree.ts";
import { UNICODE } from "../../text/code-page.ts";
import type { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";
import { asParameter } from "./arguments.ts";
import { allValid, type Argument, argumentsOf, type Clause } from "./clause.ts";
import { inOnePage, withPage } from "./code-pages.ts";
import { checkInputPattern, checkOutputPattern } from "./date-pattern.ts";
import { fitsField, levelsOf } from "./name.ts";
import { unify } from "./unify.ts";

const PLACE_TYPES: Record<PlaceFunction, (side: StoredSide, scope: Scope) => Type> = {
  RECORD_NUMBER: () => aggregateType("COUNT"),
  RECORD_LENGTH: () => computedDecimal(8, 0, true),
  // It is in the first source's code page, unless that cannot hold a name that is known now.
  FILE_NAME({ source }, { from, context }) {
    const { page } = from.attributes;
    const names = [...context.resolver.files, ...source.names.map(({ name }) => name)];
    const fits = names.every((name) =>
      [...path.basename(name).normalize()].every((one) => page.byteOf(one) !== undefined),
    );
    return { ...textIn(fits ? page : UNICODE, FILE_NAME_LENGTH), length: FILE_NAME_LENGTH };
  },
};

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

/** RECORD_NUMBER and its like, which tell of the record of one source. */
function checkPlace(
  name: PlaceFunction,
  { args, span }: CallSyntax,
  clause: Clause,
): Expr | undefined {
  const [alias] = args;
  const levels = levelsOf(clause);
  const written = args.length === 1 && alias.kind === "field" ? alias.written : undefined;
  const isMeant = (side: Side) =>
    alias ? side.prefix.join(".") === written : levels[0].sides.length === 1;
  const level = levels.slice(0, alias ? undefined : 1).find(({ sides }) => sides.some(isMeant));
  const side = level?.sides.find(isMeant);
  if (side?.kind !== "stored") {
    const aliases = levels[0].sides.flatMap(
      (one) => (one.kind === "stored" && one.prefix.join(".")) || [],
    );
    return clause.scope.report(
      side ? messages.placeOfQuery(name) : messages.placeNeedsAlias(name, aliases[0]),
      alias?.span ?? span,
    );
  }
  const column =
    [...side.places].find(([, known]) => known === name)?.[0] ??
    clause.scope.state.columns.make({
      name: `${name}(${written ?? ""})`,
      type: PLACE_TYPES[name](side, clause.scope),
      nullable: side.isOptional,
      fallible: false,
    });
  side.places.set(column, name);
  level?.noteUse?.(column, span);
  return column;
}
