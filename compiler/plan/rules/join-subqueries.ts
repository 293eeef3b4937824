import { type ColumnMaker, projected } from "../../functions/columns.ts";
import { canFail, canFailOnValid, conjunctsOf, filtered } from "../../functions/conditions.ts";
import { hasSubquery, substitution } from "../../functions/rewriting.ts";
import { apply, isCall, withArgs } from "../../functions/table.ts";
import type { Expr, Subquery } from "../../ir/expr.ts";
import type { Join, Relation } from "../../ir/relation.ts";
import {
  argsOf,
  isOfRecords,
  columnsIn,
  exprsOf,
  inputsOf,
  nodesIn,
  partsOf,
  provides,
  rewrite,
} from "../../ir/walk.ts";
import { isEquality, mapSides } from "../joins.ts";
import { guardsOf, SubqueryJoins } from "../subqueries/subquery-joins.ts";

/**
 * Turns each subquery into a join, so that it runs once. A term that is EXISTS or IN becomes a semi
 * or an anti join. Any other subquery becomes a single or a left join, which gives it a column.
 *
 *     Filter NOT EXISTS (Filter R.K = L.K        Join anti, on R.K = L.K
 *                          Scan R)          →      Scan L
 *       Scan L                                     Scan R
 */
export function joinSubqueries(tree: Relation, columns: ColumnMaker): Relation {
  const repeated = repeatedSubqueries(tree);
  /** The value of each subquery that has been joined. */
  const values = new Map<Subquery, Expr>();
  const flattened = (subquery: Subquery): Subquery => ({
    ...subquery,
    relation: joinSubqueries(subquery.relation, columns),
  });

  /** Gives the same value without subqueries. */
  function restate(
    expr: Expr,
    joins: SubqueryJoins,
    guards: readonly Expr[] = [],
    done = new Map<Expr, Expr>(),
  ): Expr {
    if (!hasSubquery(expr) || !("args" in expr)) return expr;
    const known = done.get(expr) ?? (expr.kind === "subquery" ? values.get(expr) : undefined);
    if (known && provides(joins.relation, known)) return known;
    const args: Expr[] = [];
    for (const arg of expr.args) {
      const own = expr.kind === "call" && hasSubquery(arg) ? guardsOf(expr, args) : [];
      args.push(restate(arg, joins, [...guards, ...own], done));
    }
    const value =
      expr.kind === "call"
        ? withArgs(expr, args)
        : joins.valueOf(flattened({ ...expr, args }), repeated.has(expr) ? [] : guards);
    done.set(expr, value);
    if (expr.kind === "subquery") values.set(expr, value);
    return value;
  }

  function filter(input: Relation, terms: readonly Expr[]): Relation {
    // A term that can fail stays behind the subqueries before it, which may be its guards.
    const first = terms.findIndex(hasSubquery);
    const mayBeKey = (term: Expr) =>
      !isOfRecords(input) && isEquality(term) && !canFailOnValid(term);
    const isEarly = (term: Expr, at: number) =>
      !hasSubquery(term) && (at < first || !canFail(term) || mayBeKey(term));
    const joins = new SubqueryJoins(filtered(input, terms.filter(isEarly)), columns);
    for (const term of terms.filter((one, at) => !isEarly(one, at))) {
      const test = isCall(term, "NOT") ? term.args[0] : term;
      const isAlone =
        test.kind === "subquery" && !repeated.has(test) && !test.args.some(hasSubquery);
      if (isAlone && test.test !== "value" && joins.keep(flattened(test), test === term)) continue;
      const condition = restate(term, joins);
      joins.relation = filtered(joins.relation, [condition]);
    }
    return joins.relation;
  }

  function join(node: Join): Relation {
    const [plain, tests] = [
      node.on.filter((term) => !hasSubquery(term)),
      node.on.filter(hasSubquery),
    ];
    if (node.type === "inner") return filter({ ...node, on: plain }, tests);
    // Each subquery is joined to the input whose columns it reads.
    const sides = inputsOf(node).map((input) => new SubqueryJoins(input, columns));
    const restateOwn = substitution((part) => {
      const side =
        part.kind === "subquery"
          ? sides.find(
              (_, at) =>
                !columnsIn(part).some((column) => provides(inputsOf(node)[1 - at], column)),
            )
          : undefined;
      return side && restate(part, side);
    });
    const on = node.on.map(restateOwn);
    const own = { ...node, left: sides[0].relation, right: sides[1].relation, on };
    return on.some(hasSubquery) ? joinByOutcomes(own, filter, columns) : own;
  }

  return rewrite(tree, (node) => {
    if (!exprsOf(node).some(hasSubquery)) return node;
    if (node.kind === "join") return join(node);
    if (node.kind === "filter") return filter(node.input, conjunctsOf(node.condition));
    const joins = new SubqueryJoins(inputsOf(node)[0], columns, node.kind !== "sort");
    const own = (expr: Expr) => restate(expr, joins);
    if (node.kind === "project") {
      const restated = new Map([...node.columns].map(([column, value]) => [column, own(value)]));
      return projected(joins.relation, restated);
    }
    if (node.kind === "sort")
      return {
        ...node,
        keys: node.keys.map((key) => ({ ...key, value: own(key.value) })),
        input: joins.relation,
      };
    if (node.kind !== "aggregate") throw new Error(`a ${node.kind} has a subquery`);
    return {
      ...node,
      calls: node.calls.map((one) => ({ ...one, argument: one.argument && own(one.argument) })),
      input: joins.relation,
    };
  });
}

