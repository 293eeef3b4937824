import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { badJson } from "../diagnostics/messages/sources.ts";
import { attempt, fail } from "../layouts/cursor.ts";
import { MAX_NESTING } from "../layouts/limits.ts";

/** A JSON value with its place, which `JSON.parse` does not give. */
export interface Json {
  readonly span: Span;
  /** Of an object. */
  readonly members?: readonly JsonMember[];
  /** Of a string or a number. */
  readonly value?: string | number;
}

export interface JsonMember {
  readonly name: string;
  readonly span: Span;
  readonly value: Json;
}

const TOKEN = /[ \t\n]*("|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?!\w)|\w+|[^]|$)/y;

/** Reports the first mistake, if there is one. */
export function parseJson(file: SourceFile, diagnostics: Diagnostics): Json | undefined {
  return attempt(diagnostics, () => new JsonParser(file).whole());
}

class JsonParser {
  /** Of the token in hand. */
  private span: Span;
  private token = "";

  constructor(file: SourceFile) {
    this.span = { file, start: 0, end: 0 };
  }

  whole(): Json {
    this.advance();
    const json = this.value(0);
    if (this.token !== "") this.fail("the end of the file");
    return json;
  }

  private value(depth: number): Json {
    const { span, token } = this;
    if (depth > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of nesting`);
    if (token === "{") return { span, members: this.list("}", () => this.member(depth + 1)) };
    if (token === "[") {
      this.list("]", () => this.value(depth + 1));
      return { span };
    }
    if (token.startsWith('"')) return { span, value: this.text() };
    const isWord = ["true", "false", "null"].includes(token);
    if (!isWord && !/^-?\d/.test(token)) this.fail("a value");
    if (!isWord && /^-?0\d|[^\d.eE+-]|[eE]$/.test(token)) this.fail("a number");
    this.advance();
    return isWord ? { span } : { span, value: Number(token) };
  }

  private member(depth: number): JsonMember {
    const { span } = this;
    if (!this.token.startsWith('"')) this.fail("a name in double quotes");
    const name = this.text();
    if (!this.accept(":")) this.fail("a colon");
    return { name, span, value: this.value(depth) };
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    this.advance();
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(","));
    if (!this.accept(close)) this.fail(`a comma or ${close}`);
    return items;
  }

  private text(): string {
    let text: string;
    try {
      text = JSON.parse(this.token) as string;
    } catch {
      const hint = this.token.includes("\\") ? "write a backslash as \\\\, or use /" : undefined;
      fail(badJson("a string that ends on its line, with valid escapes", hint), this.span);
    }
    this.advance();
    return text;
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private advance(): void {
    const { file } = this.span;
    TOKEN.lastIndex = this.span.end;
    const first = TOKEN.exec(file.text)?.[1] ?? "";
    const start = TOKEN.lastIndex - first.length;
    const end = first === '"' ? stringEnd(file.text, start) : TOKEN.lastIndex;
    this.span = { file, start, end };
    this.token = file.text.slice(start, end);
  }

  private fail(expected: string): never {
    fail(badJson(expected, hintFor(this.token)), this.span);
  }
}

function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return Math.min(text.length, text[at] === '"' ? at + 1 : at);
}

function hintFor(token: string): string | undefined {
  if (token === "}" || token === "]") return "JSON allows no comma after the last item";
  if (token === "/" || token === "#") return "JSON allows no comments";
  return /^['‘’“”A-Za-z]/.test(token)
    ? 'put names and text in straight double quotes (")'
    : undefined;
}
