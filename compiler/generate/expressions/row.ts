import { settledColumns } from "../../functions/conditions.ts";
import { bytesOf, unscaledOf } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import type { Column, Expr, Literal, ParameterValue } from "../../ir/expr.ts";
import { memoized } from "../../ir/walk.ts";
import type { Binding } from "../../js/bindings.ts";
import { call, type Code, hex, joined, js, not } from "../../js/code.ts";
import type { Module, Parameter } from "../../js/module.ts";
import { Scope } from "../../js/scope.ts";
import type { ScanOperator, WholeForm } from "../../plan/physical.ts";
import { parameterText, parameterValue } from "../parameters.ts";
import type { Reading, ReadOptions, ScalarReading, TextReading } from "./reading.ts";
import type { FoundBytes, ScannedRecord } from "./record-access.ts";
import { integerLiteral } from "./scalars.ts";
import { literalPlace } from "./tables.ts";
import { indexOf, type Place, placeOfBuffer, type Value, type WholeRecord } from "./value.ts";

/** Where the rows of a loop keep their columns: in records, or in entries. */
export interface ColumnReader {
  read(column: Column, row: Row, options: ReadOptions): Reading;
  /**
   * Called before a column is read unconditionally, so that work shared by columns is done once.
   */
  settle?(column: Column, row: Row): void;
  /** Generates IS NUMERIC, if the column's own bytes are available and are stored as a number. */
  isNumeric?(column: Column, row: Row): Code | undefined;
  /** Tells where a column's own bytes are, so that they can be reported as an invalid `type`. */
  locate?(
    column: Column,
    row: Row,
    type: string,
  ): { rows: Code; at: Code; field?: Code } | undefined;
  /** Finds a field's own bytes, so that a join can carry them. */
  find?(column: Column, row: Row): FoundBytes | undefined;
}

/** How generated code goes through one kind of batch. Each function gets a new one. */
export interface Loop {
  readonly batch: Parameter;
  readonly columns: ColumnReader;
  /**
   * What to declare before the loop, and then for each row. It is called once the body is known.
   */
  bindings(): { readonly outer: readonly Binding[]; readonly inner: readonly Binding[] };
  wholeRecord?(form: WholeForm): WholeRecord;
  /** Where a row has its place in the input's order, if rows do not come in that order. */
  readonly sequence?: Place;
  /** For a loop over records: their scan. */
  readonly scan?: ScanOperator;
  /** What a column is computed from, if the rows do not hold it. */
  definitionOf?(column: Column): Expr | undefined;
  /** The scan whose field a column is, if the rows still have its bytes. */
  scanOf?(column: Column): ScanOperator | undefined;
  /** Where the rows have the record of a scan that `scanOf` has given. */
  recordOf?(scan: ScanOperator): ScannedRecord;
}

export type LoopMaker = () => Loop;

/** How a column's text enters an expression. A function takes it without its trailing blanks. */
export type TextForm = "trimmed" | "as compared" | "stored";

/** Generates all that a row does not hold. It is passed in, since it needs rows itself. */
export interface Computer {
  read(expr: Expr, row: Row, options: ReadOptions): Reading;
  text(expr: Expr, row: Row, form: TextForm): Code;
}

/**
 * What an expression does with an invalid result. In a trial, `tryTest` hears of it. Under `lenient`
 * it is NULL, as under `ignore`, and so are invalid bytes.
 */
export type Failure = "report" | "trial" | "ignore" | "lenient";

/** A loop's body: its variables, and then its statements. */
interface Block {
  readonly header?: Code;
  readonly variables: Code[];
  readonly statements: Code[];
}

/** The code that each kind of loop shares, for each way of failing. */
const sharedCode = memoized<LoopMaker, Partial<Record<Failure, Map<object, Code>>>>(() => ({}));

/** The body of a loop, while it is being generated. It evaluates expressions on the current row. */
export class Row {
  readonly module: Module;
  readonly scope: Scope;
  readonly loop: Loop;
  readonly makeLoop: LoopMaker;
  /** The statements that come before the loop. */
  readonly setup: Code[] = [];
  failure: Failure = "report";
  private readonly computer: Computer;
  /** The body of the loop over rows, and then that of each inner loop, in which the one before ends. */
  private readonly blocks: Block[] = [{ variables: [], statements: [] }];
  private values = new Map<Expr, Value>();
  private readonly comparables = new Map<Expr, Value>();
  private readonly buffers = new Map<Expr, Record<string, Code>>();
  private readonly known = new Map<unknown, Code>();

