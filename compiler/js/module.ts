import type { Code } from "./code.ts";
import { Scope } from "./scope.ts";

/** A type in a JSDoc comment: one of JavaScript's own, or one that the runtime exports. */
export type TypeName = (typeof GLOBAL_TYPES)[number] | RuntimeType;

export const GLOBAL_TYPES = ["number", "DataView", "Int32Array"] as const;

type RuntimeType =
  | ("Batch" | "Pairs" | "RowBuffer" | "NestedRow" | "GroupEntries" | "PreAggregation" | "Sorter")
  | ("CompiledJob" | "SparkJob" | "Format" | "ReaderSpec" | "Dictionary")
  | ("Run" | "RunOptions" | "ThreadContext" | "WithSettings");

export interface ConstantDeclaration {
  readonly kind: "constant";
  readonly name: Code;
  readonly value: Code;
  readonly doc?: string;
  readonly type?: TypeName;
}

export interface FunctionDeclaration {
  readonly kind: "function";
  readonly name: Code;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly body: Code;
  readonly returns?: TypeName;
  readonly isExported?: boolean;
}

export interface Parameter {
  readonly name: Code;
  readonly type: TypeName;
  readonly isOptional?: boolean;
}

/** A `doc` may hold users' text, which the emitter must pass through `commentText`. */
export type Declaration = ConstantDeclaration | FunctionDeclaration;

/** The top level of a job, while it is being generated. */
export class Module {
  readonly scope = new Scope();
  readonly declarations: Declaration[] = [];
  /** Whether to choose the smallest parts of the runtime, and not the fastest or most helpful. */
  readonly isTiny: boolean;
  private readonly helpers = new Map<string, Code>();
  private readonly constants = new Map<string, Code>();

  constructor({ isTiny = false } = {}) {
    this.isTiny = isTiny;
  }

  /** Declares a table or description, once however often it is asked for, and gives its name. */
  constant(hint: string, value: Code, doc?: string, type?: TypeName): Code {
    let name = this.constants.get(value.text);
    if (!name) {
      name = this.scope.constantName(hint);
      this.constants.set(value.text, name);
      this.declarations.push({ kind: "constant", name, value, doc, type });
    }
    return name;
  }

  /** Declares an object that has an identity of its own, such as an operator or a buffer. */
  object(hint: string, value: Code): Code {
    const name = this.scope.name(hint);
    this.declarations.push({ kind: "constant", name, value });
    return name;
  }

  /** Declares a function, and gives its name. */
  function(hint: string, declaration: Omit<FunctionDeclaration, "kind" | "name">): Code {
    const name = this.scope.name(hint);
    this.declarations.push({ kind: "function", name, ...declaration });
    return name;
  }

  /** Declares a function once, however often the same code is asked for. */
  helper(hint: string, declaration: Omit<FunctionDeclaration, "kind" | "name">): Code {
    const key = `${declaration.doc}\n${declaration.body.text}`;
    const name = this.helpers.get(key) ?? this.function(hint, declaration);
    this.helpers.set(key, name);
    return name;
  }
}
