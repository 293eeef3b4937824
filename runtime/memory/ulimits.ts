// The process's resource limits.

// These tell what `ulimit` still allows. Only Linux reports it, so elsewhere they give Infinity.

import { fs } from "../core/node.ts";

/** Gives the bytes left under `ulimit -v` and `ulimit -d`. */
export function addressSpaceLeft(): number {
  const limits = procFile("limits");
  const left = (name: string, use: string): number => {
    const most = numberAfter(name, limits);
    return most === undefined
      ? Infinity
      : most - 1024 * (numberAfter(use, procFile("status")) ?? 0);
  };
  return Math.min(left("address space", "VmSize:"), left("data size", "VmData:"));
}

/** Gives the descriptors left under `ulimit -n`. */
export function descriptorsLeft(): number {
  const most = numberAfter("open files", procFile("limits"));
  return most === undefined ? Infinity : most - fs.readdirSync("/proc/self/fd").length;
}

function numberAfter(name: string, text: string): number | undefined {
  const digits = new RegExp(`${name}\\s+(\\d+)`).exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function procFile(name: string): string {
  try {
    return process.platform === "linux" ? fs.readFileSync(`/proc/self/${name}`, "latin1") : "";
  } catch {
    return "";
  }
}
