import { spell } from "../../runtime/input/dataset-name.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Program, Statement } from "../ir/program.ts";
import type { CheckOptions } from "../options.ts";
import { SourceResolver } from "../sources/resolve.ts";
import type { QuerySyntax, StatementSyntax } from "../syntax/tree.ts";
import { checkStatement } from "./check-statement.ts";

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
  const statements: Statement[] = [];
  // A statement that reads a faulty one's target could only echo its errors.
  const faultyTargets = new Set<string>();
  for (const written of syntax.statements) {
    const { format, library } = written === syntax.statements.at(-1) ? options : {};
    const statement = inputsOf(written).some((name) => faultyTargets.has(name))
      ? undefined
      : checkStatement(written, { diagnostics, resolver, strict, format, library });
    if (statement) statements.push(statement);
    else if (written.create) faultyTargets.add(spell(written.create.name));
  }
  resolver.finish();
  return diagnostics.errorCount > errorsBefore ? undefined : { text: syntax.file.text, statements };
}

function inputsOf({ from, join }: StatementSyntax): string[] {
  return [...from.names, ...(join?.source.names ?? [])].map(({ name }) => spell(name));
}
