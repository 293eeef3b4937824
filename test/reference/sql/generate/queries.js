// A query has `columns`, `order`, and perhaps `limit`, `offset` and `named` queries (WITH).
// It is a set operation if it has an `operator` and two `operands`, and else a SELECT.
import { commonType, fits, has, node, typeOfAll } from "../tree.js";
import { anyOperator, comparison, condition, joined, sometimesNot } from "./conditions.js";
import { tight } from "./functions.js";
import { anyLiteral, integer } from "./literals.js";
import { anyKind, Scope } from "./scope.js";

const JOINS = [
  ...["JOIN", "JOIN", "INNER JOIN", "LEFT JOIN", "LEFT JOIN", "LEFT OUTER JOIN", "RIGHT JOIN"],
  ...["FULL JOIN", "FULL OUTER JOIN", "CROSS JOIN", ",", ",", ","],
];
const OPERATORS = ["UNION ALL", "UNION ALL", "UNION", "UNION", "EXCEPT", "INTERSECT"];

const isAggregate = ({ op }) => op === "aggregate";

/** Makes one statement. `level` is how many more queries may be nested in the one being made. */
export class QueryMaker {
  count = 0;
  named = [];

  constructor(dice, tables, parameters) {
    Object.assign(this, { dice, tables, parameters });
  }

  name(prefix) {
    return `${prefix}${++this.count}`;
  }

  statement() {
    const { dice } = this;
    for (let left = dice.pick([0, 0, 0, 0, 0, 1, 1, 2]); left > 0; left--)
      this.named.push({ name: this.name("W"), ...this.relation(dice.int(0, 1)) });
    return { ...this.query({ level: dice.pick([0, 1, 1, 1, 2]), isTop: true }), named: this.named };
  }

  /** A query to select from, whose columns may get new names in a list. */
  relation(level) {
    const query = this.query({ level, isRelation: true });
    const hasList = this.dice.chance(0.25);
    const columns = query.columns.map(({ name, type }) => ({
      name: hasList ? this.name("N") : name,
      type: { ...type, isLoose: false },
    }));
    return { query, columns, hasList };
  }

