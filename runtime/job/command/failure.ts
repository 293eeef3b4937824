// Reports a failure and its exit status.

import { ClosedPipe, UsageError, type JobError } from "../../core/errors.ts";
import { tell, writeMessage } from "../terminal.ts";

export function reportFailure(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  const isUsage = error instanceof UsageError;
  const { syscall, stack } = (error ?? {}) as NodeJS.ErrnoException;
  let { message = String(error), hints } = (error ?? {}) as Partial<JobError>;
  if (isUsage) hints = ["--help lists the options"];
  NOT_TINY: if (!hints && !syscall) {
    const isMemory = /allocat|out of memory/i.test(message);
    message = `${isMemory ? "out of memory" : "internal error"}: ${message}`;
    hints = isMemory
      ? ["give a smaller --memory, or fewer --threads"]
      : ["this is a fault in mqflc: please report it, with what MQFL_DEBUG=1 shows"];
  }
  tell("error", message, hints);
  NOT_TINY: if (process.env.MQFL_DEBUG && !isUsage) writeMessage(stack + "\n");
  return isUsage ? 2 : 1;
}
