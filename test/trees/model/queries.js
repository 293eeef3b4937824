// Makes queries. Each has its `text`, and gives its `rows` for a Run.
//
// Which invalid values a join, a subquery or a LIMIT meets depends on the plan. Such a query
// `isLoose`, and is compared on damaged records only under `--on-invalid null`. So is one that is
// compared only in the columns with its `headings`.

import { makeCondition, Source } from "./sources.js";

const listOf = (values) => values.map(({ text }, at) => `${text} AS R${at}`).join(", ");
const whereOf = (terms) => (terms.length > 0 ? ` WHERE ${terms.join(" AND ")}` : "");
const valuesOf = (run, values) => (row) => values.map(({ of }) => of(run, row));

/** NULL is below every value. */
function compare(a, b) {
  if (a === b) return 0;
  return a === null || (b !== null && a < b) ? -1 : 1;
}

function select(dice, layout) {
  const source = new Source(dice, layout, "A", { isAlone: true });
  const values = dice.some(2, 7, source.values());
  return {
    text: `SELECT ${listOf(values)} FROM ${source.text}${whereOf(source.terms)}`,
    rows: (run) => run.scan(source, valuesOf(run, values)),
  };
}

function star(dice, layout) {
  const source = new Source(dice, layout, "A", { isAlone: true });
  const values = source.starValues();
  return {
    text: `SELECT * FROM ${source.text}${whereOf(source.terms)}`,
    headings: values.map(({ heading }) => heading),
    isLoose: true,
    rows: (run) => run.scan(source, valuesOf(run, values)),
  };
}

function sort(dice, layout) {
  const { text, rows } = select(dice, layout);
  const limit = dice.chance(0.3) ? dice.int(1, 20) : undefined;
  return {
    text: `${text} ORDER BY R0 DESC, R1${limit ? ` LIMIT ${limit}` : ""}`,
    isLoose: Boolean(limit),
    rows: (run) =>
      rows(run)
        .sort((a, b) => compare(b[0], a[0]) || compare(a[1], b[1]))
        .slice(0, limit),
  };
}

const AGGREGATES = {
  COUNT: (values) => values.length,
  MIN: (values) => values.sort(compare)[0] ?? null,
  MAX: (values) => values.sort(compare).at(-1) ?? null,
  SUM: (values) => (values.length > 0 ? values.reduce((a, b) => a + b) : null),
};

function group(dice, layout) {
  const source = new Source(dice, layout, "A", { isAlone: true });
  const keys = dice.some(0, 2, source.values());
  const aggregates = dice.some(0, 3, source.values()).map((value) => {
    const name = dice.pick(["COUNT", "MIN", "MAX", ...(value.isText ? [] : ["SUM", "SUM"])]);
    return { ...value, name, text: `${name}(${value.text})` };
  });
  const list = listOf([...keys, ...aggregates, { text: "COUNT(*)" }]);
  const summary = (members) => [
    ...(members[0] ?? []).slice(0, keys.length),
    ...aggregates.map(({ name }, at) =>
      AGGREGATES[name](members.map((row) => row[keys.length + at]).filter((one) => one !== null)),
    ),
    members.length,
  ];
  return {
    text: `SELECT ${list} FROM ${source.text}${whereOf(source.terms)}`,
    rows(run) {
      const groups = new Map(keys.length > 0 ? [] : [["[]", []]]);
      for (const row of run.scan(source, valuesOf(run, [...keys, ...aggregates]))) {
        const key = JSON.stringify(row.slice(0, keys.length));
        groups.set(key, [...(groups.get(key) ?? []), row]);
      }
      return Array.from(groups.values(), summary);
    },
  };
}

/** A key of each source, and a function that gives the partners of a row of the first. */
function pairing(dice, left, right) {
  const isText = dice.chance(0.2);
  const [a, b] = [left, right].map((source) =>
    dice.pick(source.values().filter((value) => value.isText === isText)),
  );
  const partnersIn = (run) => {
    const keyed = run.scan(right, (row) => [b.of(run, row), row]);
    return (row) => {
      const key = a.of(run, row);
      return keyed.filter(([other]) => other !== null && other === key).map((pair) => pair[1]);
    };
  };
  return { a, b, equality: `${a.text} = ${b.text}`, partnersIn };
}