/**
 * For a left or right join with a subquery that reads both its inputs. The terms are first tested on an
 * inner join, which gives the values for which they hold. The outer join then matches those values.
 */
function joinByOutcomes(
  join: Join,
  filter: (input: Relation, terms: readonly Expr[]) => Relation,
  columns: ColumnMaker,
): Join {
  const [plain, tests] = [
    join.on.filter((term) => !hasSubquery(term)),
    join.on.filter(hasSubquery),
  ];
  const pairs = filter(
    { kind: "join", type: "inner", left: join.left, right: join.right, on: plain },
    tests,
  );
  const read = [...new Set(tests.flatMap(columnsIn))].filter((column) => provides(join, column));
  const keys = read.map((column) => columns.make({ ...column, nullable: true, fallible: false }));
  const outcomes: Relation = {
    kind: "aggregate",
    input: projected(pairs, new Map(keys.map((key, at) => [key, read[at]]))),
    keys,
    calls: [],
  };
  const sameAs = (input: Relation) =>
    read.flatMap((column, at) =>
      provides(input, column) ? apply("SAME", [column, keys[at]]) : [],
    );
  // One input is given a row for each value of the other that suits it.
  const widened = (input: Relation): Relation => ({
    kind: "join",
    type: "inner",
    left: input,
    right: outcomes,
    on: sameAs(input),
    keepsOrder: true,
  });
  const kept = join.type === "right" ? 1 : 0;
  return mapSides({ ...join, on: [...plain, ...sameAs(inputsOf(join)[kept])] }, (input, side) =>
    side === kept ? input : widened(input),
  );
}

/** The subqueries that stand in more than one place, and so must have a value for every row. */
function repeatedSubqueries(tree: Relation): Set<Expr> {
  const [seen, repeated] = [new Set<Expr>(), new Set<Expr>()];
  const visit = (expr: Expr): void => {
    if (!hasSubquery(expr)) return;
    if (seen.has(expr)) return void partsOf([expr]).forEach((part) => repeated.add(part));
    seen.add(expr);
    argsOf(expr).forEach(visit);
  };
  nodesIn(tree).flatMap(exprsOf).forEach(visit);
  return repeated;
}
