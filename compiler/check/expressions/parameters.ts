import * as messages from "../../diagnostics/messages/check.ts";
import { decimalFromText, doubleFromText } from "../../../runtime/values/parse.ts";
import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { convertedLiteral } from "../../functions/entries/conversions.ts";
import { pagelessLiteral } from "../../functions/literals.ts";
import { textWidth } from "../../functions/typing.ts";
import type { Expr, ParameterValue } from "../../ir/expr.ts";
import type { DeclaredParameter, Statement } from "../../ir/program.ts";
import type { Relation } from "../../ir/relation.ts";
import type { Type } from "../../ir/types.ts";
import { exprsOf, nodesIn, partsOf } from "../../ir/walk.ts";
import { widthOf } from "../../ir/widths.ts";
import { headingOf } from "../../syntax/heading.ts";
import { relativeDays } from "../../syntax/literals.ts";
import type {
  LiteralSyntax,
  ParameterDeclaration,
  ParameterReference,
  TypedLiteral,
} from "../../syntax/tree.ts";
import type { CodePage } from "../../text/code-page.ts";
import { numberText } from "../../text/spelling.ts";
import type { Scope } from "../names/scope.ts";
import { declaredType } from "./cast.ts";

/** Checks each DECLARE. The code pages that a parameter is needed in are found later. */
export function checkDeclarations(
  declarations: readonly ParameterDeclaration[],
  diagnostics: Diagnostics,
) {
  const values = new Map<string, ParameterValue>();
  const declared: Omit<DeclaredParameter, "pages">[] = [];
  for (const { name, type: written, default: fallback, span } of declarations) {
    const type = declaredType(written);
    const typeName = headingOf(span.file, written.span);
    const text = fallback && defaultText(fallback, type);
    if (fallback && text === undefined)
      diagnostics.report(messages.badDefault(name, typeName), fallback.span);
    values.set(name, { kind: "parameter", index: declared.length, name, type, nullable: false });
    declared.push({ name, type, typeName, default: text });
  }
  return { values, declared };
}

export function resolveParameter(
  { name, span }: ParameterReference,
  scope: Scope,
): ParameterValue | undefined {
  const { parameters } = scope.context;
  return (
    parameters.get(name) ??
    scope.report(
      messages.unknownParameter(
        name,
        scope.suggest(name, () => parameters.keys()),
      ),
      span,
    )
  );
}

/** The code pages in which some statements use a parameter. */
export function pagesOf(index: number, statements: readonly Statement[]): CodePage[] {
  const usesIn = (relation: Relation): Expr[] =>
    partsOf(nodesIn(relation).flatMap(exprsOf)).flatMap((part) =>
      part.kind === "subquery"
        ? [...usesIn(part.relation), ...partsOf(part.value ? [part.value] : [])]
        : part,
    );
  const uses = statements.flatMap(({ relation }) => usesIn(relation));
  return [
    ...new Set(
      uses.flatMap((use) =>
        use.kind === "parameter" && use.index === index && use.type.kind === "text"
          ? use.type.page
          : [],
      ),
    ),
  ];
}

/** A default as `--set` would take it, if it is a value of the type. */
function defaultText(syntax: LiteralSyntax | TypedLiteral, type: Type): string | undefined {
  if (syntax.kind === "bytes") return undefined;
  if (syntax.kind === "relative")
    return type.kind === "date" ? `*${syntax.days < 0 ? "" : "+"}${syntax.days}` : undefined;
  const text =
    syntax.kind === "number" ? numberText(syntax.unscaled, syntax.scale) : syntax.text.normalize();
  if (type.kind === "text")
    return widthOf(text.replace(/ +$/, "")) <= textWidth({ type }) ? text : undefined;
  if (type.kind === "float") return doubleFromText(text) === undefined ? undefined : text;
  if (type.kind === "date" && relativeDays(text.trim()) !== undefined) return text;
  if (type.kind === "decimal" && decimalFromText(text, type.scale, "refuse") === undefined)
    return undefined;
  return convertedLiteral(pagelessLiteral(text), type) && text;
}
