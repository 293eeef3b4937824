import { canFail, conjunctsOf, filtered, prefiltered } from "../../functions/conditions.ts";
import { keyOf } from "../../functions/rewriting.ts";
import type { Call, Expr } from "../../ir/expr.ts";
import type { Filter, Join, Relation } from "../../ir/relation.ts";
import { columnsIn, inputsOf, mapInputs, provides } from "../../ir/walk.ts";
import { Estimates, shareOf } from "../estimate.ts";
import { isEquality, isPlainInner, keyPairOf } from "../joins.ts";

/** Some inputs that have been joined. */
interface Part {
  readonly relation: Relation;
  readonly rows: number;
}

/** An equality between two of the inputs, and about how many values its columns can have. */
interface Edge {
  readonly test: Call;
  /** Tells apart the pairs of inputs. */
  readonly between: string;
  readonly values: number;
  /** How many values all the keys between its two inputs can have together. */
  readonly mostValues: number;
}

/**
 * Reorders each run of inner joins. It always joins the two parts that an equality connects and that
 * give the fewest rows, so it makes a cross product only of what nothing connects. The smaller part
 * goes on the right, where it makes the hash table.
 *
 *     Join on A.K = C.K AND B.J = C.J        Join on B.J = C.J
 *       Join                                   Join on A.K = C.K
 *         Scan A                          →      Scan C
 *         Scan B                                 Scan A
 *       Scan C                                 Scan B
 */
export function orderJoins(tree: Relation): Relation {
  const estimates = new Estimates(tree);
  const visit = (node: Relation): Relation => {
    if (!canMove(node)) return mapInputs(node, visit);
    const inputs: Relation[] = [];
    const filters: Pick<Filter, "condition" | "isPrefilter">[] = [];
    const keys: Expr[] = [];
    const gather = (part: Relation): void => {
      const below = belowTests(part);
      if (!canMove(below)) return void inputs.push(visit(part));
      inputsOf(part).forEach(gather);
      if (part.kind === "filter") filters.push(part);
      else keys.push(...below.on);
    };
    gather(node);
    return joinAll(inputs, keys, filters, estimates);
  };
  return visit(tree);
}

function canMove(node: Relation): node is Join {
  return node.kind === "join" && isPlainInner(node) && !node.keepsOrder;
}

function belowTests(node: Relation): Relation {
  return node.kind === "filter" ? belowTests(node.input) : node;
}

function joinAll(
  inputs: readonly Relation[],
  keys: readonly Expr[],
  filters: readonly Pick<Filter, "condition" | "isPrefilter">[],
  estimates: Estimates,
): Relation {
  const testsOf = (isPrefilter: boolean) =>
    filters
      .filter((one) => !!one.isPrefilter === isPrefilter)
      .flatMap(({ condition }) => conjunctsOf(condition));
  // A term that can fail waits for all the joins, since any of them may be its guard.
  const late = testsOf(false).filter(canFail);
  const tests = new Set([...keys, ...testsOf(false).filter((test) => !canFail(test))]);
  const prefilters = new Set([...testsOf(true), ...late]);
  const edges = edgesOf(keys.filter(isEquality), inputs, estimates);
  const takeFor = (relation: Relation, pending: Set<Expr>) =>
    [...pending].filter((test) => provides(relation, test) && pending.delete(test));

  let parts: Part[] = inputs.map((relation) => ({ relation, rows: estimates.rowsOf(relation) }));
  while (parts.length > 1) {
    const pairs = parts.flatMap((a, at) => parts.slice(at + 1).map((b) => pairOf(a, b, edges)));
    const best = pairs.reduce((a, b) =>
      (Number(b.isConnected) - Number(a.isConnected) || a.rows - b.rows) > 0 ? b : a,
    );
    const [left, right] = best.a.rows >= best.b.rows ? [best.a, best.b] : [best.b, best.a];
    const cross: Join = {
      kind: "join",
      type: "inner",
      left: left.relation,
      right: right.relation,
      on: [],
    };
    const own = takeFor(cross, tests);
    const others = own.filter((test) => !keyPairOf(test, cross));
    const joined = filtered({ ...cross, on: own.filter((test) => keyPairOf(test, cross)) }, others);
    const relation = prefiltered(
      joined,
      takeFor(cross, prefilters).filter((test) => parts.length > 2 || !late.includes(test)),
    );
    const rows = Math.max(
      1,
      others.reduce((count, test) => count * shareOf(test), best.rows),
    );
    parts = parts.flatMap((part) =>
      part === best.a ? { relation, rows } : part === best.b ? [] : part,
    );
  }
  return filtered(parts[0].relation, late);
}

function pairOf(a: Part, b: Part, edges: readonly Edge[]) {
  const connects = (x: Part, y: Part, [first, second]: readonly Expr[]) =>
    provides(x.relation, first) && provides(y.relation, second);
  const values = new Map<string, number>();
  for (const edge of edges.filter(
    ({ test }) => connects(a, b, test.args) || connects(b, a, test.args),
  )) {
    values.set(
      edge.between,
      Math.min((values.get(edge.between) ?? 1) * edge.values, edge.mostValues),
    );
  }
  return {
    a,
    b,
    isConnected: values.size > 0,
    rows: [...values.values()].reduce((rows, count) => rows / count, a.rows * b.rows),
  };
}

/** Columns that are equated share their values, and the smallest input among theirs has each once. */
function edgesOf(keys: readonly Call[], inputs: readonly Relation[], estimates: Estimates): Edge[] {
  const ownerOf = (value: Expr) =>
    inputs.findIndex((input) => provides(input, columnsIn(value)[0]));
  const sizeOf = (value: Expr) => estimates.unfilteredRowsOf(inputs[ownerOf(value)]);
  const classes = new Map<string, Expr[]>();
  for (const { args } of keys) {
    const members = [...new Set(args.flatMap((arg) => classes.get(keyOf(arg)) ?? arg))];
    for (const member of members) classes.set(keyOf(member), members);
  }
  return keys.map((test) => ({
    test,
    between: test.args.map(ownerOf).sort().join(),
    values: Math.min(...(classes.get(keyOf(test.args[0])) ?? []).map(sizeOf)),
    mostValues: Math.min(...test.args.map(sizeOf)),
  }));
}
