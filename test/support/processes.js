import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { ENV, PATIENCE } from "./index.js";

/** Starts Node in a workspace. `ended` gives its status or signal, and its standard error. */
export function start(workspace, args, { env } = {}) {
  const child = spawn(process.execPath, args, {
    cwd: workspace.folder,
    env: { ...ENV, ...env },
    timeout: PATIENCE,
    killSignal: "SIGKILL",
  });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  // A test may end the process while it is still being fed.
  child.stdin.on("error", () => {});
  const ended = Promise.all([once(child, "exit"), once(child.stderr, "end")]).then(
    ([[status, signal]]) => {
      child.stdin.destroy();
      return { status, signal, stderr };
    },
  );
  return Object.assign(child, { ended });
}

/** Waits for something that another process brings about. */
export async function until(what, isTrue) {
  for (const deadline = Date.now() + PATIENCE; !isTrue(); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
  }
}

/** Resolves once the process has taken all but a pipe's worth of the bytes. */
export function feed(child, bytes) {
  return new Promise((resolve) => child.stdin.write(bytes, resolve));
}
