import type { SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import { badBit, declaredTwice, fixedType } from "../../diagnostics/messages/layouts.ts";
import { withFiles } from "../file-descriptions.ts";
import { layoutName } from "../find-layout.ts";
import type { Declarations, Draft, Field, NamedCondition, Storage, TableChain } from "../layout.ts";
import { MAX_RECORD_LENGTH, recordTooLong } from "../limits.ts";
import { bitCondition } from "../parsing/bit-condition.ts";
import { Cursor } from "../parsing/cursor.ts";
import { attempt, fail } from "../parsing/failure.ts";
import { FieldIndex, type Reference } from "../parsing/field-index.ts";
import type { Library } from "../parsing/library.ts";
import { lexMap } from "./lexer.ts";
import { parseDate, parseMask, parseName, parseReference, parseText } from "./operands.ts";
import { isType, parseType } from "./types.ts";

type ReadIncluded = (file: SourceFile) => Declarations | undefined;

export function readMap(file: SourceFile, library: Library, read: ReadIncluded): Declarations {
  const map = new MapReader(library, read);
  for (const tokens of lexMap(file)) {
    if (library.isAborted) break;
    attempt(library.diagnostics, () => map.line(new Cursor(tokens, "the end of the line")));
  }
  return map.finish();
}

class MapReader {
  private readonly library: Library;
  private readonly readIncluded: ReadIncluded;
  private readonly fields = new FieldIndex();
  private readonly conditions: NamedCondition[] = [];
  private readonly attributes = new Map<string, { value: string; span: Span }>();
  /** The names and attributes that this map itself declares, without those that it includes. */
  private readonly declared = new Set<string>();
  private readonly counts = new Set<Field>();
  private countsHeader = false;
  /** The record length of each file (FD) of an included COBOL program. */
  private readonly files = new Map<string, number>();
  /** The record length so far, not counting the records in `files`. */
  private length = 0;
  /** The position that an offset of `*` means. It varies after a copybook with DEPENDING ON. */
  private next: { offset: number; varyingBefore?: TableChain } = { offset: 0 };
  private previous?: Field;
  /** True after an error that may have lost a field. Unknown names are then not reported. */
  private isIncomplete = false;

  constructor(library: Library, readIncluded: ReadIncluded) {
    this.library = library;
    this.readIncluded = readIncluded;
  }

  line(cursor: Cursor): void {
    const isField = /^(\d+|\*)$/.test(cursor.keyword(1)) && cursor.peek(2);
    if (isField) this.field(cursor);
    else if (cursor.keyword(1) !== "DATE" && cursor.accept("RECORD")) this.record(cursor);
    else if (cursor.keyword(2) !== "=" && cursor.accept("INCLUDE")) this.include(cursor);
    else if (cursor.keyword(1) === "BIT") this.bit(cursor);
    else this.changeEarlierField(cursor);
    if (!cursor.atEnd) cursor.fail("the end of the line");
  }

  finish(): Declarations {
    const files = [...this.files].map(([name, own]) => [name, Math.max(own, this.length)] as const);
    return {
      length: Math.max(this.length, ...this.files.values()),
      files: files.length > 0 ? new Map(files) : undefined,
      fields: this.fields.all,
      conditions: this.conditions,
      attributes: this.attributes,
      countsHeader: this.countsHeader,
      counts: this.counts,
    };
  }

  private field(cursor: Cursor): void {
    const wasIncomplete = this.isIncomplete;
    this.isIncomplete = true;
    const { span } = cursor;
    const name = parseName(cursor);
    const start = cursor.accept("*") ? this.next : { offset: cursor.integer("an offset") };
    const length = cursor.integer("a length");
    if (start.offset + length > MAX_RECORD_LENGTH) fail(recordTooLong(), span);
    const storage = parseType(cursor, length);
    const traits = { groups: [], tables: [], isGroup: false, inStar: true };
    const field: Field = { name, ...start, length, storage, ...traits, span };
    if (name !== "FILLER") {
      this.declare(name, span);
      this.fields.add(field);
    }
    this.previous = field;
    this.next = { ...start, offset: start.offset + length };
    this.length = Math.max(this.length, this.next.offset);
    this.isIncomplete = wasIncomplete;
    if (!cursor.atEnd) parseDate(cursor, field);
  }

  private record(cursor: Cursor): void {
    while (!cursor.atEnd) {
      const { span } = cursor;
      const name = parseName(cursor);
      this.declare(`${name}=`, span);
      cursor.expect("=");
      if (name === "ORIGIN") {
        this.countsHeader = cursor.expect("RDW", "DATA") === "RDW";
        continue;
      }
      const value = parseText(cursor, "a value");
      const end = cursor.peek(-1)?.span.end ?? span.end;
      this.attributes.set(name.toLowerCase(), { value, span: { ...span, end } });
    }
  }

  private include(cursor: Cursor): void {
    const { span } = cursor;
    let name = parseText(cursor, "the name of a layout");
    if (cursor.accept("(")) name += `(${parseName(cursor)}${cursor.expect(")")}`;
    const whole = this.library.include([layoutName(name)], span, this.readIncluded);
    this.isIncomplete ||= !whole;
    if (!whole) return;
    const fd = this.attributes.get("fd")?.value.toUpperCase();
    const included = fd && whole.files?.has(fd) ? withFiles(whole, [fd]) : whole;
    for (const [file, length] of included.files ?? []) this.files.set(file, length);
    for (const field of included.fields) this.fields.add(field);
    for (const count of included.counts ?? []) this.counts.add(count);
    for (const condition of included.conditions) this.conditions.push(condition);
    for (const [key, value] of included.attributes ?? []) {
      if (!this.attributes.has(key)) this.attributes.set(key, value);
    }
    if (!this.declared.has("ORIGIN=")) this.countsHeader ||= Boolean(included.countsHeader);
    this.previous = undefined;
    this.next = { offset: included.length, varyingBefore: included.varying };
    if (!included.files) this.length = Math.max(this.length, included.length);
  }

  private bit(cursor: Cursor): void {
    const { span } = cursor;
    const name = parseName(cursor);
    this.declare(name, span);
    cursor.expect("BIT");
    const maskSpan = cursor.span;
    const mask = parseMask(cursor);
    const named = cursor.accept("OF") && parseReference(cursor);
    const field = named ? this.resolve(named) : this.previous;
    if (!field && (named || this.isIncomplete)) return;
    if (!field) fail(badBit("no field comes before it"), span);
    const byte = mask.findIndex(Boolean);
    if (mask.filter(Boolean).length !== 1) fail(badBit("it must lie in one byte"), maskSpan);
    if (mask.length > field.length) fail(badBit(`it is longer than ${field.name}`), maskSpan);
    this.conditions.push(bitCondition(name, span, field, mask[byte], byte));
  }

  /** Parses `NAME [type] [DATE=pattern]`, which needs a type, a date pattern or both. */
  private changeEarlierField(cursor: Cursor): void {
    const reference = parseReference(cursor);
    const hasType = isType(cursor.keyword());
    if (!hasType && cursor.keyword() !== "DATE") {
      cursor.fail("an offset and a length, a type, DATE= or BIT");
    }
    const field = this.resolve(reference);
    if (hasType) {
      // Every type allows four bytes, so an unknown field causes no second error.
      const storage = parseType(cursor, field?.length ?? 4);
      if (field) this.retype(field, storage, reference.span);
    }
    if (!cursor.atEnd) parseDate(cursor, field);
  }

  private retype(field: Draft<Field>, storage: Storage, span: Span): void {
    if (field.isGroup) fail(fixedType(field.name, "a group"), span);
    if (this.counts.has(field)) fail(fixedType(field.name, "the count of a table"), span);
    Object.assign(field, { storage, date: undefined, pictureDigits: undefined });
  }

  private resolve(reference: Reference): Field | undefined {
    const fits = this.fields.matches(reference);
    if (fits.length === 0 && this.isIncomplete) return undefined;
    return this.fields.resolve(reference, this.library.diagnostics, fits);
  }

  private declare(name: string, span: Span): void {
    if (this.declared.has(name)) fail(declaredTwice(name), span);
    this.declared.add(name);
  }
}
