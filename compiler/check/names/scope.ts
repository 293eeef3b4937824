import * as messages from "../../diagnostics/messages/check.ts";
import type { Diagnostics, Message, Span } from "../../diagnostics/diagnostic.ts";
import type { Column } from "../../ir/expr.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import type { Source } from "../../ir/source.ts";
import { canBeInvalid, canBeNull, encodingOf, fieldType } from "../../ir/storage.ts";
import { aggregateType, type Type } from "../../ir/types.ts";
import type { Element } from "../../layouts/layout.ts";
import type { CheckOptions } from "../../options.ts";
import type { ResolvedSource, SourceResolver } from "../../sources/resolve.ts";
import { suggest } from "../../text/suggest.ts";
import { fieldOf, type AggregateOperand, type FieldOperand, type Operand } from "./operand.ts";

export interface Context {
  readonly diagnostics: Diagnostics;
  readonly resolver: SourceResolver;
  readonly strict: boolean;
  /** `--format`, if this is the last statement. */
  readonly format?: CheckOptions["format"];
  /** Whether a library gives this statement's rows, whatever its output form is. */
  readonly library?: boolean;
}

/** One of a statement's sources. */
export interface Side {
  readonly index: number;
  readonly source: Source;
  readonly resolved: ResolvedSource;
  /** What qualifies its fields: its alias, or else the qualifiers of its only name. */
  readonly prefix: readonly string[];
  /** Whether an outer join can give a row that has no record of this source. */
  readonly isOptional: boolean;
}

/** Each suggestion searches every name, so none is made after this many errors. */
const MOST_SUGGESTIONS = 100;

/** What the checker knows about one statement. It makes the statement's columns. */
export class Scope {
  readonly context: Context;
  readonly sides: readonly Side[];
  /** Each field that the job reads, and the first place that asks for it. */
  readonly read = new Map<FieldOperand, Span>();
  /** Each field that is compared, matched or used as a key, and the first place that does so. */
  readonly compared = new Map<FieldOperand, Span>();
  /** The size of the text literals so far, each padded to its field's length. */
  literalBytes = 0;
  private readonly fields: readonly Map<Element, FieldOperand>[];
  private readonly aggregates = new Map<FieldOperand | undefined, AggregateOperand[]>();
  private columnCount = 0;

  constructor(context: Context, sides: readonly Side[]) {
    this.context = context;
    this.sides = sides;
    this.fields = sides.map(() => new Map());
  }

  /** The source after FROM. */
  get from(): Source {
    return this.sides[0].source;
  }

  newColumn(name: string, type: Type, nullable: boolean, fallible = false): Column {
    return { kind: "column", id: ++this.columnCount, name, type, nullable, fallible };
  }

  fieldOperand({ index, source, isOptional }: Side, element: Element): FieldOperand {
    const known = this.fields[index].get(element);
    if (known) return known;
    const { field, name } = element;
    const { page, float } = encodingOf(field, source.attributes);
    const type = fieldType(field, source.attributes);
    const nullable = isOptional || canBeNull(element, source);
    const column = this.newColumn(name, type, nullable, canBeInvalid(element, source));
    const operand = {
      kind: "field",
      column,
      name,
      type,
      side: index,
      element,
      page,
      float,
    } as const;
    this.fields[index].set(element, operand);
    return operand;
  }

  /** The fields of a source that have been given a column so far. */
  fieldsOf({ index }: Side): FieldOperand[] {
    return [...this.fields[index].values()];
  }

  aggregate(name: AggregateCall["function"], argument?: FieldOperand): AggregateOperand {
    const known = this.aggregates.get(argument) ?? [];
    const found = known.find((aggregate) => aggregate.function === name);
    if (found) return found;
    const { result: column } = this.aggregateCall(name, argument?.column);
    const { type } = column;
    const operand = {
      kind: "aggregate",
      column,
      name: column.name,
      type,
      function: name,
      argument,
    } as const;
    this.aggregates.set(argument, [...known, operand]);
    return operand;
  }

  /** A call with a new column for its result. */
  aggregateCall(name: AggregateCall["function"], argument?: Column): AggregateCall {
    const type = aggregateType(name, argument?.type);
    const result = this.newColumn(`${name}(${argument?.name ?? "*"})`, type, name !== "COUNT");
    return { function: name, argument, result };
  }

  noteRead(operand: FieldOperand, span: Span): void {
    if (!this.read.has(operand)) this.read.set(operand, span);
  }

  noteCompared(operand: Operand, span: Span): void {
    if (operand.kind === "field" && !this.compared.has(operand)) this.compared.set(operand, span);
  }

  noteExtension(feature: string, span: Span): void {
    if (this.context.strict) this.report(messages.extension(feature), span);
  }

  /** Reports at `span`, and points at the layout's line for each of `operands`. */
  report(message: Message, span: Span, ...operands: Operand[]): undefined {
    const related = operands.flatMap((operand) => {
      const field = fieldOf(operand)?.element.field;
      return field?.span ? { span: field.span, text: `${field.name} is declared here` } : [];
    });
    this.context.diagnostics.report(message, span, ...related);
  }

  suggest(word: string, candidates: () => Iterable<string>): string | undefined {
    const { errorCount } = this.context.diagnostics;
    return errorCount < MOST_SUGGESTIONS ? suggest(word, candidates()) : undefined;
  }
}
