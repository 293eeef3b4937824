// Messages on standard error.

// Node's process.stdout and process.stderr take milliseconds to set up, so descriptors are used.
import { orNothing } from "../core/errors.ts";
import type { Write } from "../core/job.ts";
import { fs } from "../core/node.ts";
import { STDERR, writeNow } from "./write.ts";

const STYLES = {
  error: "1;31",
  warning: "1;33",
  note: "1;36",
  hint: "32",
  strong: "1",
  faint: "2",
};

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export const plain: Paint = (_, text) => text;
const coloured: Paint = (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`;

export function isTty(fd: number): boolean {
  return fs.fstatSync(fd).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(fd);
}

/** Whether a descriptor is a terminal that understands escape sequences. */
export function isTerminal(fd: number): boolean {
  return process.env.TERM !== "dumb" && isTty(fd);
}

/** How to colour what goes to standard error. */
export function painter(): Paint {
  return !process.env.NO_COLOR && isTerminal(STDERR) ? coloured : plain;
}

/** Replaces characters that could move a cursor, add a line or reorder one. The length stays. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** Text that may have several lines, with the later ones indented. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n    ");
}

/** Prints a message that has no position in a file, and its hints. */
export function tell(
  severity: "error" | "warning" | "note",
  text: string,
  hints: readonly string[] = [],
): void {
  const say = (indent: string, word: keyof typeof STYLES, message: string): void => {
    let label = `${word}:`;
    NOT_TINY: label = painter()(word, label);
    writeMessage(`${indent}${label} ${printableLines(message)}` + "\n");
  };
  say("", severity, text);
  for (const hint of hints) say("  ", "hint", hint);
}

/** Makes a statement's `filterWrite`: `clean` makes its text safe if it goes to a terminal. */
export function onTerminal(clean: (text: string) => string): (write: Write) => Write {
  return (write) => {
    let isShown: boolean | undefined;
    return (fd, bytes) => {
      isShown ??= isTty(fd);
      return write(fd, isShown ? Buffer.from(clean(String(Buffer.from(bytes)))) : bytes);
    };
  };
}

export function writeMessage(text: string): void {
  // If standard error is closed or full, there is nowhere left to say so.
  orNothing(() => writeNow(STDERR, Buffer.from(text)));
}