  /** The last table is in another code page. If it came first, literals would be too. */
  table(isFirst) {
    const places = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, ...(isFirst ? [] : [5, 5, 5])];
    const table = this.tables[this.dice.pick(places)];
    return { table, columns: table.columns };
  }

  source(level, isFirst) {
    const { dice, named } = this;
    if (named.length > 0 && dice.chance(0.45)) return { ...dice.pick(named), hasList: false };
    return level > 0 && dice.chance(0.22) ? this.relation(level - 1) : this.table(isFirst);
  }

  /** Gives each source an alias, and its columns as `atoms`. */
  aliased(sources) {
    const { dice } = this;
    const names = sources.flatMap(({ columns }) => columns.map(({ name }) => name));
    return sources.map((source) => {
      const alias = this.name("T");
      const atoms = source.columns.map(({ name, type, form }, index) => {
        const isBare = names.indexOf(name) === names.lastIndexOf(name) && dice.chance(0.3);
        const bare = dice.chance(0.2) ? name.toLowerCase().replace("-", "_") : name;
        const own = sources.length === 1 ? form?.replace("(@)", "()") : form;
        const written = own?.replaceAll("@", alias) ?? (isBare ? bare : undefined);
        const isField = Boolean(source.table) && !form;
        return node("column", [], type, { alias, name, index, form, written, isField });
      });
      return { ...source, alias, atoms, hasAs: dice.chance(0.5) };
    });
  }

  /** Compares something of one scope with something of another, mostly for equality. */
  tie(one, other, operator = this.dice.chance(0.85) ? "=" : anyOperator(this.dice)) {
    const { dice } = this;
    for (let tries = 0; tries < 8; tries++) {
      const role = dice.pick(["key", "key", "key", "code", "code", "day", "wide", undefined]);
      const kind = one.anyKind();
      const side = (scope) => {
        if (!role) return scope.varying(kind, dice.int(0, 1));
        const atom = scope.withRole(role);
        if (role === "code" && !atom) return operator === "=" && scope.atom("foreign");
        if (role !== "key" || !atom || dice.chance(0.85)) return atom;
        return node("+", [atom, integer(1)], { ...typeOfAll([atom]), whole: atom.type.whole + 1 });
      };
      const made = comparison(operator, ...dice.some(2, 2, [side(one), side(other)]));
      if (made) return made;
    }
    return undefined;
  }

  /** Joins the sources. A comma binds least. `ties` are for WHERE, and connect what has no ON. */
  from(sources, scope) {
    const { dice } = this;
    const scopeOf = (some) =>
      scope.with({ atoms: some.flatMap(({ atoms }) => atoms), outer: [], subquery: undefined });
    const [chains, ties] = [[sources[0]], []];
    let start = 0;
    for (const [at, right] of [...sources.entries()].slice(1)) {
      const join = dice.pick(JOINS);
      const hasOn = !/,|CROSS/.test(join);
      const before = sources.slice(hasOn ? start : 0, at);
      const tie = () => this.tie(scopeOf(before), scopeOf([right]));
      if (!hasOn && dice.chance(0.85)) ties.push(tie());
      if (join === ",") {
        start = at;
        chains.push(right);
        continue;
      }
      const isInner = /^(INNER )?JOIN/.test(join);
      const own = scopeOf([...before, right]);
      const both = isInner && dice.chance(0.3) ? scope.with({ atoms: own.atoms }) : own;
      const other = () => both.make("boolean", dice.int(0, 1));
      const on = () =>
        dice.either(
          ...[tie, tie, tie, other],
          ...Array(2).fill(() => joined("AND", dice.some(2, 2, [tie(), other()]))),
          () => joined("AND", [tie(), tie()]),
          () => joined("OR", [tie(), dice.either(tie, other)]),
        ) ?? other();
      chains.push({ join, left: chains.pop(), right, on: hasOn ? on() : undefined });
    }
    return { from: chains.reduce((left, right) => ({ join: ",", left, right })), ties };
  }

  subquery(scope, kind, level) {
    const { dice } = this;
    const isNameable = ({ op, form, args }) => (op === "key" ? args[0].isField : !form);
    // Only a qualified name is sure to mean the outer column.
    const qualified = (atom) =>
      atom.op === "key"
        ? { ...atom, args: atom.args.map(qualified) }
        : { ...atom, written: undefined };
    const outer = dice.chance(0.65) ? scope.atoms.filter(isNameable).map(qualified) : [];
    const options = { level, outer, isUnnamed: dice.chance(0.6) };
    if (kind !== "boolean" || dice.chance(0.1)) {
      const single = dice.pick(["aggregate", "aggregate", "aggregate", "limit", "lookup"]);
      const query = this.select({ ...options, kinds: [kind], single });
      return tight(node("scalar", [], typeOfAll(query.items), { query }));
    }
    if (dice.chance(0.4)) {
      const query = this.query({ ...options, isExists: true });
      return sometimesNot(dice, condition("exists", [], { query }));
    }
    const role = dice.pick(["key", "key", "code", "day", undefined]);
    const operand = (role && scope.withRole(role)) || scope.plain().make(scope.anyKind(), 1);
    const query = this.query({ ...options, kinds: [operand.type.kind], role });
    if (!fits(typeOfAll([operand, ...query.columns]))) return undefined;
    if (dice.chance(0.75)) return sometimesNot(dice, condition("inQuery", [operand], { query }));
    const single = this.select({
      ...options,
      kinds: [operand.type.kind],
      role,
      single: "aggregate",
    });
    const value = node("scalar", [], typeOfAll(single.items), { query: single });
    return comparison(anyOperator(dice), operand, value);
  }

  groupKeys(scope, least) {
    const { dice } = this;
    const alias = this.name("G");
    const plain = scope.with({ outer: [], subquery: undefined });
    const key = () =>
      dice.either(
        () => plain.withRole(dice.pick(["key", "code", "day"])),
        () => plain.atom(),
        () => plain.varying(dice.chance(0.05) ? "unicode" : plain.anyKind(), dice.int(1, 2)),
      );
    const keys = [...new Set(dice.list(least, least && 3, key).filter(Boolean))];
    return {
      alias,
      keys: keys.map((one) => node("key", [one], one.type, { alias, name: this.name("K") })),
    };
  }

  items(scope, grouping, { kinds, role, isTop, isRelation }) {
    const { dice } = this;
    const make = (kind) => {
      const depth = dice.pick(isTop ? [0, 1, 1, 2, 2, 3] : [0, 0, 1, 2]);
      if (!grouping || grouping.keys.length > 0) return scope.make(kind, depth);
      // Anything else without an aggregate might count as a group key.
      for (let tries = 0; tries < 10; tries++) {
        const made = scope.make(kind, depth);
        if (has(made, isAggregate)) return made;
      }
      return anyLiteral(dice, kind);
    };
    if (kinds) {
      return kinds.map((kind) => {
        const isAlike = (type) => !role || type.role === role;
        return (dice.chance(0.6) && scope.with({ outer: [] }).atom(kind, isAlike)) || make(kind);
      });
    }
    const own = scope.with({ outer: [] });
    const plain = grouping
      ? grouping.keys.filter(() => dice.chance(0.8))
      : [isRelation && own.withRole("key"), ...dice.list(0, 2, () => own.atom())].filter(Boolean);
    const kind = () => (!grouping && dice.chance(0.03) ? "unicode" : scope.anyKind());
    const computed = dice.list(plain.length > 0 && !grouping ? 0 : 1, 3, () => make(kind()));
    return dice.some(9, 9, [...plain, ...computed]);
  }

  /** `single` names a way to be sure of at most one row. */
  select(options) {
    for (;;) {
      const query = this.trySelect(options);
      if (query) return query;
    }
  }

  trySelect(options) {
    const { dice, parameters } = this;
    const { level, outer = [], kinds, single, isTop, isRelation, isExists, isOperand } = options;
    const count = dice.pick(isTop ? [1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5] : [1, 1, 1, 1, 1, 2, 2, 3]);
    const sources = this.aliased(
      single === "lookup"
        ? [this.table(true)]
        : dice.list(count, count, (at) => this.source(level, at === 0)),
    );
    let subqueries = 0;
    const subquery = (scope, kind) =>
      subqueries++ < 2 ? this.subquery(scope, kind, level - 1) : undefined;
    const atoms = sources.flatMap((source) => source.atoms);
    const rows = new Scope({ dice, parameters, atoms, outer, subquery: level > 0 && subquery });
    const { from, ties } = this.from(sources, rows);

    const [own, around] = [atoms, outer].map((some) =>
      rows.plain().with({ atoms: some, outer: [] }),
    );
    if (single === "lookup")
      ties.push(comparison("=", atoms[0], around.withRole("key") ?? integer(dice.int(0, 5))));
    else if (outer.length > 0)
      ties.push(
        ...dice.list(dice.chance(0.9) ? 1 : 0, dice.pick([1, 1, 2]), () => this.tie(own, around)),
      );
    const filters = dice.list(0, dice.pick([1, 1, 2]), () => rows.make("boolean", dice.int(0, 2)));
    const op = single !== "lookup" && dice.chance(0.08) ? "OR" : "AND";
    const where = joined(op, dice.some(9, 9, [...ties, ...filters]));

    const isGrouped = single === "aggregate" || (single !== "lookup" && dice.chance(0.3));
    const hasKeys = single !== "aggregate" && dice.chance(0.8);
    const grouping = isGrouped ? this.groupKeys(rows, Number(hasKeys)) : undefined;
    if (single === "aggregate" && grouping.keys.length > 0) return undefined;
    const inner = dice.chance(0.2) ? rows : own;
    const scope = grouping ? rows.with({ atoms: grouping.keys, rows: inner }) : rows;
    const having =
      grouping && dice.chance(single ? 0.1 : 0.4)
        ? scope.make("boolean", dice.int(0, 2))
        : undefined;

    const [first] = sources;
    const mayBeStar = !kinds && !grouping && !first.table?.hasSpecials;
    const starred = mayBeStar && dice.chance(0.1) ? first.atoms.filter(({ form }) => !form) : [];
    const others =
      starred.length > 0 && dice.chance(0.5) ? [] : this.items(scope, grouping, options);
    const items = [...starred, ...others];
    const star = sources.length === 1 && dice.chance(0.7) ? "*" : `${first.alias}.*`;
    const columns = items.map(({ type, name }, at) => ({
      type,
      name: at < starred.length ? name : this.name("C"),
    }));
    const isUnnamed = options.isUnnamed && !isRelation && starred.length === 0;
    const isDistinct = !single && dice.chance(0.15);
    const query = { from, where, grouping, having, items, columns, isDistinct, isUnnamed };
    Object.assign(query, { star, starred: starred.length, isCorrelated: outer.length > 0 });

    if (grouping) {
      const hasAggregate = items.some((item) => has(item, isAggregate));
      if (!hasAggregate && grouping.keys.length === 0) return undefined;
      // IBM's rule makes a selected key one, whether or not GROUP BY lists it.
      grouping.listed = grouping.keys
        .map((key) => ({ key, index: items.indexOf(key), way: this.wayToName(query) }))
        .filter(({ index }) => index < 0 || !hasAggregate || dice.chance(0.8));
      query.hasNamesInHaving = !isUnnamed && dice.chance(0.5);
    }
    const isPlain = !grouping && !isDistinct && subqueries === 0 && Boolean(from.table);
    const mustLimit = single === "limit";
    const share = mustLimit ? 1 : isTop ? 0.5 : isOperand || isExists || single ? 0.04 : 0.15;
    this.arrange(query, { share, mustLimit, isPlain, scope: !isDistinct && scope });
    query.isStarOnly = isExists && !kinds && !grouping && !isDistinct && query.order.length === 0;
    const isOneJoin = from.on && from.left.table && from.right.table;
    query.hasFixedOrder = subqueries === 0 && Boolean(from.table || isOneJoin);
    return query;
  }

  wayToName({ isUnnamed, operator }) {
    const names = isUnnamed ? [] : ["name", "name"];
    return this.dice.pick(["position", ...names, ...(operator ? [] : ["text"])]);
  }

  /** Adds ORDER BY and LIMIT. What a limit keeps must not depend on the plan. */
  arrange(query, { share, mustLimit, isPlain, scope }) {
    const { dice } = this;
    query.order = [];
    if (!dice.chance(share)) return;
    const hasLimit = mustLimit || dice.chance(share < 0.5 ? 0.9 : 0.4);
    const all = query.columns.map(({ type }, index) => ({ type, index }));
    const hidden = scope && dice.chance(0.3) && scope.varying(scope.anyKind(), dice.int(0, 2));
    query.needsInputOrder = hasLimit && isPlain && !query.isCorrelated && dice.chance(0.5);
    const keys = query.needsInputOrder
      ? dice.some(0, 1, all)
      : dice.some(hasLimit ? all.length : 1, all.length, all);
    if (hidden) keys.splice(dice.int(0, 1), 0, { type: hidden.type, hidden });
    query.order = keys.map((key) => {
      const direction = dice.pick(["", "", "", "ASC", "DESC", "DESC", "D"]);
      const nulls = dice.pick([undefined, undefined, undefined, "FIRST", "LAST"]);
      const isDescending = direction.startsWith("D");
      return { ...key, direction, isDescending, nulls, way: this.wayToName(query) };
    });
    if (!hasLimit) return;
    query.limit = mustLimit ? 1 : dice.pick([0, 1, 2, 3, 3, 5, 5, 10, 10, 40]);
    if (dice.chance(0.35)) query.offset = dice.pick([0, 1, 1, 2, 7]);
  }

  query(options) {
    const { dice } = this;
    if (!dice.chance(options.isOperand ? 0.2 : 0.13)) return this.select(options);
    const kinds = options.kinds ?? dice.list(1, 3, () => anyKind(dice));
    const role = options.role ?? dice.pick(["key", "code", undefined]);
    const own = { ...options, kinds, role, isOperand: true, isTop: false, isUnnamed: false };
    for (;;) {
      const operands = [this.query(own), this.query(own)];
      const columns = operands[0].columns.map(({ name }, at) => ({
        name,
        type: commonType(operands.map((one) => one.columns[at].type)),
      }));
      if (!columns.every(({ type }) => fits(type))) continue;
      const query = {
        ...{ operator: dice.pick(OPERATORS), operands, columns },
        isCorrelated: operands[0].isCorrelated,
        hasFixedOrder: operands.every(({ hasFixedOrder }) => hasFixedOrder),
      };
      this.arrange(query, { share: options.isTop ? 0.5 : 0.1 });
      return query;
    }
  }
}
