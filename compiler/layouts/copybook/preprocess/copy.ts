import type { DatasetName } from "../../../../runtime/core/dataset-name.ts";
import type { SourceFile } from "../../../diagnostics/diagnostic.ts";
import { layoutName } from "../../find-layout.ts";
import { Cursor, type Token } from "../../parsing/cursor.ts";
import { attempt } from "../../parsing/failure.ts";
import type { Library } from "../../parsing/library.ts";
import type { DataEntries } from "./divisions.ts";
import { parseReplacements, replace, type Replacement } from "./replacing.ts";
import { tokenize } from "./source-format.ts";

/** DB2 supplies these members itself, and they are not part of any record. */
const DB2_AREAS = ["SQLCA", "SQLDA"];

/** Applies COPY and REPLACE, and drops EXEC blocks. Returns undefined if a member is missing. */
export function preprocess(file: SourceFile, library: Library): DataEntries | undefined {
  const errorsBefore = library.diagnostics.errorCount;
  const expander = new CopyExpander(library);
  const copied: Token[] = [];
  expander.expand(file, copied);
  const tokens = applyReplaceStatements(copied, library);
  if (library.diagnostics.errorCount > errorsBefore || library.isAborted) return undefined;
  return { tokens, decimalComma: expander.decimalComma };
}

class CopyExpander {
  decimalComma = false;
  private readonly library: Library;
  private readonly lexed = new Map<SourceFile, DataEntries>();

  constructor(library: Library) {
    this.library = library;
  }

  expand(file: SourceFile, out: Token[]): void {
    const { diagnostics } = this.library;
    const entries = this.lexed.get(file) ?? tokenize(file, diagnostics);
    this.lexed.set(file, entries);
    this.decimalComma ||= entries.decimalComma;

    const cursor = new Cursor(entries.tokens, "the end of the file");
    while (!cursor.atEnd && !this.library.isAborted) {
      // COPY or EXEC before PIC or a period is a field's name, not a statement.
      const word = /^(PIC|PICTURE|\.)$/.test(cursor.keyword(1)) ? "" : cursor.keyword();
      if (word === "COPY") attempt(diagnostics, () => this.copy(cursor, out));
      else if (word === "EXEC") attempt(diagnostics, () => this.exec(cursor, out));
      else out.push(cursor.next());
    }
  }

  private copy(cursor: Cursor, out: Token[]): void {
    cursor.expect("COPY");
    const member = parseMember(cursor);
    const folder = cursor.accept("OF", "IN") && parseMember(cursor).text;
    cursor.skip("SUPPRESS", "PRINTING");
    const replacements = cursor.accept("REPLACING") ? parseReplacements(cursor) : [];
    cursor.skip(".");
    const start = out.length;
    this.include(member, folder, out);
    if (replacements.length === 0) return;
    for (const token of replace(out.splice(start), replacements, this.library)) out.push(token);
  }

  private exec(cursor: Cursor, out: Token[]): void {
    cursor.skip("EXEC", "SQL");
    const member = cursor.accept("INCLUDE") && parseMember(cursor);
    while (!cursor.atEnd && cursor.keyword() !== "END-EXEC") cursor.next();
    cursor.expect("END-EXEC");
    if (member && !DB2_AREAS.includes(member.text)) this.include(member, undefined, out);
  }

  private include(member: Token, folder: string | undefined, out: Token[]): void {
    const names: DatasetName[] = [layoutName(member.text)];
    if (folder) names.push(layoutName(`${folder}(${member.text})`));
    this.library.include(names, member.span, (file) => this.expand(file, out));
  }
}

function parseMember(cursor: Cursor): Token {
  const token = cursor.peek();
  const isName = token?.text && (token.kind === "word" || token.kind === "text");
  return isName ? cursor.next() : cursor.fail("the name of a copybook");
}

/** Each REPLACE statement applies until the next one. */
function applyReplaceStatements(tokens: readonly Token[], library: Library): Token[] {
  const segments: { replacements: Replacement[]; tokens: Token[] }[] = [
    { replacements: [], tokens: [] },
  ];
  const cursor = new Cursor(tokens, "the end of the file");
  while (!cursor.atEnd) {
    if (cursor.keyword() !== "REPLACE" || !/^(==|OFF|LEADING|TRAILING)$/.test(cursor.keyword(1))) {
      segments[segments.length - 1].tokens.push(cursor.next());
      continue;
    }
    cursor.next();
    const parse = () => (cursor.accept("OFF") ? [] : parseReplacements(cursor));
    segments.push({ replacements: attempt(library.diagnostics, parse) ?? [], tokens: [] });
    cursor.skip(".");
  }
  return segments.flatMap((segment) => replace(segment.tokens, segment.replacements, library));
}
