import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Aggregate, FieldOperand, Operand } from "../ir/operand.ts";
import type { Source, Statement } from "../ir/program.ts";
import { aggregateType, encodingOf, fieldType } from "../ir/types.ts";
import type { Element } from "../layouts/layout.ts";
import type { CheckOptions } from "../options.ts";
import type { ResolvedSource, SourceResolver } from "../sources/resolve.ts";
import { suggest } from "../text/suggest.ts";

export interface Context {
  readonly diagnostics: Diagnostics;
  readonly resolver: SourceResolver;
  readonly strict: boolean;
  /** `--format`, if this is the last statement. */
  readonly format?: CheckOptions["format"];
  /** Whether a library gives this statement's rows, whatever its form. */
  readonly library?: boolean;
}

/** One of a statement's two sources. */
export interface Side {
  readonly index: 0 | 1;
  readonly source: Source;
  readonly resolved: ResolvedSource;
  /** What qualifies its fields: its alias, or else the qualifiers of its only name. */
  readonly prefix: readonly string[];
}

/** Each suggestion searches every name, so a flood of errors goes without. */
const MOST_SUGGESTIONS = 100;

/** What the rules know about one statement, and the maker of its operands. */
export class Scope {
  readonly context: Context;
  readonly sides: readonly Side[];
  /** The join has no keys here. */
  readonly sources: Pick<Statement, "from" | "join">;
  /** Each field that the job reads, and the first place that asks for it. */
  readonly read = new Map<FieldOperand, Span>();
  /** Likewise for those that are compared, matched, or used as keys. */
  readonly compared = new Map<FieldOperand, Span>();
  /** The size of the text literals so far, each padded to its field's length. */
  literalBytes = 0;
  private readonly fields = [new Map<Element, FieldOperand>(), new Map<Element, FieldOperand>()];
  private readonly aggregates = new Map<FieldOperand | undefined, Aggregate[]>();

  constructor(context: Context, sides: readonly Side[], sources: Scope["sources"]) {
    this.context = context;
    this.sides = sides;
    this.sources = sources;
  }

  fieldOperand({ index, source }: Side, element: Element): FieldOperand {
    const { field, name } = element;
    const { page, float } = encodingOf(field, source.attributes);
    const operand = this.fields[index].get(element) ?? {
      kind: "field",
      name,
      side: index,
      element,
      type: fieldType(field, source.attributes),
      page,
      float,
    };
    this.fields[index].set(element, operand);
    return operand;
  }

  aggregate(name: Aggregate["function"], argument?: FieldOperand): Aggregate {
    const known = this.aggregates.get(argument) ?? [];
    const found = known.find((aggregate) => aggregate.function === name);
    if (found) return found;
    const aggregate: Aggregate = {
      kind: "aggregate",
      name: `${name}(${argument?.name ?? "*"})`,
      type: aggregateType(name, argument?.type),
      ...(argument ? { function: name, argument } : { function: "COUNT" }),
    };
    this.aggregates.set(argument, [...known, aggregate]);
    return aggregate;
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
      const field = (operand.kind === "field" ? operand : operand.argument)?.element.field;
      return field?.span ? { span: field.span, text: `${field.name} is declared here` } : [];
    });
    this.context.diagnostics.report(message, span, ...related);
  }

  suggest(word: string, candidates: () => Iterable<string>): string | undefined {
    const { errorCount } = this.context.diagnostics;
    return errorCount < MOST_SUGGESTIONS ? suggest(word, candidates()) : undefined;
  }
}
