import { statementBytes } from "../engine/index.ts";
import { targetPath } from "../input/find.ts";
import type { Job, Run, Statement } from "../run.ts";
import { writeTarget } from "./target.ts";
import type { Write } from "./write.ts";

/** Each statement's target is in place before the next statement starts, since that may read it. */
export async function runStatements(
  statements: readonly Statement[],
  run: Run,
  write: Write,
): Promise<void> {
  const { signal } = run;
  for (const statement of statements) {
    signal?.throwIfAborted();
    const { target } = statement;
    const mayMakeFolder = target?.kind === "dsname" && target.member !== undefined;
    const chunks = statementBytes(statement, run);
    await writeTarget(outputPath(statement, run), chunks, { write, mayMakeFolder, signal });
  }
}

export function outputPath({ target }: Statement, run: Run): string {
  return target ? targetPath(target, run.places) : "-";
}

/** A misspelt name would otherwise let the job read or replace another file than was meant. */
export function warnOfStrayNames(job: Job, run: Run): void {
  if (run.places.dd.size === 0) return;
  // The text is searched, since `mqflc run` passes on the names of layouts too.
  const named = new Set(wordsOf(job.query));
  for (const name of run.places.dd.keys()) {
    if (wordsOf(name).every((word) => named.has(word))) continue;
    run.warn(`a path was given for ${name}, which the query does not name`);
  }
}

/** Names with their qualifiers. Two hyphens start a comment. */
function wordsOf(text: string): string[] {
  return text.toUpperCase().match(/(?:[\p{L}\w@#$£§.]|-(?!-))+/gu) ?? [];
}
