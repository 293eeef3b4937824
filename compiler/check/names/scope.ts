import * as messages from "../../diagnostics/messages/check.ts";
import type { Message, Span } from "../../diagnostics/diagnostic.ts";
import { exprText } from "../../functions/print.ts";
import { keyOf } from "../../functions/rewriting.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall, Relation } from "../../ir/relation.ts";
import type { Source } from "../../ir/source.ts";
import { canBeInvalid, canBeNull, encodingOf, fieldType } from "../../ir/storage.ts";
import { aggregateType } from "../../ir/types.ts";
import { isCursor } from "../../layouts/elements.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { Query } from "../../syntax/tree.ts";
import { suggest } from "../../text/suggest.ts";
import {
  type AggregateOperand,
  fieldOf,
  type FieldOperand,
  type NamedOperand,
  type Operand,
} from "./operand.ts";
import type { Side } from "./side.ts";
import type { Context, StatementState } from "./statement-state.ts";
import type { StoredSide } from "./stored-side.ts";
/** Where a query stands in its statement. */
export interface Setting {
  readonly state: StatementState;
  /** Finds a WITH name. What it finds gives nothing if that query is faulty. */
  readonly findTable: (name: string) => ((at: Setting) => QueryResult | undefined) | undefined;
  /** It is passed down, since queries and expressions hold each other. */
  readonly checkQuery: (query: Query, setting: Setting, use?: QueryUse) => QueryResult | undefined;
  /** Present in a subquery. */
  readonly outer?: OuterQuery;
}

/** What is wanted of a query. */
export interface QueryUse {
  /** Whether the columns of a `*` are read. Without this, they are. */
  readonly readsStar?: (scope: Scope) => boolean;
}

export interface QueryResult {
  readonly relation: Relation;
  /** The value of each is a column of the relation. */
  readonly columns: readonly NamedOperand[];
  /** As in `DerivedSide`. */
  readonly records: readonly StoredSide[];
}

/** The query directly around a subquery. */
export interface OuterQuery {
  readonly scope: Scope;
  readonly sides: readonly Side[];
  /** The columns of it that the subquery reads, and where each is first named. */
  readonly uses: Map<Column, Span>;
}

/** Each suggestion searches every name, so none is made after this many errors. */
const MOST_SUGGESTIONS = 100;

/** What the checker knows about one SELECT. It makes that query's operands. */
export class Scope {
  readonly setting: Setting;
  readonly state: StatementState;
  readonly context: Context;
  readonly sides: readonly Side[];
  private readonly knownAggregates = new Map<string, AggregateOperand>();

  constructor(setting: Setting, sides: readonly Side[]) {
    this.setting = setting;
    this.state = setting.state;
    this.context = setting.state.context;
    this.sides = sides;
  }

  /** The first source of the whole statement. */
  get from(): Source {
    return this.state.sources[0].source;
  }

  /** The aggregates that the clauses have asked for so far. */
  get aggregates(): AggregateOperand[] {
    return [...this.knownAggregates.values()];
  }

  /** Whether a column is not one of the query around this one. */
  isOwn(column: Column): boolean {
    return !this.setting.outer?.uses.has(column);
  }

  /** The side through which this query has an operand. */
  sideOf(operand: Operand): Side | undefined {
    return this.sides.find((side) =>
      side.kind === "derived"
        ? [...side.operands.values()].includes(operand)
        : operand.kind === "field" && operand.side === side,
    );
  }

  fieldOperand(side: StoredSide, element: Element): FieldOperand {
    const known = this.state.fieldsOf(side).get(element);
    if (known) return known;
    const { source } = side;
    const { field, name } = element;
    const { page, float } = encodingOf(field, source.attributes);
    const type = fieldType(field, source.attributes);
    const { guard, canFail = false } = side.map?.prepare(element) ?? {};
    const nullable = side.isOptional || guard !== undefined || canBeNull(element, source);
    // A plan or a message that has several sources must say which one a field is of.
    const isQualified = side.alias && !this.state.isClassic && this.state.sources.length > 1;
    const holder = field.types?.length ? undefined : element.ancestor;
    const value = this.state.columns.make({
      name: [isQualified && side.alias, holder?.name, name].filter(Boolean).join("."),
      type,
      nullable,
      fallible: canFail || canBeInvalid(element, source),
    });
    const operand = { kind: "field", value, name, type, side, element, page, float } as const;
    this.state.fieldsOf(side).set(element, operand);
    const cursor = element.subscripts.findLast(isCursor);
    const unnest = side.unnests.find(({ table }) => table.cursor === cursor);
    (unnest ?? side).columns.set(value, element);
    if (guard) side.map?.rules.guards.set(value, guard);
    return operand;
  }

  aggregate(
    name: AggregateCall["function"],
    argument?: Operand,
    distinct = false,
  ): AggregateOperand {
    const key = `${name} ${distinct} ${argument && keyOf(argument.value)}`;
    let operand = this.knownAggregates.get(key);
    if (!operand) {
      const { result: value } = this.aggregateCall(name, argument?.value, distinct);
      operand = {
        kind: "aggregate",
        value,
        name: value.name,
        type: value.type,
        function: name,
        distinct,
        argument,
      };
      this.knownAggregates.set(key, operand);
    }
    return operand;
  }

  /** A call with a new column for its result. */
  aggregateCall(name: AggregateCall["function"], argument?: Expr, distinct = false): AggregateCall {
    const result = this.state.columns.make({
      name: `${name}(${distinct ? "DISTINCT " : ""}${argument ? exprText(argument) : "*"})`,
      type: aggregateType(name, argument?.type),
      nullable: name !== "COUNT",
      fallible: false,
    });
    return { function: name, argument, result };
  }

  noteRead(operand: Operand, span: Span): void {
    this.noteFirst(this.state.read, operand, span);
  }

  noteCompared(operand: Operand, span: Span): void {
    this.noteFirst(this.state.compared, operand, span);
  }

  noteExtension(feature: string, span: Span): void {
    if (this.context.strict) this.report(messages.extension(feature), span);
  }

  /** Notes an extension that is not of the classic language either. */
  noteBeyondClassic(feature: string, span: Span): void {
    if (this.state.isClassic) this.noteExtension(feature, span);
    this.state.isClassic &&= this.context.strict;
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

  /** An operand may be a copy, so the field's own is looked up. */
  private noteFirst(places: Map<FieldOperand, Span>, operand: Operand, span: Span): void {
    const field =
      operand.kind === "field" && this.state.fieldsOf(operand.side).get(operand.element);
    if (field && !places.has(field)) places.set(field, span);
  }
}
