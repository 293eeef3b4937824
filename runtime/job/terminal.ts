// Node's process.stdout and process.stderr take milliseconds to set up, so descriptors are used.
import { fs } from "../node.ts";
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

/** Text that cannot move a cursor, add a line or reorder one. It keeps its length. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** Text that may have several lines, with the later ones indented. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n    ");
}

/** A message that has no place in a file, and what to do about it. */
export function tell(
  severity: "error" | "warning" | "note",
  text: string,
  hints: readonly string[] = [],
): void {
  const paint = painter();
  const advice = hints.map((hint) => `  ${paint("hint", "hint:")} ${printableLines(hint)}\n`);
  writeMessage(`${paint(severity, `${severity}:`)} ${printableLines(text)}\n${advice.join("")}`);
}

export function writeMessage(text: string): void {
  try {
    writeNow(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to say that standard error is closed or full.
  }
}
