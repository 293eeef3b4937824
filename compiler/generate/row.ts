import type { Operand } from "../ir/operand.ts";
import { call, hex, joined, js, not, type Code } from "./code.ts";
import type { Module } from "./module.ts";
import type { Operands, Reading, ReadOptions, ScalarReading, TextReading } from "./reading.ts";
import type { Scope } from "./scope.ts";
import { indexOf, type Place, type Value } from "./value.ts";

/** The body of a generated loop, in the making: statements about the row in hand. */
export class Row {
  readonly module: Module;
  readonly scope: Scope;
  readonly operands: Operands;
  /** Statements before the loop. */
  readonly setup: Code[] = [];
  private readonly variables: Code[] = [];
  private readonly statements: Code[] = [];
  private values = new Map<Operand, Value>();
  private readonly comparables = new Map<Operand, Value>();
  private readonly buffers = new Map<Operand, Record<string, Code>>();
  private readonly known = new Map<unknown, Code>();

  constructor(module: Module, scope: Scope, operands: Operands) {
    this.module = module;
    this.scope = scope;
    this.operands = operands;
  }

  get body(): Code {
    return js`${[...this.variables, ...this.statements]}`;
  }

  add(...statements: (Code | undefined)[]): void {
    for (const statement of statements) if (statement) this.statements.push(statement);
  }

  /** Declares a constant here, and gives its name. */
  constant(hint: string, value: Code): Code {
    const name = this.scope.name(hint);
    this.add(js`const ${name} = ${value};`);
    return name;
  }

  /** A variable that starts each row undefined; the same one for the same key. */
  variable(key: unknown, hint: string): Code {
    return this.once(key, hint, (name) => this.variables.push(js`let ${name};`));
  }

  /** A constant from before the loop. */
  invariant(hint: string, value: Code): Code {
    return this.once(value.text, hint, (name) => this.setup.push(js`const ${name} = ${value};`));
  }

  /** The operand as comparisons, patterns and keys see it. */
  read(operand: Operand, options: ReadOptions = {}): Reading {
    const known = this.values.get(operand);
    if (known?.kind === "scalar" && (!options.asDate || known.type.kind === "date")) {
      return { ...known, canBeNull: !!known.isNull };
    }
    const reading = this.operands.read(operand, this, options);
    return reading.kind === "text" ? this.withBlanks(operand, reading) : reading;
  }

  text(operand: Operand, options?: ReadOptions): TextReading {
    const reading = this.read(operand, options);
    if (reading.kind !== "text") throw new Error(`${operand.name} is not text`);
    return reading;
  }

  scalar(operand: Operand, options?: ReadOptions): ScalarReading {
    const reading = this.read(operand, options);
    if (reading.kind !== "scalar") throw new Error(`${operand.name} is text`);
    return reading;
  }

  /** Decodes the operand here, unless that has been done. */
  value(operand: Operand): Value {
    let value = this.values.get(operand);
    if (!value) {
      this.operands.settle?.(operand, this);
      value = this.bind(operand.name, this.operands.read(operand, this, {}));
      this.values.set(operand, value);
    }
    return value;
  }

  /** Like `value`, as keys see it. */
  comparable(operand: Operand): Value {
    const value = this.value(operand);
    if (value.kind !== "text" || !value.type.nulsAreBlanks) return value;
    if (!this.comparables.has(operand)) {
      const { place, prepare } = this.withBlanks(operand, { ...value, kind: "text" });
      this.add(js`${value.isNull && js`if (${not(value.isNull)}) `}${prepare};`);
      this.comparables.set(operand, { ...value, place });
    }
    return this.comparables.get(operand) ?? value;
  }

  /**
   * Adds a block that is left as soon as a guard has no value. Past `guard`, bad bytes cannot be
   * met, so the operand need not be decoded again.
   */
  guardedBlock(fill: (guard: (operand: Operand) => void) => void): void {
    const outer = new Map(this.values);
    this.add(js`guarded: {`);
    fill((operand) => {
      if (operand.type.kind !== "text" && this.values.has(operand) && !outer.has(operand)) return;
      const value = this.bind(operand.name, this.read(operand, { isLenient: true }));
      if (value.isNull) this.add(js`if (${value.isNull}) break guarded;`);
      if (value.kind === "scalar") this.values.set(operand, { ...value, isNull: undefined });
    });
    this.add(js`}`);
    this.values = outer;
  }

  /** A buffer of the operand's own, for a changed copy of its text. */
  buffer(operand: Operand, purpose: string, length: number): { name: Code; place: Place } {
    const buffers = this.buffers.get(operand) ?? {};
    this.buffers.set(operand, buffers);
    const hint = `${operand.name} ${purpose}`;
    const name = (buffers[purpose] ??= this.module.step(hint, call("textBuffer", length)));
    const memory = { bytes: js`${name}.bytes`, view: js`${name}.view` };
    return { name, place: { ...memory, base: js`0`, offset: 0, length } };
  }

  /** Evaluates a reading here. */
  bind(hint: string, reading: Reading): Value {
    if (reading.kind === "scalar") {
      const { kind, type, stored, canBeNull } = reading;
      const code = this.constant(hint, reading.code);
      return { kind, type, code, stored, isNull: canBeNull ? call("isNull", code) : undefined };
    }
    const { kind, type, place, isPresent, prepare } = reading;
    const steps = joined([isPresent, prepare], " && ");
    if (!isPresent && prepare) this.add(js`${prepare};`);
    const isNull = isPresent && not(this.constant(`has ${hint}`, steps));
    return { kind, type, place, isNull };
  }

  private withBlanks(operand: Operand, reading: TextReading): TextReading {
    const { type, place: from } = reading;
    if (!type.nulsAreBlanks) return reading;
    const { name, place } = this.buffer(operand, "blanked", type.length);
    const copy = call(
      "blankNuls",
      from.bytes,
      indexOf(from),
      from.length,
      name,
      hex(type.page.blank),
    );
    return { ...reading, place, prepare: joined([reading.prepare, copy], " && ") };
  }

  private once(key: unknown, hint: string, declare: (name: Code) => void): Code {
    let name = this.known.get(key);
    if (!name) {
      name = this.scope.name(hint);
      this.known.set(key, name);
      declare(name);
    }
    return name;
  }
}