function join(dice, layout) {
  const isLeft = dice.chance(0.4);
  const left = new Source(dice, layout, "A");
  const right = new Source(dice, layout, "B", { mayUnnest: !isLeft });
  const { equality, partnersIn } = pairing(dice, left, right);
  const [ours, theirs] = [left, right].map((source) => dice.some(1, 3, source.values()));
  const allTerms = whereOf([...left.terms, ...right.terms, equality]);
  const from = isLeft
    ? `${left.text} LEFT JOIN ${right.text} ON ${[equality, ...right.terms].join(" AND ")}${whereOf(left.terms)}`
    : dice.pick([
        `${left.text}, ${right.text}${allTerms}`,
        `${left.tableText} CROSS JOIN ${right.text}${left.unnestsText}${allTerms}`,
      ]);
  return {
    text: `SELECT ${listOf([...ours, ...theirs])} FROM ${from}`,
    isLoose: true,
    isUnordered: true,
    rows(run) {
      const partnersOf = partnersIn(run);
      return run.scan(left).flatMap((row) => {
        const matches = partnersOf(row).map(valuesOf(run, theirs));
        if (isLeft && matches.length === 0) matches.push(theirs.map(() => null));
        return matches.map((match) => [...valuesOf(run, ours)(row), ...match]);
      });
    },
  };
}

/** A query in FROM, or two under UNION ALL, whose columns are then tested. */
function derived(dice, layout) {
  const sources = ["A", "B"]
    .slice(0, dice.int(1, 2))
    .map((alias) => new Source(dice, layout, alias));
  const kinds = dice.list(2, 3, () => dice.chance(0.4));
  const parts = sources.map((source) => {
    const all = source.values();
    const values = kinds.map((isText) => dice.pick(all.filter((one) => one.isText === isText)));
    const text = `SELECT ${listOf(values)} FROM ${source.text}${whereOf(source.terms)}`;
    return { text, rows: (run) => run.scan(source, valuesOf(run, values)) };
  });
  const columns = kinds.map((isText, at) => ({ text: `R${at}`, isText, of: (_, row) => row[at] }));
  const where = makeCondition(dice, columns);
  const union = parts.map(({ text }) => text).join(" UNION ALL ");
  return {
    text: `SELECT * FROM (${union}) AS D WHERE ${where.text}`,
    isLoose: true,
    rows: (run) => parts.flatMap(({ rows }) => rows(run)).filter((row) => where.is(true, run, row)),
  };
}

/** Either side's rows are kept without a partner, and WHERE then sees the other side's NULLs. */
function fullJoin(dice, layout) {
  const sides = ["A", "B"].map(
    (alias) => new Source(dice, layout, alias, { mayUnnest: alias === "A" }),
  );
  const [left, right] = sides;
  for (const one of [...sides, ...left.unnests]) one.where = undefined;
  const { equality, partnersIn } = pairing(dice, left, right);
  const onPair = (source, side) =>
    dice.some(2, 3, source.values()).map((value) => ({
      ...value,
      of: (run, pair) => (pair[side] ? value.of(run, pair[side]) : null),
    }));
  const values = sides.flatMap(onPair);
  const where = makeCondition(dice, values);
  return {
    text: `SELECT ${listOf(values)} FROM ${left.text} FULL JOIN ${right.text} ON ${equality} WHERE ${where.text}`,
    isLoose: true,
    isUnordered: true,
    rows(run) {
      const partnersOf = partnersIn(run);
      const pairs = run.scan(left).flatMap((row) => {
        const partners = partnersOf(row);
        return partners.length > 0 ? partners.map((partner) => [row, partner]) : [[row]];
      });
      const matched = new Set(pairs.map((pair) => pair[1]?.record));
      for (const row of run.scan(right)) if (!matched.has(row.record)) pairs.push([undefined, row]);
      return pairs.filter((pair) => where.is(true, run, pair)).map(valuesOf(run, values));
    },
  };
}

function subquery(dice, layout) {
  const [outer, inner] = ["A", "B"].map((alias) => new Source(dice, layout, alias));
  const { a, b, equality, partnersIn } = pairing(dice, outer, inner);
  const values = dice.some(1, 4, outer.values());
  const correlated = `FROM ${inner.text}${whereOf([...inner.terms, equality])}`;
  const [term, keeps] = dice.pick([
    [`${a.text} IN (SELECT ${b.text} FROM ${inner.text}${whereOf(inner.terms)})`, (n) => n > 0],
    [`EXISTS (SELECT 1 ${correlated})`, (n) => n > 0],
    [`NOT EXISTS (SELECT 1 ${correlated})`, (n) => n === 0],
    [`(SELECT COUNT(*) ${correlated}) < 3`, (n) => n < 3],
  ]);
  return {
    text: `SELECT ${listOf(values)} FROM ${outer.text}${whereOf([...outer.terms, term])}`,
    isLoose: true,
    isUnordered: true,
    rows(run) {
      const partnersOf = partnersIn(run);
      const rows = run.scan(outer).filter((row) => keeps(partnersOf(row).length));
      return rows.map(valuesOf(run, values));
    },
  };
}

export function makeQueries(dice, layout) {
  const kinds = [select, select, star, sort, group, derived, join, fullJoin, subquery];
  return kinds.map((make) => make(dice, layout));
}
