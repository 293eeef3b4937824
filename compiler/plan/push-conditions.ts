import { conjunction, predicatesOf, readsNumberAsDate } from "../ir/condition-parts.ts";
import type { Condition } from "../ir/condition.ts";
import { canLackSide } from "../ir/nullability.ts";
import type { Join } from "../ir/program.ts";
import { canHoldOfNulls, fallibleFields, sideOf } from "./condition-facts.ts";
import type { JoinPlan, PushedCondition } from "./plan.ts";

type Pushdown = Pick<JoinPlan, "kind" | "pushed"> & { readonly rest?: Condition };

/** Moves the terms of WHERE below a join, wherever neither the rows nor a fault can change. */
export function pushConditions(terms: readonly Condition[], written: Join["kind"]): Pushdown {
  const kind = narrowKind(written, terms);
  const canBeMissing = [canLackSide(0, kind), canLackSide(1, kind)];
  const pushed: [PushedCondition[], PushedCondition[]] = [[], []];
  const isOpen = canBeMissing.map((missing) => !missing);
  const isGuarded = [false, false];
  const rest: Condition[] = [];
  for (const condition of terms) {
    const side = sideOf(condition);
    const guards = fallibleFields(condition);
    // A number that is read as a date can be valid and yet fail, which a guard would not see.
    const canGuard = !predicatesOf(condition).some(readsNumberAsDate);
    const isPushed = side !== undefined && isOpen[side] && canGuard;
    if (isPushed) {
      pushed[side].push({ condition, guards });
      isGuarded[side] ||= guards.length > 0;
    }
    if (!isPushed || isGuarded[side]) rest.push(condition);
    // A later term must not drop a row before this one has had the chance to fail on it.
    if (guards.length > 0) for (const each of [0, 1]) isOpen[each] &&= isPushed && each === side;
  }
  return { kind, pushed, rest: conjunction(rest) };
}

/** An outer join is an inner one on a side whose NULLs WHERE is sure to drop. */
function narrowKind(kind: Join["kind"], terms: readonly Condition[]): Join["kind"] {
  const keeps = [kind === "left" || kind === "full", kind === "right" || kind === "full"];
  for (const term of terms) {
    const side = sideOf(term);
    if (side !== undefined && !canHoldOfNulls(term)) keeps[1 - side] = false;
    if (fallibleFields(term).length > 0) break;
  }
  return keeps[0] ? (keeps[1] ? "full" : "left") : keeps[1] ? "right" : "inner";
}
