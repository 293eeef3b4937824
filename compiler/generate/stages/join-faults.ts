import { conjunction } from "../../ir/condition-parts.ts";
import type { Condition } from "../../ir/condition.ts";
import { canBeInvalid } from "../../ir/nullability.ts";
import type { FieldOperand } from "../../ir/operand.ts";
import type { Statement } from "../../ir/program.ts";
import { requiredNames } from "../../ir/required-names.ts";
import { fallibleFields } from "../../plan/condition-facts.ts";
import { conditionText } from "../../plan/condition-text.ts";
import type { JoinPlan, StatementPlan } from "../../plan/plan.ts";
import { all, any, call, comment, equal, imported, js, not, type Code } from "../code.ts";
import { hasValue, isTrue } from "../conditions/index.ts";
import { LoopRow, type LoopMaker } from "../loop.ts";
import type { Module } from "../module.ts";
import { filterSourceRow } from "./source-filter.ts";

/** The keys of one side of a join that can be invalid. */
export class FallibleKeys {
  private readonly keys: readonly { operand: FieldOperand; asDate: boolean }[];
  private readonly guards: readonly Condition[];
  private readonly row: LoopRow;
  private reader?: Code;

  constructor({ keys, keyGuards }: JoinPlan, side: 0 | 1, row: LoopRow) {
    this.keys = keys
      .map(({ left, right }) => {
        const [operand, other] = side === 0 ? [left, right] : [right, left];
        return { operand, asDate: other.type.kind === "date" };
      })
      .filter(({ operand, asDate }) => asDate || canBeInvalid(operand));
    this.guards = keyGuards[side];
    this.row = row;
  }

  /** A function that reads them from the record in hand, if there are any. */
  get readKeys(): Code | undefined {
    if (this.keys.length === 0) return undefined;
    return (this.reader ??= this.declareTest("read keys", "Reads the ON keys.", (row) => {
      for (const { operand, asDate } of this.keys)
        row.bind(operand.name, row.read(operand, { asDate }));
      return js`true`;
    }));
  }

  /** Passes over a record that has an invalid key, if WHERE would drop it. It has passed `applied`. */
  skipGuarded(applied: readonly Condition[] = []): void {
    const { keys, row } = this;
    const passed = new Set(applied);
    const guards = this.guards.filter((guard) => !passed.has(guard));
    if (keys.length === 0 || guards.length === 0) return;
    const lacksValue = keys.map(({ operand, asDate }) =>
      not(hasValue({ operand }, row, { isLenient: true, asDate })),
    );
    const tried = (test?: Code) => call("tryTest", test, js`records, thread`);
    // A term that meets an invalid value says nothing, and must not silence the others.
    const isFallible = (term: Condition) => fallibleFields(term).length > 0;
    const tests = [
      conjunction(guards.filter((term) => !isFallible(term))) ?? [],
      guards.filter(isFallible),
    ]
      .flat()
      .map((term) => this.declareTest("guard", conditionText(term), (own) => isTrue(term, own)));
    const isDropped = any(tests.map((test) => equal(tried(test), false)));
    row.add(
      comment("A record that WHERE drops needs no valid key."),
      js`if (${all([any(lacksValue), not(tried(this.readKeys)), isDropped])}) continue;`,
    );
  }

  private declareTest(name: string, doc: string, test: (row: LoopRow) => Code): Code {
    const row = new LoopRow(this.row.module, this.row.makeLoop);
    return row.declareTest(name, doc, test(row)).name;
  }
}

/** What `--on-invalid skip` needs, if an invalid value can be met after the join. */
export function declareScreen(
  plan: StatementPlan,
  makeLoop: LoopMaker,
  module: Module,
): Code | undefined {
  const { statement, filter } = plan;
  const fields = fieldsAfterWhere(statement).filter(canBeInvalid);
  const tests = [...(statement.grouping?.filters.values() ?? [])];
  const canFail = [filter ?? [], tests].flat().some((test) => fallibleFields(test).length > 0);
  if (!canFail && fields.length === 0 && requiredNames(statement).length === 0) return undefined;
  const row = new LoopRow(module, makeLoop);
  filterSourceRow(plan, row);
  for (const field of fields) row.value(field);
  for (const test of tests) row.add(js`${isTrue(test, row)};`);
  const doc = "Reads what is needed of each pair, to find the records that are to be skipped.";
  return js`new ${imported("JoinScreen")}(${row.declare({ name: "read pairs", doc })})`;
}

function fieldsAfterWhere({ columns, grouping, ordering }: Statement): FieldOperand[] {
  const operands = [...columns, ...(ordering?.keys ?? [])].map(({ operand }) => operand);
  return [...operands, ...(grouping?.aggregates ?? [])].flatMap((operand) =>
    operand.kind === "field" ? operand : (operand.argument ?? []),
  );
}
