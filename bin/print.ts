import type { Diagnostics } from "../compiler/diagnostics/diagnostic.ts";
import { render } from "../compiler/diagnostics/render.ts";
import { writeTarget } from "../runtime/job/target/write-target.ts";
import { painter, writeMessage } from "../runtime/job/terminal.ts";
import { STDOUT, writeNow } from "../runtime/job/write.ts";

/** Writes a file whole or not at all. By default it is standard output. */
export function print(text: string, file = "-"): Promise<void> {
  return writeTarget(file, [Buffer.from(text)]);
}

/** Prints help text. A closed pipe is not worth reporting here, so it is ignored. */
export function printSync(text: string): void {
  try {
    writeNow(STDOUT, Buffer.from(text));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

/** Shows the diagnostics, and gives the exit status that they mean. */
export function report(diagnostics: Diagnostics, { quiet = false } = {}): number {
  const shown = diagnostics.all.filter(({ severity }) => !quiet || severity !== "note");
  if (shown.length > 0) writeMessage(render(shown, painter()));
  return diagnostics.errorCount > 0 ? 1 : 0;
}
