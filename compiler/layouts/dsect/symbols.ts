import type { Span } from "../../diagnostics/diagnostic.ts";
import { declaredTwice } from "../../diagnostics/messages/layouts.ts";
import { fail, tryParse } from "../parsing/failure.ts";
import { type ExpressionValue, parseExpression, type Symbols } from "./expression.ts";
import { Operands } from "./operands.ts";
import type { Statement } from "./statements.ts";

/** The value of `NAME EQU value[,length]`. */
export interface Equate extends ExpressionValue {
  readonly explicitLength?: number;
}

/** The longest chain of forward references between EQUs that is followed. */
const MAX_LOOKAHEAD_DEPTH = 10;

/** The symbols defined so far. It also resolves forward references to later EQUs. */
export class SymbolTable {
  private readonly declared = new Set<string>();
  private readonly values = new Map<string, ExpressionValue>();
  private readonly equates = new Map<string, Statement>();
  /** Each forward reference is tried only once, which also stops circular definitions. */
  private readonly tried = new Set<string>();

  constructor(statements: readonly Statement[]) {
    for (const statement of statements) {
      if (statement.operation === "EQU") this.equates.set(statement.label, statement);
    }
  }

  /** Declares a symbol. Without `definition`, the name is taken but has no value yet. */
  define(name: string, definition: ExpressionValue | undefined, span: Span): void {
    if (!name) return;
    if (this.declared.has(name)) fail(declaredTwice(name), span);
    this.declared.add(name);
    if (definition) this.values.set(name, definition);
  }

  /** Returns the symbols as an expression at this location sees them. */
  at(location: number | undefined, depth = 0): Symbols {
    return { location, find: (name) => this.values.get(name) ?? this.lookAhead(name, depth) };
  }

  /**
   * Evaluates an EQU. It may use symbols from other files, so failure matters only if it is used.
   */
  equate({ operands: text, operandSpan }: Statement, symbols: Symbols): Equate | undefined {
    const operands = new Operands(text, operandSpan);
    return tryParse(() => {
      const { number, relocatableTerms, length } = parseExpression(operands, symbols);
      const hasLength = operands.accept(",") && !/^,?$/.test(operands.next);
      const explicitLength = hasLength ? parseExpression(operands, symbols).number : undefined;
      return { number, relocatableTerms, length: explicitLength ?? length, explicitLength };
    });
  }

  /** Lets failed forward references be tried again, once all the symbols are defined. */
  forgetFailures(): void {
    this.tried.clear();
  }

  private lookAhead(name: string, depth: number): ExpressionValue | undefined {
    const statement = this.equates.get(name);
    if (!statement || this.tried.has(name) || depth >= MAX_LOOKAHEAD_DEPTH) return undefined;
    this.tried.add(name);
    const definition = this.equate(statement, this.at(undefined, depth + 1));
    if (definition) this.values.set(name, definition);
    return definition;
  }
}