  constructor(module: Module, makeLoop: LoopMaker, computer: Computer, outer: Scope) {
    this.computer = computer;
    this.module = module;
    this.scope = new Scope(outer);
    this.loop = makeLoop();
    this.makeLoop = makeLoop;
  }

  get body(): Code {
    const nested = ([{ header, variables, statements }, ...inner]: readonly Block[]): Code => {
      const own = js`${[...variables, ...statements, inner.length > 0 ? nested(inner) : undefined]}`;
      return header ? js`${header} {\n${own}\n}` : own;
    };
    return nested(this.blocks);
  }

  /** Whether the statements to come run several times for one row of the batch. */
  get isInInnerLoop(): boolean {
    return this.blocks.length > 1;
  }

  /** Puts all later statements into an inner loop. */
  openLoop(header: Code): void {
    this.blocks.push({ header, variables: [], statements: [] });
  }

  /** Generates code on a fork, once for all the bodies over the same rows. It is for a function's call. */
  shared(key: object, failure: Failure, generate: (own: Row) => Code): Code {
    const known = (sharedCode(this.makeLoop)[failure] ??= new Map());
    if (!known.has(key)) known.set(key, generate(this.fork(failure)));
    return known.get(key) as Code;
  }

  /** An empty body for the same rows, to become a function of its own. */
  fork(failure = this.failure): Row {
    return Object.assign(new Row(this.module, this.makeLoop, this.computer, this.module.scope), {
      failure,
    });
  }

  definitionOf(expr: Expr): Expr | undefined {
    return expr.kind === "column" ? this.loop.definitionOf?.(expr) : undefined;
  }

  /** The column that another only gives a new name to, or else the expression itself. */
  unaliased(expr: Expr): Expr {
    const definition = this.definitionOf(expr);
    return definition?.kind === "column" ? this.unaliased(definition) : expr;
  }

  /** Code that gives text as a `Text`. This adds no statement. */
  register(expr: Expr, form: TextForm): Code {
    return this.computer.text(expr, this, form);
  }

  add(...statements: (Code | undefined)[]): void {
    for (const statement of statements)
      if (statement) this.blocks.at(-1)?.statements.push(statement);
  }

  /** Declares a constant here, and gives its name. */
  constant(hint: string, value: Code): Code {
    const name = this.scope.name(hint);
    this.add(js`const ${name} = ${value};`);
    return name;
  }

  /** A variable that is undefined at the start of each row. The same key gives the same one. */
  variable(key: unknown, hint: string): Code {
    return this.once(key, hint, (name) => this.blocks.at(-1)?.variables.push(js`let ${name};`));
  }

  /** A constant that is computed before the loop. */
  invariant(hint: string, value: Code): Code {
    return this.once(value.text, hint, (name) => this.setup.push(js`const ${name} = ${value};`));
  }

  /** Reads an expression as comparisons, patterns and keys see it. This adds no statement. */
  read(given: Expr, options: ReadOptions = {}): Reading {
    const expr = this.unaliased(given);
    const known = this.values.get(expr);
    if (known?.kind === "scalar" && !options.asDate) return { ...known, canBeNull: !!known.isNull };
    const reading = this.evaluate(expr, options);
    return reading.kind === "text" && !options.isRaw ? this.withBlanks(expr, reading) : reading;
  }

  text(expr: Expr, options?: ReadOptions): TextReading {
    const reading = this.read(expr, options);
    if (reading.kind !== "text") throw new Error(`${exprText(expr)} is not text`);
    return reading;
  }

  scalar(expr: Expr, options?: ReadOptions): ScalarReading {
    const reading = this.read(expr, options);
    if (reading.kind !== "scalar") throw new Error(`${exprText(expr)} is text`);
    return reading;
  }

  /** Decodes an expression here, unless that has been done. */
  value(given: Expr): Value {
    const expr = this.unaliased(given);
    let value = this.values.get(expr);
    if (!value) {
      const computed = this.definitionOf(expr) ?? expr;
      if (computed.kind === "column") this.loop.columns.settle?.(computed, this);
      else this.decodeFor(computed);
      value = this.bind(exprText(expr), this.evaluate(expr, {}));
      this.values.set(expr, value);
    }
    return value;
  }

