// Cleans up on a signal or an exit.

import { os } from "../../core/node.ts";

/** The signals that end a process, that can be caught, and that Node does not use itself. */
const ENDING_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGBREAK",
  "SIGALRM",
  "SIGUSR2",
  "SIGXCPU",
];

/** The listeners on the process, and what they must do before it ends. */
interface Watch {
  readonly cleanUps: Set<() => void>;
  stop(): void;
}

/** All the jobs that a program imports share one watch, so any other listener is the program's. */
const WATCH = /* @__PURE__ */ Symbol.for("mqflc.watch");

export function endingSignals(): NodeJS.Signals[] {
  return ENDING_SIGNALS.filter((signal) => signal in os.constants.signals);
}

/**
 * Calls `cleanUp` if the process exits, or is ended by a signal, before the returned function is
 * called. Signals are caught only meanwhile, since a handler must wait for the event loop.
 */
export function onAbruptEnd(cleanUp: () => void): () => void {
  const shared = process as { [WATCH]?: Watch };
  const watch = (shared[WATCH] ??= startWatch());
  watch.cleanUps.add(cleanUp);
  return () => {
    if (!watch.cleanUps.delete(cleanUp) || watch.cleanUps.size > 0) return;
    watch.stop();
    delete shared[WATCH];
  };
}

function startWatch(): Watch {
  const cleanUps = new Set<() => void>();
  const signals = endingSignals();

  function cleanUpAll(): void {
    for (const cleanUp of cleanUps) cleanUp();
  }

  function onSignal(signal: NodeJS.Signals): void {
    // If the program listens too, it decides whether to end. Some programs end only if theirs is
    // the only listener, so this one is removed.
    if (process.listenerCount(signal) > 1) return void process.off(signal, onSignal);
    // The listener stays during clean-up, since Ctrl-C often comes twice: a parent passes it on.
    cleanUpAll();
    stop();
    endBy(signal);
  }

  /** Listens for a signal again when the program stops listening, as it does to re-raise it. */
  function onRemoval(event: string | symbol): void {
    const signal = signals.find((one) => one === event);
    if (signal && process.listenerCount(signal) === 0) process.on(signal, onSignal);
  }

  function stop(): void {
    process.off("exit", cleanUpAll).off("removeListener", onRemoval);
    for (const signal of signals) process.off(signal, onSignal);
  }

  process.on("exit", cleanUpAll).on("removeListener", onRemoval);
  for (const signal of signals) process.prependListener(signal, onSignal);
  return { cleanUps, stop };
}

/**
 * Ends the process by a signal, which the shell sees. `process.exit` can hang on a pending read.
 */
export function endBy(signal: NodeJS.Signals): never {
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
  // A container's first process is not ended by a signal that it has no handler for.
  process.exit(128 + os.constants.signals[signal]);
}
