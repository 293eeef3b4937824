// Makes a source of a query, with values and conditions on its rows. Each has its `text`, and
// works out its own result.

import { ancestorsOf, containersOf, isNumber, isRepeated, nodesOf } from "./layouts.js";

const COMPARISONS = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
};

/** A condition tells whether it `is` true, or false. An unknown one is neither. */
export function makeCondition(dice, values, depth = 1) {
  if (depth > 0 && dice.chance(0.35)) {
    const parts = dice.list(2, 2, () => makeCondition(dice, values, depth - 1));
    const isAnd = dice.chance(0.4);
    const isNegated = dice.chance(0.2);
    const text = `(${parts.map((part) => part.text).join(isAnd ? " AND " : " OR ")})`;
    const is = (outcome, run, row) =>
      parts[isAnd === outcome ? "every" : "some"]((part) => part.is(outcome, run, row));
    if (!isNegated) return { text, is, isAnd };
    return {
      text: `NOT ${text}`,
      is: (outcome, run, row) => is(!outcome, run, row),
      isAnd: !isAnd,
    };
  }
  const { text, isText, of } = dice.pick(values);
  if (dice.chance(0.2)) {
    const wantsNull = dice.chance(0.3);
    return {
      text: `${text} IS ${wantsNull ? "" : "NOT "}NULL`,
      is: (outcome, run, row) => ((of(run, row) === null) === wantsNull) === outcome,
    };
  }
  const operator = dice.pick(["=", "<>", "<>", "<", ">=", ">="]);
  const literal = isText ? dice.pick(["A", "B"]) : dice.int(1, 4);
  const other = dice.chance(0.3)
    ? dice.pick(values.filter((value) => value.isText === isText))
    : { text: isText ? `'${literal}'` : literal, of: () => literal };
  return {
    text: `${text} ${operator} ${other.text}`,
    is(outcome, run, row) {
      const [a, b] = [of(run, row), other.of(run, row)];
      return a !== null && b !== null && COMPARISONS[operator](a, b) === outcome;
    },
  };
}

export class Source {
  unnests = [];

  /** In a query of one source, a name often goes without its alias. */
  constructor(dice, layout, alias, { isAlone = false, mayUnnest = true } = {}) {
    Object.assign(this, { dice, layout, alias, isAlone });
    this.type = dice.chance(0.75) ? dice.pick([...layout.types, layout.types.at(-1)]) : undefined;
    this.where = this.#maybeCondition(0.4, this.values());
    // Each side of an AND guards the next table by itself, which the model does not follow.
    const endsInAnd = ({ on, where }) => on?.isAnd || where?.isAnd;
    const mayGoOn = () => this.unnests.length < 3 && !endsInAnd(this.unnests.at(-1) ?? this);
    while (mayUnnest && mayGoOn() && dice.chance(0.7) && this.#addUnnest());
  }

  #maybeCondition(chance, values) {
    return this.dice.chance(chance) ? makeCondition(this.dice, values) : undefined;
  }

