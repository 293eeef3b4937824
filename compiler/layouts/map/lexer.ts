import moo from "moo";
import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import type { Token } from "../parsing/cursor.ts";

let lexer: moo.Lexer | undefined;

const createLexer = () =>
  moo.compile({
    lineEnd: { match: "\n", lineBreaks: true },
    skipped: [{ match: /[^\S\n]+|[,;]|--.*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
    text: /[XxBb]?['‘’][^'‘’\n]*['‘’]/,
    quotedName: /["“”][^"“”\n]*(?:""[^"\n]*)*["“”]/,
    unclosed: /['‘’"“”].*/,
    openComment: { match: /\/\*[^]*/, lineBreaks: true },
    punctuation: /[=()]/,
    word: /(?:[^\s'‘’"“”=(),;/-]+|-(?!-)|\/(?!\*))+/,
  });

/** Returns the tokens of each line, leaving out lines that have none. */
export function lexMap(file: SourceFile): Token[][] {
  const lines: Token[][] = [[]];
  lexer ??= createLexer();
  for (const { type, text, offset } of lexer.reset(file.text)) {
    const line = lines[lines.length - 1];
    const span = { file, start: offset, end: offset + text.length };
    if (type === "lineEnd" && line.length > 0) lines.push([]);
    else if (type === "word" || type === "punctuation") {
      line.push({ kind: type, text: text.toUpperCase(), span });
    } else if (type === "quotedName") {
      line.push({ kind: type, text: text.slice(1, -1).replaceAll('""', '"'), span });
    } else if (type === "text") {
      const prefix = /^[XB]?/.exec(text.toUpperCase())?.[0] ?? "";
      line.push({ kind: type, text: text.slice(prefix.length + 1, -1), prefix, span });
    } else if (type === "unclosed" || type === "openComment") {
      line.push({ kind: "unclosed", text, span: { ...span, end: offset + 1 } });
    }
  }
  return lines.filter((line) => line.length > 0);
}

/** Returns a word in its original case, or the contents of quoted text. */
export function written({ kind, text, span }: Token): string {
  return kind === "word" ? span.file.text.slice(span.start, span.end) : text;
}
