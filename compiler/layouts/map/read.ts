import type { SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/layouts.ts";
import type { Expression } from "../../syntax/tree.ts";
import { withFiles } from "../file-descriptions.ts";
import { layoutName } from "../find-layout.ts";
import type { Declarations, Draft, Field, NamedCondition, Storage } from "../layout.ts";
import { MAX_NESTING, MAX_RECORD_LENGTH, nestedTooDeep, recordTooLong } from "../limits.ts";
import { bitCondition } from "../parsing/bit-condition.ts";
import type { Cursor } from "../parsing/cursor.ts";
import { attempt, fail } from "../parsing/failure.ts";
import { FieldIndex, nearest, type Reference } from "../parsing/field-index.ts";
import type { Library } from "../parsing/library.ts";
import { Block, type SectionClauses } from "./block.ts";
import { type LineKind, linesOf, parseExpression } from "./lines.ts";
import { parseDate, parseMask, parseName, parseReference, parseText } from "./operands.ts";
import { referencesIn, RuleSet } from "./rules.ts";
import { isType, parseType } from "./types.ts";

type ReadIncluded = (file: SourceFile) => Declarations | undefined;

export function readMap(file: SourceFile, library: Library, read: ReadIncluded): Declarations {
  const map = new MapReader(library, read);
  for (const [kind, cursor] of linesOf(file, (name) => map.hasField(name))) {
    if (library.isAborted) break;
    attempt(library.diagnostics, () => map.line(kind, cursor));
  }
  return map.finish();
}

const SECTION_CLAUSES = ["AT", "LENGTH", "COUNT", "WHEN"];

class MapReader {
  private readonly library: Library;
  private readonly readIncluded: ReadIncluded;
  private readonly fields = new FieldIndex();
  private readonly computed = new FieldIndex();
  private readonly conditions: NamedCondition[] = [];
  private readonly rules: RuleSet;
  private readonly attributes = new Map<string, { value: string; span: Span }>();
  /** The names and attributes that this map itself declares, without those that it includes. */
  private readonly declared = new Set<string>();
  private readonly counts = new Set<Field>();
  private countsHeader = false;
  /** The record length of each file (FD) of an included COBOL program. */
  private readonly files = new Map<string, number>();
  /** The block that the next line belongs to. */
  private block: Block;
  private previous?: Field;
  /** True after an error that may have lost a field. Unknown names are then not reported. */
  private isIncomplete = false;
  private readonly errorsBefore: number;

  private readonly readers: Record<LineKind, (cursor: Cursor) => void> = {
    field: (cursor) => this.field(cursor),
    bit: (cursor) => this.bit(cursor),
    change: (cursor) => this.changeEarlierField(cursor),
    computed: (cursor) => this.computedField(cursor),
    RECORD: (cursor) => this.record(cursor),
    INCLUDE: (cursor) => this.include(cursor),
    TYPE: (cursor) => this.type(cursor),
    WHERE: (cursor) => this.where(cursor),
    SECTION: (cursor) => this.openSection(cursor),
    END: (cursor) => this.closeSection(cursor),
    "LENGTH IS": (cursor) => this.recordLength(cursor),
    "NULL WHEN": (cursor) => this.nullRule(cursor),
  };

  constructor(library: Library, readIncluded: ReadIncluded) {
    this.library = library;
    this.readIncluded = readIncluded;
    this.errorsBefore = library.diagnostics.errorCount;
    this.rules = new RuleSet(library.diagnostics);
    this.block = new Block(this.rules.sections);
  }

  hasField(name: string): boolean {
    return this.fields.matches({ name, qualifiers: [] }).length > 0;
  }

  line(kind: LineKind, cursor: Cursor): void {
    this.readers[kind](cursor);
    if (!cursor.atEnd) cursor.fail("the end of the line");
  }

  finish(): Declarations {
    const { diagnostics, isAborted } = this.library;
    for (; this.block.outer; this.block = this.block.outer) {
      const { name = "", span } = this.block.group ?? {};
      if (!isAborted) diagnostics.report(messages.unendedSection(name), span);
    }
    const isWhole = diagnostics.errorCount === this.errorsBefore;
    const rules = this.rules.finish(this.fields, this.conditions, isWhole);
    const length = Math.max(this.block.length, this.rules.reach());
    const files = [...this.files].map(([name, own]) => [name, Math.max(own, length)] as const);
    return {
      length: Math.max(length, ...this.files.values()),
      files: files.length > 0 ? new Map(files) : undefined,
      fields: this.fields.all,
      conditions: this.conditions,
      attributes: this.attributes,
      countsHeader: this.countsHeader,
      counts: this.counts,
      parts: this.block.parts,
      rules,
    };
  }

  private field(cursor: Cursor): void {
    const wasIncomplete = this.isIncomplete;
    this.isIncomplete = true;
    const { block } = this;
    const { span } = cursor;
    const name = parseName(cursor);
    const start = cursor.accept("*") ? block.next : { offset: cursor.integer("an offset") };
    const length = cursor.integer("a length");
    if (start.offset + length > MAX_RECORD_LENGTH) fail(recordTooLong(), span);
    const storage = parseType(cursor, length);
    if (name !== "FILLER") this.declareInBlock(name, span);
    const place = block.place(start, length);
    const field: Field = { name, ...place, length, storage, ...block.traits, isGroup: false, span };
    if (name !== "FILLER") {
      this.fields.add(field);
      block.addMember(field);
    }
    this.previous = field;
    this.isIncomplete = wasIncomplete;
    if (!cursor.atEnd) parseDate(cursor, field);
  }

  private record(cursor: Cursor): void {
    cursor.next();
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
    cursor.next();
    const { block } = this;
    const { span } = cursor;
    let name = parseText(cursor, "the name of a layout");
    if (cursor.accept("(")) name += `(${parseName(cursor)}${cursor.expect(")")}`;
    const whole = this.library.include([layoutName(name)], span, this.readIncluded);
    this.isIncomplete ||= !whole;
    if (!whole) return;
    const fd = this.library.placement.fd ?? this.attributes.get("fd")?.value.toUpperCase();
    const included = fd && whole.files?.has(fd) ? withFiles(whole, [fd]) : whole;
    const { types = [], where = [], length } = included.rules ?? {};
    if (block.outer && (types.length + where.length > 0 || length))
      fail(messages.notInSection("a map with TYPE, WHERE or LENGTH IS"), span);
    for (const type of types) this.declare(`TYPE ${type.name}`, span);
    block.adopt(included);
    this.rules.include(included.rules);
    for (const field of included.fields) this.fields.add(field);
    for (const field of included.rules?.computed ?? []) this.computed.add(field);
    for (const count of included.counts ?? []) this.counts.add(count);
    for (const condition of included.conditions) this.conditions.push(condition);
    this.previous = undefined;
    if (!included.files || block.outer) block.length = Math.max(block.length, included.length);
    if (block.outer) return;
    for (const [file, length] of included.files ?? []) this.files.set(file, length);
    for (const [key, value] of included.attributes ?? []) {
      if (!this.attributes.has(key)) this.attributes.set(key, value);
    }
    if (!this.declared.has("ORIGIN=")) this.countsHeader ||= Boolean(included.countsHeader);
  }

  private bit(cursor: Cursor): void {
    const { span } = cursor;
    const name = parseName(cursor);
    this.declareInBlock(name, span);
    cursor.expect("BIT");
    const maskSpan = cursor.span;
    const mask = parseMask(cursor);
    const named = cursor.accept("OF") && parseReference(cursor);
    const field = named ? this.resolve(named) : this.previous;
    if (!field && (named || this.isIncomplete)) return;
    const { badBit } = messages;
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
      cursor.fail("an offset and a length, a type, DATE=, BIT, = or NULL WHEN");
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
    const { fixedType } = messages;
    if (field.isGroup) fail(fixedType(field.name, "a group"), span);
    if (this.counts.has(field)) fail(fixedType(field.name, "the count of a table"), span);
    Object.assign(field, { storage, date: undefined, pictureDigits: undefined });
  }

  /** A computed field takes the subscripts of the fields that it names without any. */
  private computedField(cursor: Cursor): void {
    const { span } = cursor;
    const name = parseName(cursor);
    this.declareInBlock(name, span);
    cursor.expect("=");
    const formula = this.expression(cursor);
    if (!formula) return;
    const { groups, tables: own } = this.block.traits;
    const tables = referencesIn(formula)
      .filter(({ subscripts }) => subscripts.length === 0)
      .map(({ name, qualifiers }) => ({ name, qualifiers: qualifiers.toReversed() }))
      .flatMap((named) => [this.fields, this.computed].flatMap((all) => this.near(named, all)))
      .map((field) => field.tables)
      .filter((tables) => own.every((table, at) => tables[at] === table))
      .reduce((deepest, tables) => (tables.length > deepest.length ? tables : deepest), own);
    const place = { offset: 0, length: 0, section: this.block.group?.section };
    const traits = { groups, tables, isGroup: false, inStar: false };
    const field: Field = { name, ...place, storage: { kind: "hex" }, ...traits, formula, span };
    this.computed.add(field);
    this.rules.computed.push(field);
  }

  private nullRule(cursor: Cursor): void {
    const field = this.resolve(parseReference(cursor));
    cursor.expect("NULL");
    cursor.expect("WHEN");
    const condition = this.expression(cursor);
    if (field && condition) this.rules.addNullRule(field, condition);
  }

  private type(cursor: Cursor): void {
    this.startOutsideSections(cursor, "TYPE");
    const reference = parseReference(cursor);
    const { name, span } = reference;
    const group = this.resolve(reference);
    this.declare(`TYPE ${name}`, span);
    if (group?.tables.length) fail(messages.typeInTable(name), span);
    cursor.expect("WHEN");
    const when = this.expression(cursor);
    const parent = cursor.accept("PARENT") ? parseReference(cursor) : undefined;
    if (group && when) this.rules.addType({ name, group, when }, parent);
  }

  private where(cursor: Cursor): void {
    this.startOutsideSections(cursor, "WHERE");
    const syntax = this.expression(cursor);
    if (syntax) this.rules.where.push({ syntax });
  }

  private recordLength(cursor: Cursor): void {
    this.declare("LENGTH IS", cursor.span);
    this.startOutsideSections(cursor, "LENGTH IS");
    const syntax = this.expression(cursor);
    if (syntax) this.rules.length = { syntax };
  }

  private startOutsideSections(cursor: Cursor, keywords: string): void {
    if (this.block.outer) fail(messages.notInSection(keywords), cursor.span);
    cursor.skip(...keywords.split(" "));
  }

  /** A section is opened even if its line has an error, so that its END is no second one. */
  private openSection(cursor: Cursor): void {
    cursor.next();
    const { span } = cursor;
    const clauses: Draft<SectionClauses> = {};
    let name = "";
    try {
      name = parseName(cursor);
      this.declareInBlock(name, span);
      if (this.block.traits.groups.length >= MAX_NESTING) this.library.abort(nestedTooDeep(), span);
      while (!cursor.atEnd) {
        const { span } = cursor;
        const word = cursor.expect(...SECTION_CLAUSES);
        const clause = word.toLowerCase() as keyof SectionClauses;
        if (clauses[clause]) fail(messages.declaredTwice(word), span);
        clauses[clause] = this.expression(cursor);
      }
    } finally {
      this.block = this.block.open(name, span, clauses);
      this.fields.add(this.block.group as Field);
      this.previous = undefined;
    }
  }

  private closeSection(cursor: Cursor): void {
    const { block } = this;
    const { span } = cursor.next();
    if (!block.outer) fail(messages.strayEnd(), span);
    this.block = block.outer;
    this.previous = undefined;
    block.close();
  }

  private expression(cursor: Cursor): Expression | undefined {
    const syntax = parseExpression(cursor, this.library.diagnostics);
    if (syntax) this.rules.note(syntax);
    return syntax;
  }

  private resolve(reference: Reference): Field | undefined {
    const fits = this.near(reference, this.fields);
    if (fits.length === 0 && this.isIncomplete) return undefined;
    return this.fields.resolve(reference, this.library.diagnostics, fits);
  }

  private near(name: Omit<Reference, "span">, index: FieldIndex): Field[] {
    return nearest(index.matches(name), this.block.traits.groups, (field) => field);
  }

  private declareInBlock(name: string, span: Span): void {
    const { groups } = this.block.traits;
    this.declare([...groups, name].join("."), span);
    if (groups.length === 0) this.rules.replaceIncluded(name);
  }

  private declare(name: string, span: Span): void {
    if (this.declared.has(name)) fail(messages.declaredTwice(name), span);
    this.declared.add(name);
  }
}