  /** Decodes the numbers that an expression is sure to need, so that no code need do it again. */
  decodeFor(expr: Expr): void {
    for (const column of settledColumns(expr)) if (column.type.kind !== "text") this.value(column);
  }

  /**
   * Does what `value` does, and turns trailing X'00' into blanks if the type says so. Keys use it.
   */
  comparable(expr: Expr): Value {
    const value = this.value(expr);
    if (value.kind !== "text" || !value.type.nulsAreBlanks) return value;
    if (!this.comparables.has(expr)) {
      const { place, prepare } = this.withBlanks(expr, { ...value, kind: "text" });
      this.add(js`${value.isNull && js`if (${not(value.isNull)}) `}${prepare};`);
      this.comparables.set(expr, { ...value, place });
    }
    return this.comparables.get(expr) ?? value;
  }

  /**
   * Adds a block that is left as soon as a guarded column is NULL or invalid. After `guard`, the
   * column is known to be valid, so the block need not decode it again.
   */
  guardedBlock(fill: (guard: (column: Column) => void) => void): void {
    const outer = new Map(this.values);
    this.add(js`guarded: {`);
    fill((given) => {
      const column = this.unaliased(given);
      if (column.type.kind !== "text" && this.values.has(column) && !outer.has(column)) return;
      const value = this.bind(given.name, this.read(column, { isLenient: true }));
      if (value.isNull) this.add(js`if (${value.isNull}) break guarded;`);
      if (value.kind === "scalar") this.values.set(column, { ...value, isNull: undefined });
    });
    this.add(js`}`);
    this.values = outer;
  }

  /** A buffer that is the expression's own, for a changed copy of its text. */
  buffer(expr: Expr, purpose: string, length: number): { name: Code; place: Place } {
    const name = this.slot(expr, call("textBuffer", length), purpose);
    return { name, place: placeOfBuffer(name, length) };
  }

  /** An object that is the expression's own, and holds its text. */
  slot(expr: Expr, create: Code, purpose = "slot"): Code {
    const buffers = this.buffers.get(expr) ?? {};
    this.buffers.set(expr, buffers);
    return (buffers[purpose] ??= this.module.object(`${exprText(expr)} ${purpose}`, create));
  }

  private evaluate(expr: Expr, options: ReadOptions): Reading {
    if (expr.kind === "literal") return literalReading(expr, this.module);
    if (expr.kind === "parameter") return this.parameter(expr);
    const isHeld = expr.kind === "column" && !this.definitionOf(expr);
    if (this.failure === "lenient") options = { ...options, isLenient: true };
    return isHeld
      ? this.loop.columns.read(expr, this, options)
      : this.computer.read(expr, this, options);
  }

  private parameter({ index, name, type }: ParameterValue): Reading {
    if (type.kind !== "text")
      return {
        kind: "scalar",
        type,
        code: this.invariant(name, parameterValue(index, type)),
        canBeNull: false,
      };
    const text = this.invariant(name, parameterText(index, type));
    const place = placeOfBuffer(text, type.length);
    return { kind: "text", type, place, used: js`${text}.used` };
  }

  /** Adds the statements that evaluate a reading. */
  private bind(hint: string, reading: Reading): Value {
    if (reading.kind === "scalar") {
      const { kind, type, stored, canBeNull } = reading;
      const code = reading.code.name ? reading.code : this.constant(hint, reading.code);
      return { kind, type, code, stored, isNull: canBeNull ? call("isNull", code) : undefined };
    }
    const { kind, type, place, used, isPresent, prepare } = reading;
    const steps = joined([isPresent, prepare], " && ");
    if (!isPresent && prepare) this.add(js`${prepare};`);
    const isNull = isPresent && not(this.constant(`has ${hint}`, steps));
    return { kind, type, place, used, isNull };
  }

  private withBlanks(expr: Expr, reading: TextReading): TextReading {
    const { type, place: from } = reading;
    if (!type.nulsAreBlanks) return reading;
    const { name, place } = this.buffer(expr, "blanked", type.length);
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

function literalReading(literal: Literal, module: Module): Reading {
  const { type } = literal;
  if (type.kind === "text") {
    return { kind: "text", type, place: literalPlace(bytesOf(literal), module, type.page) };
  }
  return {
    kind: "scalar",
    type,
    code: integerLiteral(unscaledOf(literal), type),
    canBeNull: false,
  };
}
