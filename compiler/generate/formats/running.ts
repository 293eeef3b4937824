import type { ValueType } from "../../ir/operand.ts";
import type { TemplatePart } from "../../ir/output.ts";
import type { Column } from "../../ir/program.ts";
import { AVG_EXTRA_DECIMALS } from "../../ir/types.ts";
import { imported, js, type Code } from "../code.ts";
import type { Scope } from "../scope.ts";
import type { Value } from "../value.ts";
import { Kept } from "./earlier-rows.ts";
import { unlessNull } from "./values.ts";

type AggregatePart = Extract<TemplatePart, { kind: "aggregate" }>;

interface Accumulator {
  readonly name: Code;
  readonly declaration: Code;
  readonly reset: Code;
  add(row: readonly Value[]): Code;
}

/** Aggregates over one run of rows. Each is set up when its value is first asked for. */
export class RunningAggregates {
  private readonly accumulators = new Map<string, Accumulator>();
  private readonly columns: readonly Column[];
  private readonly scope: Scope;
  private readonly prefix: string;

  /** `prefix` starts the names of its variables. */
  constructor(columns: readonly Column[], scope: Scope, prefix: string) {
    this.columns = columns;
    this.scope = scope;
    this.prefix = prefix;
  }

  get declarations(): Code[] {
    return [...this.accumulators.values()].map(({ declaration }) => declaration);
  }

  add(row: readonly Value[]): Code[] {
    return [...this.accumulators.values()].map((accumulator) => accumulator.add(row));
  }

  reset(): Code[] {
    return [...this.accumulators.values()].map(({ reset }) => reset);
  }

  valueOf({ function: name, column, type }: AggregatePart): Value {
    if (name === "COUNT" || column === undefined) return scalar(type, this.counter(column));
    if (name === "MIN" || name === "MAX") return new Kept(this.extreme(name, column), type).value;
    const total = this.adder(column);
    if (name === "SUM") return scalar(type, js`${total}.sum`);
    const places = type.kind === "decimal" ? AVG_EXTRA_DECIMALS : undefined;
    return scalar(type, js`${total}.average(${places})`);
  }

  /** Like SUM, but 0 over no values. */
  totalOf(column: number, type: ValueType): Value {
    return scalar(type, js`${this.adder(column)}.total`);
  }

  private counter(column: number | undefined): Code {
    return this.accumulator("count", column, (name) => ({
      declaration: js`let ${name} = 0;`,
      reset: js`${name} = 0;`,
      add: (row) =>
        column === undefined ? js`${name}++;` : unlessNull(row[column], js`${name}++;`),
    }));
  }

  private adder(column: number): Code {
    const isFloat = this.columns[column].operand.type.kind === "float";
    return this.accumulator("total", column, (name) => ({
      declaration: js`const ${name} = new ${imported(isFloat ? "FloatTotal" : "DecimalTotal")}();`,
      reset: js`${name}.reset();`,
      add(row) {
        const value = row[column];
        if (value.kind === "text") throw new Error("text has no total");
        return js`${name}.add(${value.code});`;
      },
    }));
  }

  private extreme(which: "MIN" | "MAX", column: number): Code {
    return this.accumulator(which, column, (name) => {
      const kept = new Kept(name, this.columns[column].operand.type);
      const add = (row: readonly Value[]) => kept.keepExtreme(which, row[column]);
      return { declaration: kept.declaration, reset: kept.reset(), add };
    });
  }

  private accumulator(
    kind: string,
    column: number | undefined,
    create: (name: Code) => Omit<Accumulator, "name">,
  ): Code {
    const key = `${kind} ${column}`;
    const known = this.accumulators.get(key);
    if (known) return known.name;
    const subject = column === undefined ? "rows" : this.columns[column].name;
    const name = this.scope.name(`${this.prefix} ${kind} ${subject}`);
    this.accumulators.set(key, { name, ...create(name) });
    return name;
  }
}

function scalar(type: ValueType, code: Code): Value {
  if (type.kind === "text") throw new Error("a count or a sum is never text");
  return { kind: "scalar", type, code };
}
