import { conjunctsOf } from "../ir/condition-parts.ts";
import type { Condition } from "../ir/condition.ts";
import type { FieldOperand } from "../ir/operand.ts";
import type { Join, Program, Statement } from "../ir/program.ts";
import { needsTranslation } from "../ir/types.ts";
import { keyGuards } from "./key-guards.ts";
import { cheapestFirst } from "./order-conditions.ts";
import { pushConditions } from "./push-conditions.ts";

/** How a program will run. The generator and `mqflc explain` both read it. */
export interface Plan {
  readonly program: Program;
  readonly statements: readonly StatementPlan[];
}

export interface StatementPlan {
  readonly statement: Statement;
  /** Whether a data set that is keyed by the FROMKEY field is entered at that key. */
  readonly seeks: boolean;
  readonly join?: JoinPlan;
  /** What is left of WHERE, for each record or, after a join, each pair. */
  readonly filter?: Condition;
  readonly having?: Condition;
}

/** Its kind is the statement's, less any outer side whose extra rows WHERE would all drop. */
export interface JoinPlan extends Join {
  readonly strategy: "hash" | "merge";
  /** For each side, what is tested before the join, in order. */
  readonly pushed: readonly [readonly PushedCondition[], readonly PushedCondition[]];
  /** For each side, the terms that spare a record's invalid key by dropping the record. */
  readonly keyGuards: readonly (readonly Condition[])[];
  /** Whether a merge must sort the second source, since its keys change their order in translation. */
  readonly sortsRight: boolean;
}

export interface PushedCondition {
  readonly condition: Condition;
  /**
   * A record in which one of these has no value passes untested. Its bad bytes then matter only
   * if it finds a match, when the condition is tested again.
   */
  readonly guards: readonly FieldOperand[];
}

export function planProgram(program: Program): Plan {
  return { program, statements: program.statements.map(planStatement) };
}

function planStatement(statement: Statement): StatementPlan {
  const { from, fromKey, join, grouping } = statement;
  const where = statement.where && cheapestFirst(statement.where);
  const having = grouping?.having;
  const seeks = from.attributes.recfm === "FB" && !!fromKey?.isDeclaredKey.includes(true);
  if (!join) return { statement, seeks, filter: where, having };
  const strategy = from.promisesOrder && join.source.promisesOrder ? "merge" : "hash";
  const terms = conjunctsOf(where);
  const { kind, pushed, rest } = pushConditions(terms, join.kind);
  const planned: JoinPlan = {
    ...join,
    kind,
    strategy,
    pushed,
    keyGuards: ([0, 1] as const).map((side) => keyGuards(terms, join.kind, side)),
    sortsRight:
      strategy === "merge" &&
      join.keys.some(({ left, right }) => needsTranslation(right.type, left.type)),
  };
  return { statement, seeks, join: planned, filter: rest, having };
}
