import { spell } from "../../runtime/core/dataset-name.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { idleLayout } from "../diagnostics/messages/sources.ts";
import type { Program, Statement } from "../ir/program.ts";
import type { CheckOptions } from "../options.ts";
import { SourceResolver } from "../sources/resolve.ts";
import type { QuerySyntax, SourceSyntax, StatementSyntax } from "../syntax/tree.ts";
import { sourcesIn } from "../syntax/walk.ts";
import { suggest } from "../text/suggest.ts";
import { checkDeclarations, pagesOf } from "./expressions/parameters.ts";
import { checkStatement } from "./statement.ts";
import * as messages from "../diagnostics/messages/check.ts";

/** Reports all that is wrong with a query, and gives its IR only if there is no error. */
export function checkQuery(
  syntax: QuerySyntax,
  options: CheckOptions,
  diagnostics: Diagnostics,
): Program | undefined {
  const errorsBefore = diagnostics.errorCount;
  const strict = options.strict ?? false;
  for (const { feature, span } of strict ? syntax.extensions : []) {
    diagnostics.report(messages.extension(feature), span);
  }

  const resolver = new SourceResolver(options, diagnostics);
  const { values: parameters, declared } = checkDeclarations(syntax.parameters, diagnostics);
  const statements: Statement[] = [];
  // A statement that reads a failed statement's target is skipped, since it would repeat the
  // errors.
  const faultyTargets = new Set<string>();
  for (const written of syntax.statements) {
    const { format, nested, library } = written === syntax.statements.at(-1) ? options : {};
    const statement = namesRead(written).some((name) => faultyTargets.has(name))
      ? undefined
      : checkStatement(written, {
          diagnostics,
          resolver,
          strict,
          parameters,
          format,
          nested,
          library,
        });
    if (statement) statements.push(statement);
    else if (written.create) faultyTargets.add(spell(written.create.name));
  }
  resolver.finish();
  for (const { create } of syntax.statements) {
    const refusal = create && resolver.refusalOf(create.name, syntax.file);
    if (!refusal) continue;
    diagnostics.report(messages.sparedTarget(refusal.message, refusal.hints[0]), create.span);
  }
  warnOfUnusedLayouts(syntax, options, diagnostics);
  if (diagnostics.errorCount > errorsBefore) return undefined;
  const withPages = declared.map((one, index) => ({ ...one, pages: pagesOf(index, statements) }));
  return { text: syntax.file.text, parameters: withPages, statements, files: resolver.files };
}

/** Warns of unused `--layout` names. A misspelt one would leave the source with its old layout. */
function warnOfUnusedLayouts(syntax: QuerySyntax, options: CheckOptions, diagnostics: Diagnostics) {
  const sources = syntax.statements.flatMap(sourcesOf);
  const layouts = sources.flatMap(({ using }) => (using?.kind === "name" ? spell(using.name) : []));
  const names = new Set(
    [...syntax.statements.flatMap(namesRead), ...layouts].map((name) => name.toUpperCase()),
  );
  for (const name of Object.keys(options.layout ?? {})) {
    if (!names.has(name.toUpperCase()))
      diagnostics.report(idleLayout(name, suggest(name.toUpperCase(), names)));
  }
}

function sourcesOf({ query }: StatementSyntax): SourceSyntax[] {
  return sourcesIn(query);
}

function namesRead(statement: StatementSyntax): string[] {
  return sourcesOf(statement).flatMap(({ names }) => names.map(({ name }) => spell(name)));
}
