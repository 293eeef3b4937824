import { SLACK } from "../../../runtime/core/batch.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import { construct, js, not, type Code } from "../../js/code.ts";
import type { Scope } from "../../js/scope.ts";
import { EntryLayout } from "../expressions/entry-layout.ts";
import type { Row } from "../expressions/row.ts";
import type { Value } from "../expressions/value.ts";
import { Accumulators, type State } from "../operators/aggregate/accumulators.ts";

/** Aggregates over a run of output rows, as one group that is read while it grows. */
export class RunningAggregates {
  private readonly layout = new EntryLayout(0);
  private readonly accumulators: Accumulators;
  private readonly name: Code;
  private readonly state: State;

  constructor(scope: Scope, hint: string) {
    const name = (this.name = scope.name(hint));
    const view = js`${name}.entries`;
    this.state = { bytes: view, view, doubles: js`${name}.state` };
    this.accumulators = new Accumulators(this.layout, this.state);
  }

  /** Read this only after asking for all the values. It is empty if none was asked for. */
  get declarations(): Code[] {
    const bytes = js`new Uint8Array(${this.layout.align() + SLACK})`;
    return this.ifUsed(js`const ${this.name} = ${construct("GroupEntries", bytes)};`);
  }

  add(row: Row): Code[] {
    return this.ifUsed(this.accumulators.updates(row, this.state));
  }

  reset(): Code[] {
    return this.ifUsed(js`${this.state.doubles}.fill(0);`);
  }

  valueOf(call: AggregateCall): Value {
    const reading = this.accumulators.add(call);
    if (reading.kind === "text") {
      const { type, place, isPresent } = reading;
      return { kind: "text", type, place, isNull: isPresent && not(isPresent) };
    }
    const { type, code } = reading;
    if (call.function !== "MIN" || type.kind !== "date") return { kind: "scalar", type, code };
    // In a template, the earliest of dates that are all "no date" is "no date".
    const count = this.accumulators.countOf(call.argument);
    return { kind: "scalar", type, code: js`(${code} || (${count} > 0 ? 0 : NaN))` };
  }

  /** Gives the value of a SUM, or 0 if there were no values. */
  totalOf(sum: AggregateCall): Value {
    const value = this.valueOf(sum);
    return value.kind === "scalar" ? { ...value, code: js`(${value.code} || 0)` } : value;
  }

  private ifUsed(code: Code): Code[] {
    return this.accumulators.isEmpty ? [] : [code];
  }
}
