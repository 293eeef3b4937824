import type { Span } from "../../diagnostics/diagnostic.ts";
import { declaredTwice } from "../../diagnostics/messages/layouts.ts";
import { fail, unlessMistaken } from "../cursor.ts";
import { type Definition, parseExpression, type Symbols } from "./expression.ts";
import { Operands } from "./operands.ts";
import type { Statement } from "./statements.ts";

/** What `NAME EQU value[,length]` says. */
export interface Equate extends Definition {
  readonly explicitLength?: number;
}

/** How many EQUs may wait on each other's values. */
const DEEPEST_LOOKAHEAD = 10;

/** The symbols so far, and those later EQUs that can be worked out from them. */
export class SymbolTable {
  private readonly declared = new Set<string>();
  private readonly values = new Map<string, Definition>();
  private readonly equates = new Map<string, Statement>();
  /** Each EQU is looked ahead to once, which also ends a circle of them. */
  private readonly tried = new Set<string>();

  constructor(statements: readonly Statement[]) {
    for (const statement of statements) {
      if (statement.operation === "EQU") this.equates.set(statement.label, statement);
    }
  }

  /** Without a definition, the name is taken but has no value yet. */
  define(name: string, definition: Definition | undefined, span: Span): void {
    if (!name) return;
    if (this.declared.has(name)) fail(declaredTwice(name), span);
    this.declared.add(name);
    if (definition) this.values.set(name, definition);
  }

  /** For an expression at this location. */
  at(location: number | undefined, depth = 0): Symbols {
    return { location, find: (name) => this.values.get(name) ?? this.lookAhead(name, depth) };
  }

  /** An EQU may name what is defined elsewhere. That matters only if it is used. */
  equate({ operands: text, operandSpan }: Statement, symbols: Symbols): Equate | undefined {
    const operands = new Operands(text, operandSpan);
    return unlessMistaken(() => {
      const { number, locations, length } = parseExpression(operands, symbols);
      const hasLength = operands.accept(",") && !/^,?$/.test(operands.next);
      const explicitLength = hasLength ? parseExpression(operands, symbols).number : undefined;
      return { number, locations, length: explicitLength ?? length, explicitLength };
    });
  }

  /** At the end, an EQU that could not be worked out earlier may have all that it needs. */
  forgetFailures(): void {
    this.tried.clear();
  }

  private lookAhead(name: string, depth: number): Definition | undefined {
    const statement = this.equates.get(name);
    if (!statement || this.tried.has(name) || depth >= DEEPEST_LOOKAHEAD) return undefined;
    this.tried.add(name);
    const definition = this.equate(statement, this.at(undefined, depth + 1));
    if (definition) this.values.set(name, definition);
    return definition;
  }
}