  /** Each node that a query can name, and the ancestor whose record it is read in. */
  #references() {
    const { record, header } = this.layout;
    if (!this.type) return nodesOf(record).map((node) => ({ node }));
    return [
      ...[...header, ...nodesOf(this.type)].map((node) => ({ node })),
      ...ancestorsOf(this.type).flatMap((ancestor) =>
        [header.at(-1), ...nodesOf(ancestor)].map((node) => ({ node, ancestor })),
      ),
    ];
  }

  #unnestOf(table) {
    return this.unnests.find((one) => one.table.node === table);
  }

  /** The innermost UNNEST that a node lies in. */
  #unnestAround(node) {
    return this.#unnestOf(containersOf(node).findLast((table) => this.#unnestOf(table)));
  }

  #nameOf({ node, ancestor }) {
    const { alias } = this.#unnestAround(node) ?? this;
    const qualifiers = [
      ...(this.isAlone && this.dice.chance(0.6) ? [] : [alias]),
      ...(ancestor && node.within.kind === "record" ? [ancestor.name] : []),
    ];
    return [...qualifiers, node.name].join(".");
  }

  #tablesToSubscript(node) {
    return containersOf(node).filter((table) => isRepeated(table) && !this.#unnestOf(table));
  }

  #addUnnest() {
    const { dice } = this;
    const isReady = ({ node }) =>
      isRepeated(node) && !this.#unnestOf(node) && this.#tablesToSubscript(node).length === 0;
    const tables = this.#references().filter(isReady);
    const inner = tables.filter(({ node }) => this.#unnestAround(node));
    const table = dice.pick(inner.length > 0 && dice.chance(0.7) ? inner : tables);
    if (!table) return false;
    const alias = `${this.alias}${this.unnests.length + 1}`;
    const unnest = { table, alias, name: this.#nameOf(table), isLeft: dice.chance(0.4) };
    this.unnests.push(unnest);
    const own = this.values().filter((value) => value.unnest === unnest);
    unnest.on = this.#maybeCondition(0.25, own);
    unnest.where = this.#maybeCondition(0.25, own);
    return true;
  }

  #valueOf(reference) {
    const { node } = reference;
    const subscripts = this.#tablesToSubscript(node).map((table) => ({
      table,
      value: this.dice.int(1, table.max),
    }));
    const suffix = subscripts.length > 0 ? `(${subscripts.map(({ value }) => value)})` : "";
    return {
      text: this.#nameOf(reference) + suffix,
      isText: !isNumber(node),
      isSubscripted: suffix !== "",
      unnest: this.#unnestAround(node),
      of: (run, row) => run.read(row, { ...reference, subscripts }),
    };
  }

  /** The values of a row. Most of those that need subscripts are left out, since they are many. */
  values() {
    const fields = this.#references()
      .filter(({ node }) => !node.children)
      .map((reference) => this.#valueOf(reference))
      .filter(({ isSubscripted }) => !isSubscripted || this.dice.chance(0.3));
    const occurrences = this.unnests.map((unnest) => ({
      text: `OCCURRENCE(${unnest.alias})`,
      isText: false,
      unnest,
      of: (_, row) => row.current.get(unnest.table.node)?.occurrence ?? null,
    }));
    const number = { text: `RECORD_NUMBER(${this.alias})`, isText: false };
    return [...fields, ...occurrences, { ...number, of: (_, row) => row.record.number }];
  }

  /** The fields that `*` is sure to have, by their headings. A table's are in its first element. */
  starValues() {
    const isFlattened = (node) =>
      this.#tablesToSubscript(node).every(({ kind }) => kind === "table");
    // 01 levels cover the header's bytes too.
    const covered = this.layout.style === "levels" ? this.layout.header : [];
    return this.#references()
      .filter(({ node }) => !covered.includes(node))
      .filter(
        ({ node }) => node.kind === "field" && node.storage !== "varchar" && isFlattened(node),
      )
      .filter(({ node, ancestor }) => !ancestor || this.#unnestAround(node))
      .map((reference) => {
        const subscripts = this.#tablesToSubscript(reference.node).map((table) => ({
          table,
          value: 1,
        }));
        const suffix = subscripts.length > 0 ? `(${subscripts.map(() => 1)})` : "";
        const of = (run, row) => run.read(row, { ...reference, subscripts });
        return { heading: reference.node.name + suffix, of };
      });
  }

  get tableText() {
    return `DD TREE ${this.alias} USING TREE${this.type ? ` TYPE ${this.type.name}` : ""}`;
  }

  get unnestsText() {
    const textOf = ({ name, alias, isLeft, on }) => {
      const join = isLeft ? "LEFT JOIN" : on ? "JOIN" : "CROSS JOIN";
      return ` ${join} UNNEST(${name}) AS ${alias}${on ? ` ON ${on.text}` : ""}`;
    };
    return this.unnests.map(textOf).join("");
  }

  get text() {
    return this.tableText + this.unnestsText;
  }

  /** The terms of WHERE, from the record's to the innermost element's. */
  get terms() {
    return [this, ...this.unnests].flatMap(({ where }) => where?.text ?? []);
  }
}
