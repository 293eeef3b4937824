import { type ColumnMaker, projected } from "../../functions/columns.ts";
import {
  canFail,
  canYieldNull,
  conjunction,
  disjunction,
  filtered,
} from "../../functions/conditions.ts";
import { booleanLiteral } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import { substitution } from "../../functions/rewriting.ts";
import { apply, compared, nullOf } from "../../functions/table.ts";
import type { Call, Column, Expr, Subquery } from "../../ir/expr.ts";
import type { JoinType, Relation } from "../../ir/relation.ts";
import { BOOLEAN } from "../../ir/types.ts";
import { columnsIn, columnsOf, provides } from "../../ir/walk.ts";
import { picksMatches } from "../joins.ts";
import { partsToHold, type Untied } from "./correlation.ts";
import { domainDepth } from "./domain.ts";
import { type RightInput, untie, untieOneGroup } from "./untie.ts";

const TRUE = booleanLiteral(true);
const FALSE = booleanLiteral(false);
const isNullTest = (value: Expr) => apply("IS NULL", [value]);
const isTrueTest = (value: Expr) =>
  canYieldNull(value) ? apply("COALESCE", [value, FALSE]) : value;

/** The input of one node, to which a join is added for each subquery that the node has. */
export class SubqueryJoins {
  relation: Relation;
  /** The input before any of those joins. */
  private readonly source: Relation;
  private readonly columns: ColumnMaker;

  /** A shared table holds values, so `canShare` must be false for rows that may be whole records. */
  constructor(input: Relation, columns: ColumnMaker, canShare = true) {
    this.relation = this.source = input;
    // A domain reads the input a second time, which would double the plan at each level of nesting.
    if (canShare && domainDepth(input) > 1) {
      const name = { text: "outer rows" };
      this.source = {
        kind: "reread",
        name,
        columns: new Map([...columnsOf(input)].map((column) => [column, column])),
      };
      this.relation = { kind: "with", name, table: input, input: this.source };
    }
    this.columns = columns;
  }

  /** Keeps the rows for which EXISTS or IN has the value `wanted`. Gives false if that takes a filter. */
  keep(subquery: Subquery, wanted: boolean): boolean {
    if (subquery.test === "value" || untieOneGroup(subquery, this.columns)) return false;
    const right = untie(subquery, this.source, this.columns);
    if (subquery.test === "exists") this.join(wanted ? "semi" : "anti", right);
    else if (wanted) this.join("semi", equalTo(subquery, right));
    else this.searchFor(subquery, right, (searched) => this.join("anti", searched));
    return true;
  }

  /** Joins a subquery, and gives its value. It is needed only where all of `guards` are true. */
  valueOf(subquery: Subquery, guards: readonly Expr[]): Expr {
    const { test, args, type } = subquery;
    const group = untieOneGroup(subquery, this.columns);
    if (group) {
      this.join("left", guarded(group, guards));
      const exists = group.exists.length > 0 ? isTrueTest(conjunction(group.exists)) : TRUE;
      if (!group.value) return exists;
      const value = test === "in" ? compared(args[0], "=", group.value) : group.value;
      return exists === TRUE
        ? value
        : apply("CASE", [exists, value, test === "in" ? FALSE : nullOf(type)], type);
    }
    const right = untie(subquery, this.sourceWhere(guards), this.columns);
    if (test === "exists") return this.mark(guarded(right, guards));
    if (test === "value") return this.single(subquery, right, guards);
    const marks: Expr[] = [];
    this.searchFor(subquery, right, (searched) => marks.push(this.mark(guarded(searched, guards))));
    const [isFound, ...doubts] = marks;
    return doubts.length === 0
      ? isFound
      : apply("CASE", [isFound, TRUE, disjunction(doubts), nullOf(BOOLEAN), FALSE]);
  }

  /** The source, less rows that fail a guard. Guards that need a subquery's value end the list. */
  private sourceWhere(guards: readonly Expr[]): Relation {
    const end = guards.findIndex((guard) => !provides(this.source, guard));
    return filtered(this.source, end < 0 ? guards : guards.slice(0, end));
  }

  private single({ written, type }: Subquery, right: RightInput, guards: readonly Expr[]): Expr {
    const value = right.value as Expr;
    // A value of only the subquery's own columns is NULL where there is no match.
    const isOwn = provides(right.relation, value);
    const parts = isOwn
      ? [value]
      : [TRUE, ...columnsIn(value).filter((column) => provides(right.relation, column))];
    const copies = parts.map((part) => this.optional(part, isOwn ? written : exprText(part)));
    const relation = projected(
      right.relation,
      new Map(copies.map((copy, at) => [copy, parts[at]])),
    );
    this.join("single", { ...right, relation, terms: [...guards, ...right.terms] }, written);
    if (isOwn) return copies[0];
    const restate = substitution((part) =>
      part === TRUE ? undefined : copies[parts.indexOf(part)],
    );
    return apply("CASE", [copies[0], restate(value), nullOf(type)], type);
  }

