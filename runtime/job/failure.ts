import { JobError } from "../job-error.ts";
import { UsageError } from "./settings.ts";
import { ClosedPipe } from "./target.ts";
import { tell, writeMessage } from "./terminal.ts";

/** Says what went wrong, without a stack trace, and gives the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof UsageError) {
    tell("error", error.message, ["--help lists the options"]);
    return 2;
  }
  const { message = String(error), syscall, stack } = (error ?? {}) as NodeJS.ErrnoException;
  if (error instanceof JobError) tell("error", message, error.hints);
  else if (syscall) tell("error", message);
  else if (/allocat|out of memory/i.test(message)) {
    tell("error", `out of memory: ${message}`, ["give a smaller --memory, or fewer --threads"]);
  } else {
    tell("error", `internal error: ${message}`, [
      "this is a fault in mqflc: please report it, with what MQFL_DEBUG=1 shows",
    ]);
  }
  if (process.env.MQFL_DEBUG) writeMessage(`${stack}\n`);
  return 1;
}
