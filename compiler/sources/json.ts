import { createRequire } from "node:module";
import type Jsonc from "jsonc-parser";
import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { badJson } from "../diagnostics/messages/sources.ts";
import { MAX_NESTING } from "../layouts/limits.ts";
import { attempt, fail } from "../layouts/parsing/failure.ts";

/** A JSON value with its position in the file, which `JSON.parse` does not give. */
export interface Json {
  /** For an object or array, this covers only the opening brace or bracket. */
  readonly span: Span;
  /** Present only for an object. A repeated name is kept, so that it can be reported. */
  readonly members?: readonly JsonMember[];
  /** Present only for a string or a number. */
  readonly value?: string | number;
}

export interface JsonMember {
  readonly name: string;
  readonly span: Span;
  readonly value: Json;
}

/** A complete number or keyword. jsonc-parser would split `080` and `80x` into two tokens. */
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?!\w)/y;
/** The caret goes under one literal, word or character, and not under a whole comment. */
const CARET = new RegExp(String.raw`${LITERAL.source}|\w+|[^]`, "y");

const VALUE = "a value";
const NAME = "a name in double quotes";

/** Parses strict JSON, without comments or trailing commas. Only the first error is reported. */
export function parseJson(file: SourceFile, diagnostics: Diagnostics): Json | undefined {
  // Most queries have no catalog, so the package is loaded on first use.
  const { parseTree, visit } = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;
  return attempt(diagnostics, () => {
    visit(file.text, syntaxChecker(file), { disallowComments: true });
    return toJson(parseTree(file.text) as Jsonc.Node, file);
  });
}

function toJson({ type, offset, length, value, children }: Jsonc.Node, file: SourceFile): Json {
  const span = { file, start: offset, end: offset + (children ? 1 : length) };
  if (type === "string" || type === "number") return { span, value };
  if (type !== "object" || !children) return { span };
  const members = children.map(({ children: pair = [] }) => {
    const [name, value] = pair.map((node) => toJson(node, file));
    return { name: String(name.value), span: name.span, value };
  });
  return { span, members };
}

/**
 * A visitor that stops at the first error. It limits nesting, since jsonc-parser recurses without
 * a limit. It also tracks what must come next, which the package's error codes often leave out.
 */
function syntaxChecker(file: SourceFile): Jsonc.JSONVisitor {
  const closers: string[] = [];
  let expected = VALUE;

  const matchAt = (pattern: RegExp, offset: number) => {
    pattern.lastIndex = offset;
    return pattern.exec(file.text)?.[0] ?? "";
  };
  const isTooDeep = () => expected === VALUE && closers.length > MAX_NESTING;
  const endValue = () => {
    expected = closers.length > 0 ? `a comma or ${closers.at(-1)}` : "the end of the file";
  };
  const open = (closer: string, offset: number) => {
    if (isTooDeep()) reject(offset, 1);
    closers.push(closer);
    expected = closer === "}" ? NAME : VALUE;
  };
  const close = (_offset: number, length: number) => {
    // The package also calls this at the end of a file that lacks the closing bracket.
    if (length === 0) return;
    closers.pop();
    endValue();
  };

  function reject(start: number, length: number): never {
    const isString = file.text[start] === '"';
    const token = isString ? file.text.slice(start, start + length) : matchAt(CARET, start);
    const span = { file, start, end: start + token.length };
    if (isTooDeep()) expected = `at most ${MAX_NESTING} levels of nesting`;
    if (isString && (expected === VALUE || expected === NAME)) {
      const hint = token.includes("\\") ? "write a backslash as \\\\, or use /" : undefined;
      fail(badJson("a string that ends on its line, with valid escapes", hint), span);
    }
    if (expected === VALUE && matchAt(LITERAL, start)) {
      // The package reads `true;` as one bad token, but only the semicolon is wrong.
      endValue();
      reject(span.end, 1);
    }
    const isBadNumber = expected === VALUE && /^\d/.test(token);
    fail(badJson(isBadNumber ? "a number" : expected, hintFor(token)), span);
  }

  return {
    onObjectBegin: (offset) => open("}", offset),
    onArrayBegin: (offset) => open("]", offset),
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty() {
      expected = "a colon";
    },
    onSeparator(separator) {
      expected = separator === "," && closers.at(-1) === "}" ? NAME : VALUE;
    },
    onLiteralValue(value, offset, length) {
      const isWhole = typeof value === "string" || matchAt(LITERAL, offset).length === length;
      if (!isWhole || isTooDeep()) reject(offset, length);
      endValue();
    },
    onError: (_code, offset, length) => reject(offset, length),
  };
}

function hintFor(token: string): string | undefined {
  if (token === "}" || token === "]") return "JSON allows no comma after the last item";
  if (token === "/" || token === "#") return "JSON allows no comments";
  return /^['‘’“”A-Za-z]/.test(token)
    ? 'put names and text in straight double quotes (")'
    : undefined;
}