  /** Gives a condition that tells whether a row has a match. */
  private mark(right: RightInput): Expr {
    const mark = this.optional(TRUE, "has match");
    const window = {
      offset: right.window?.offset ?? 0,
      count: Math.min(right.window?.count ?? 1, 1),
    };
    this.join("left", {
      ...right,
      relation: projected(right.relation, new Map([[mark, TRUE]])),
      window,
    });
    return apply("NOT", [isNullTest(mark)]);
  }

  /**
   * IN is true if a row equals its value. Otherwise it is unknown if a row is NULL, or if there is a
   * row and the value is NULL. `search` is given the rows of each of these cases that can arise.
   */
  private searchFor(
    subquery: Subquery,
    right: RightInput,
    search: (rows: RightInput) => void,
  ): void {
    const [[sought], value] = [subquery.args, right.value as Expr];
    const doubts = [
      canYieldNull(value) && ((rows: RightInput) => withTerm(rows, isNullTest(rows.value as Expr))),
      canYieldNull(sought) && ((rows: RightInput) => withTerm(rows, isNullTest(sought))),
    ].filter((doubt) => doubt !== false);
    if (doubts.length === 0) return search(equalTo(subquery, right));
    const name = { text: subquery.written };
    const parts = partsToHold([...right.terms, value], (column) =>
      provides(right.relation, column),
    );
    const held = parts.map((part) => (part.kind === "column" ? part : this.columns.computed(part)));
    const computed = new Map(
      held.flatMap((column, at) => (column === parts[at] ? [] : [[column, parts[at]] as const])),
    );
    const reread = (): RightInput => {
      const copies = held.map((column) => this.columns.held([column], column.name));
      const read = substitution((part) => copies[parts.indexOf(part)]);
      const relation: Relation = {
        kind: "reread",
        name,
        columns: new Map(copies.map((copy, at) => [copy, held[at]])),
      };
      return { relation, terms: right.terms.map(read), value: read(value) };
    };
    search(equalTo(subquery, reread()));
    for (const doubt of doubts) search(doubt(reread()));
    this.relation = {
      kind: "with",
      name,
      table: projected(right.relation, computed),
      input: this.relation,
    };
  }

  private optional(value: Expr, name: string): Column {
    return this.columns.make({ ...this.columns.computed(value, name), nullable: true });
  }

  private join(type: JoinType, { relation, terms, window }: RightInput, subquery?: string): void {
    // Where any row is a match, two are enough to tell all that a join asks.
    const isLimited = terms.length === 0 && !window?.offset && picksMatches({ type, window });
    const right: Relation = isLimited
      ? { kind: "limit", input: relation, offset: 0, count: type === "single" ? 2 : 1 }
      : relation;
    this.relation = { kind: "join", type, left: this.relation, right, on: terms, window, subquery };
  }
}

function withTerm(right: RightInput, term: Expr): RightInput {
  return { ...right, terms: [...right.terms, term] };
}

function equalTo({ args: [sought] }: Subquery, right: RightInput): RightInput {
  return withTerm(right, compared(sought, "=", right.value as Expr));
}

/** A join whose terms can fail must not test a row that does not need the subquery. */
function guarded<Input extends Untied>(right: Input, guards: readonly Expr[]): Input {
  return right.terms.some(canFail) ? { ...right, terms: [...guards, ...right.terms] } : right;
}

/** The conditions under which a call evaluates one of its arguments, given those before it. */
export function guardsOf({ function: name, args }: Call, before: readonly Expr[]): Expr[] {
  const isNot = (outcome: boolean) => (test: Expr) =>
    apply("NOT", [isTrueTest(outcome ? test : apply("NOT", [test]))]);
  if (name === "AND" || name === "OR") return before.map(isNot(name === "OR"));
  if (name === "COALESCE") return before.map(isNullTest);
  if (name !== "CASE") return [];
  const tests = before.filter((_, at) => at % 2 === 0);
  const isResult = before.length % 2 === 1 && before.length < args.length;
  return isResult
    ? [...tests.slice(0, -1).map(isNot(true)), ...tests.slice(-1)]
    : tests.map(isNot(true));
}
