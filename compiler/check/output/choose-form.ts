import * as messages from "../../diagnostics/messages/check.ts";
import type { CheckOptions } from "../../options.ts";
import type { StatementSyntax } from "../../syntax/tree.ts";
import type { Scope } from "../names/scope.ts";
import type { FormatOptions } from "./read-options.ts";

export type FormName = NonNullable<CheckOptions["format"]> | "template" | "dump" | "copy";

const BY_EXTENSION = ["csv", "jsonl", "parquet"] as const;

/** Chooses the output form. The first rule below that applies decides. */
export function chooseForm(
  syntax: StatementSyntax,
  options: FormatOptions,
  scope: Scope,
): FormName {
  const { query, create } = syntax;
  const select = query.kind === "select" ? query.select : undefined;
  const isOfRecords =
    query.kind === "select" &&
    !query.distinct &&
    scope.sides.length === 1 &&
    scope.sides[0].kind === "stored";
  if (select?.kind === "dump" && !isOfRecords) scope.report(messages.dumpOfJoin(), select.span);
  const isCopyable = select?.kind !== "items" && isOfRecords && !scope.from.dictionary;

  const asked = scope.context.format ?? formOfClauses(syntax, options);
  if (asked) return asked === "records" && isCopyable ? "copy" : asked;
  if (select?.kind === "dump") return "dump";
  if (!create) return "report";
  const extension = scope.context.resolver.targetExtension(create.name)?.toLowerCase();
  const named = BY_EXTENSION.find((form) => extension === `.${form}`);
  return named ?? (isCopyable ? "copy" : "dictionary");
}

function formOfClauses(syntax: StatementSyntax, options: FormatOptions): FormName | undefined {
  if (syntax.template) return "template";
  if (options.string?.value !== "NOSTRING") return syntax.options && "report";
  const isBare = options.dictionary?.value === "NODICTIONARY" || options.blockSize !== undefined;
  return isBare ? "records" : "dictionary";
}
