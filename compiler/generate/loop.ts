import { joined, js, mentions, type Code } from "./code.ts";
import type { WholeRecord } from "./formats/form.ts";
import type { Module, Parameter } from "./module.ts";
import type { Operands } from "./reading.ts";
import { Row } from "./row.ts";
import { Scope } from "./scope.ts";
import type { Place } from "./value.ts";

/** How generated code goes through one kind of batch. Each function gets a new one. */
export interface Loop {
  readonly batch: Parameter;
  readonly operands: Operands;
  /** What to declare before the loop, and then for each row; asked for once the body is known. */
  bindings(): { readonly outer: readonly Binding[]; readonly inner: readonly Binding[] };
  wholeRecord?(reads: "record" | "framed"): WholeRecord;
  /** Where a row has its place in the input's order, if rows do not come in that order. */
  readonly sequence?: Place;
}

/** A constant, declared only if it is used. Without a value, it is the batch's property. */
export type Binding = readonly [name: Code, value?: Code];

export type LoopMaker = () => Loop;

export interface LoopSpec {
  readonly name: string;
  readonly doc: string;
  readonly into?: Parameter;
  readonly scope?: Scope;
}

export const OUT: Parameter = { name: js`out`, type: "RowBuffer" };
const SETTINGS: Binding = [js`settings`, js`thread.settings`];

/** A row, which knows how to make another like it for a function of its own. */
export class LoopRow extends Row {
  readonly loop: Loop;
  readonly makeLoop: LoopMaker;

  constructor(
    module: Module,
    makeLoop: LoopMaker,
    scope = new Scope(module.scope),
    loop = makeLoop(),
  ) {
    super(module, scope, loop.operands);
    this.loop = loop;
    this.makeLoop = makeLoop;
  }

  /** The statements of a function that runs this body for each row of a batch. */
  forEach(outside: readonly Binding[] = []): Code {
    const batch = this.loop.batch.name;
    const header = js`let row = ${batch}.row; row < ${batch}.count; ${batch}.row = ++row`;
    return this.around(this.body, (inner) => js`for (${header}) {\n${inner}\n}`, outside);
  }

  /** Declares a function that runs this body for each row of a batch. */
  declare({ name, doc, into }: LoopSpec): Code {
    const body = this.forEach([SETTINGS]);
    const parameters = [this.loop.batch, ...(into ? [into] : []), ...threadFor(body)];
    return this.module.function(name, { doc, parameters, body });
  }

  /** Declares a function that tests the batch's row in hand, and gives a call of it. */
  declareTest(name: string, doc: string, test: Code): { name: Code; call: Code } {
    const { batch } = this.loop;
    const inner = js`${[this.body, js`return ${test};`]}`;
    const body = this.around(inner, (code) => code, [SETTINGS, [js`row`]]);
    const parameters = [batch, ...threadFor(body, "WithSettings")];
    const declared = this.module.function(name, { doc, parameters, body });
    const args = parameters.map((parameter) => parameter.name);
    return { name: declared, call: js`${declared}(${joined(args, ", ")})` };
  }

  private around(body: Code, wrap: (inner: Code) => Code, outside: readonly Binding[]): Code {
    const { outer, inner } = this.loop.bindings();
    const batch = this.loop.batch.name;
    const loop = js`${[...this.setup, wrap(withBindings(inner, batch, body))]}`;
    return withBindings([...outside, ...outer], batch, loop);
  }
}

function threadFor(body: Code, type = "Thread"): Parameter[] {
  return mentions(body, js`thread`) ? [{ name: js`thread`, type }] : [];
}

function withBindings(bindings: readonly Binding[], batch: Code, body: Code): Code {
  const properties: Code[] = [];
  let code = body;
  for (const [name, value] of bindings.toReversed()) {
    if (!mentions(code, name)) continue;
    if (value) code = js`const ${name} = ${value};\n${code}`;
    else properties.unshift(name);
  }
  return properties.length > 0
    ? js`const { ${joined(properties, ", ")} } = ${batch};\n${code}`
    : code;
}
