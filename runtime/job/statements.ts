import { statementBytes } from "../engine/index.ts";
import { targetPath } from "../input/find.ts";
import type { Job, Run, Statement, TargetFile } from "../run.ts";
import { writeTarget } from "./target.ts";
import { isTty } from "./terminal.ts";
import type { Write } from "./write.ts";

/** Each statement's target is in place before the next statement starts, since that may read it. */
export async function runStatements(job: Job, run: Run, write: Write): Promise<void> {
  const { signal } = run;
  for (const statement of job.statements) {
    signal?.throwIfAborted();
    const { target } = statement;
    const mayMakeFolder = target?.kind === "dsname" && target.member !== undefined;
    const { file, encode } = targetFile(statement, job, run);
    const chunks = statementBytes(statement, run);
    const options = { write: sparingTerminals(write, statement), mayMakeFolder, signal };
    await writeTarget(file, encode?.(chunks) ?? chunks, options);
  }
}

export function targetFile({ target, fileOf }: Statement, job: Job, run: Run): TargetFile {
  if (!target) return { file: "-" };
  // A job of release 1.0 that imports the runtime has no `fileOf`.
  return fileOf?.(target, run.places, job.query) ?? { file: targetPath(target, run.places) };
}

function sparingTerminals(write: Write, { onTerminal }: Statement): Write {
  if (!onTerminal) return write;
  let isShown: boolean | undefined;
  return (fd, bytes) => {
    isShown ??= isTty(fd);
    return write(fd, isShown ? Buffer.from(onTerminal(String(Buffer.from(bytes)))) : bytes);
  };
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
