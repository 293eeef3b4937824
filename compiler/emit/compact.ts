// Makes the linked runtime a tenth smaller by its layout alone. Every name and statement stays.
//
// It goes by lines, since esbuild prints a statement to a line and a parser would add a fifth to
// the time of a compile. A test checks that the whole runtime is still the same code afterwards.

import { LABELS } from "../generate/labels.ts";

/** A line that starts with one of these would continue the statement before it. */
const CONTINUING = "([`+-/*";

interface Line {
  readonly depth: number;
  readonly code: string;
}

/** Indents with tabs, and leaves out comments, the linker's labels and spare punctuation. */
export function compacted(text: readonly string[]): string[] {
  const lines = text.map((line): Line => {
    const code = line.trimStart();
    return { depth: (line.length - code.length) / 2, code: withoutMarks(code) };
  });
  return withoutSpareBraces(withoutComments(lines)).map(({ depth, code }, index, all) => {
    const next = all.at(index + 1)?.code[0] ?? "}";
    const endsItself = code.endsWith(";") && !code.endsWith(" ;") && !CONTINUING.includes(next);
    return "\t".repeat(depth) + (endsItself ? code.slice(0, -1) : code);
  });
}

function withoutMarks(code: string): string {
  const label = LABELS.find((name) => code.startsWith(`${name}: `));
  return code.slice(label ? `${label}: `.length : 0).replaceAll("/* @__PURE__ */ ", "");
}

/** esbuild gives each comment that it keeps lines of its own. */
function withoutComments(lines: readonly Line[]): Line[] {
  let isOpen = false;
  return lines.filter(({ code }) => {
    const isBlock = isOpen || code.startsWith("/**");
    isOpen = isBlock && !code.endsWith("*/");
    return !isBlock && !code.startsWith("// ");
  });
}

/** The braces are spare around one simple statement that is the body of an `if` or a `for`. */
function withoutSpareBraces(lines: readonly Line[]): Line[] {
  const opens = (index: number): boolean => {
    const [head, body, end] = [0, 1, 2].map((ahead) => lines[index + ahead]?.code ?? "");
    const startsWithAny = (code: string, words: string[]) =>
      words.some((word) => code.startsWith(word));
    const isHead = startsWithAny(head, ["if (", "for ("]) && head.endsWith(") {");
    return (
      isHead && end === "}" && body.endsWith(";") && !startsWithAny(body, ["const ", "let ", "if "])
    );
  };
  return lines.flatMap((line, index) => {
    if (opens(index)) return { ...line, code: line.code.slice(0, -" {".length) };
    return opens(index - 2) ? [] : line;
  });
}
