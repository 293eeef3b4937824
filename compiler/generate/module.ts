import { js, type Code } from "./code.ts";
import { Scope } from "./scope.ts";

export interface ConstantDeclaration {
  readonly kind: "constant";
  readonly name: Code;
  readonly value: Code;
  readonly doc?: string;
  /** A type that the runtime exports. */
  readonly type?: string;
}

export interface FunctionDeclaration {
  readonly kind: "function";
  readonly name: Code;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly body: Code;
  /** A type that the runtime exports. */
  readonly returns?: string;
}

export interface Parameter {
  readonly name: Code;
  /** `number`, `Uint8Array`, `DataView`, or a type that the runtime exports. */
  readonly type: string;
}

/** A `doc` may hold users' text, which the emitter must pass through `commentText`. */
export type Declaration = ConstantDeclaration | FunctionDeclaration;

/** The top level of a job, in the making. Its last declaration will be the constant `job`. */
export class Module {
  readonly scope = new Scope();
  readonly declarations: Declaration[] = [];
  private readonly helpers = new Map<string, Code>();
  private readonly constants = new Map<string, Code>();

  /** Declares a table or description, once however often it is asked for, and gives its name. */
  constant(hint: string, value: Code, doc?: string, type?: string): Code {
    let name = this.constants.get(value.text);
    if (!name) {
      name = this.scope.constantName(hint);
      this.constants.set(value.text, name);
      this.declarations.push({ kind: "constant", name, value, doc, type });
    }
    return name;
  }

  /** Declares something with an identity of its own, such as a step of the plan. */
  step(hint: string, value: Code): Code {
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

  /** Like `function`, but once for the same code. */
  helper(hint: string, declaration: Omit<FunctionDeclaration, "kind" | "name">): Code {
    const key = `${declaration.doc}\n${declaration.body.text}`;
    const name = this.helpers.get(key) ?? this.function(hint, declaration);
    this.helpers.set(key, name);
    return name;
  }

  finish(job: Code): readonly Declaration[] {
    return [...this.declarations, { kind: "constant", name: js`job`, value: job, type: "Job" }];
  }
}
