import { os } from "../node.ts";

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

/** An event of the process, so that it reaches every job which a program has imported. */
const ABANDON = "mqflc:abandon";

const cleanUps = /* @__PURE__ */ new Set<() => void>();

export function endingSignals(): NodeJS.Signals[] {
  return ENDING_SIGNALS.filter((signal) => signal in os.constants.signals);
}

/**
 * Calls `cleanUp` if the process exits, or is ended by a signal, before the returned function is
 * called. Signals are caught only meanwhile, since a handler must wait for the event loop.
 */
export function onAbruptEnd(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) {
    for (const event of ["exit", ABANDON]) process.on(event, cleanUpAll);
    for (const signal of endingSignals()) process.prependOnceListener(signal, onSignal);
  }
  cleanUps.add(cleanUp);
  return () => {
    cleanUps.delete(cleanUp);
    if (cleanUps.size > 0) return;
    for (const event of ["exit", ABANDON]) process.off(event, cleanUpAll);
    for (const signal of endingSignals()) process.off(signal, onSignal);
  };
}

function cleanUpAll(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program that listens for the signal decides for itself whether to end.
  if (process.listenerCount(signal) > 0) return;
  (process as NodeJS.EventEmitter).emit(ABANDON);
  endBy(signal);
}

/** Unlike `process.exit`, this cannot hang on a pending read, and it tells the shell why. */
export function endBy(signal: NodeJS.Signals): never {
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
  // A container's first process is not ended by a signal that it has no handler for.
  process.exit(128 + os.constants.signals[signal]);
}
