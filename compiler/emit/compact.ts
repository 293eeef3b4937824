// Makes the linked runtime a tenth smaller by its layout alone. Every name and statement stays.
//
// It goes by lines, since esbuild prints a statement to a line and a parser would add a fifth to
// the time of a compile. A test checks that the whole runtime is still the same code afterwards.

import { LABELS } from "../generate/labels.ts";

/** A line that starts with one of these would continue the statement before it. */
const CONTINUING = "([`+-/*";

const MOST_JOINED = 240;

interface Line {
  readonly depth: number;
  readonly code: string;
}

/** Indents with tabs, and leaves out comments, the linker's labels and spare punctuation. */
export function compacted(text: readonly string[]): string[] {
  const lines = text.map((line): Line => {
    const code = line.trimStart();
    return { depth: (line.length - code.length) / 2, code: tightened(withoutMarks(code)) };
  });
  return withoutSpareBraces(withListsJoined(withoutComments(lines))).map(
    ({ depth, code }, index, all) => {
      const next = all.at(index + 1)?.code[0] ?? "}";
      const endsItself = code.endsWith(";") && !code.endsWith(" ;") && !CONTINUING.includes(next);
      return "\t".repeat(depth) + (endsItself ? code.slice(0, -1) : code);
    },
  );
}

function withoutMarks(code: string): string {
  const label = LABELS.find((name) => code.startsWith(`${name}: `));
  return code.slice(label ? `${label}: `.length : 0).replaceAll("/* @__PURE__ */ ", "");
}

/** Leaves out blanks inside braces, and the brackets of one parameter. Templates stay as they are. */
function tightened(code: string): string {
  if (code.includes("`")) return code;
  return code.replace(/(?<=\{) | (?=\})/g, "").replace(/\((\w+)\) =>/g, "$1 =>");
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

/** Puts a list of arguments, items or properties on one line, if each has one line and they fit. */
function withListsJoined(lines: readonly Line[]): Line[] {
  const joined: Line[] = [];
  for (const line of lines) {
    const isCloser = /^[)\]}]/.test(line.code);
    const start = isCloser ? joined.findLastIndex(({ depth }) => depth <= line.depth) : -1;
    const [head, ...items] = start < 0 ? [] : joined.slice(start).map(({ code }) => code);
    const isItem = (item: string, at: number) =>
      at < items.length - 1 ? item.endsWith(",") : !/[;{}]$/.test(item);
    const code = items.length > 0 && items.every(isItem) && head + items.join(" ") + line.code;
    if (code && code.length <= MOST_JOINED) joined.splice(start, Infinity, { ...line, code });
    else joined.push(line);
  }
  return joined;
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
