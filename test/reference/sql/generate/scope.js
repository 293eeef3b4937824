import { DOUBLE, fits, has, node, numberType, typeOfAll } from "../tree.js";
import { CONDITIONS, PREDICATES } from "./conditions.js";
import { CHOICES, FUNCTIONS, tight } from "./functions.js";
import { anyLiteral, today } from "./literals.js";

const KINDS = [
  ...Array(8).fill("number"),
  ...Array(6).fill("text"),
  ...["date", "date", "date", "boolean", "double", "time", "timestamp"],
];

/** More digits than any count of rows has. */
const COUNT_DIGITS = 5;

export const anyKind = (dice) => dice.pick(KINDS);

/** What an expression may use at one place in a query, and the making of such expressions. */
export class Scope {
  /**
   * @param atoms the columns or group keys of this query
   * @param outer those of the query around it
   * @param rows in a grouped query, the scope of its aggregates' arguments
   * @param subquery makes one that gives a kind of value, where that is allowed
   */
  constructor({ dice, parameters, atoms, outer = [], rows, subquery }) {
    Object.assign(this, { dice, parameters, atoms, outer, rows, subquery });
  }

  with(changes) {
    return new Scope({ ...this, ...changes });
  }

  anyKind() {
    return anyKind(this.dice);
  }

  parameter(name) {
    return this.parameters.find((one) => one.name === name);
  }

  atom(kind, test = () => true) {
    const { dice, outer, atoms } = this;
    const all = outer.length > 0 && dice.chance(0.2) ? outer : atoms;
    const fitting = all.filter(({ type }) => (!kind || type.kind === kind) && test(type));
    const fields = fitting.filter(({ form }) => !form);
    return tight(dice.pick(fields.length > 0 && dice.chance(0.75) ? fields : fitting));
  }

  withRole(wanted) {
    return this.atom(undefined, ({ role }) => role === wanted);
  }

  constant(kind) {
    const { dice } = this;
    if (kind === "date" && dice.chance(0.2)) return today("CURRENT_DATE");
    const fitting = this.parameters.filter(({ type }) => type.kind === kind);
    const isParameter = !kind.startsWith("time") && dice.chance(0.2);
    return (isParameter && dice.pick(fitting)) || anyLiteral(dice, kind);
  }

  aggregate(kind) {
    const { dice, rows } = this;
    const extra = { number: ["COUNT", "COUNT", "SUM", "SUM", "AVG"], double: ["SUM", "AVG"] };
    const name = dice.pick(["MIN", "MAX", ...(extra[kind] ?? [])]);
    const make = (args, type) =>
      node("aggregate", args, type, { name, isDistinct: args.length > 0 && dice.chance(0.3) });
    if (name === "COUNT" && dice.chance(0.4)) return make([], numberType(COUNT_DIGITS));
    const value = rows.varying(name === "COUNT" ? this.anyKind() : kind, dice.pick([0, 0, 1, 2]));
    if (!value) return undefined;
    if (name === "COUNT") return make([value], numberType(COUNT_DIGITS));
    if (name === "MIN" || name === "MAX") return tight(make([value], typeOfAll([value])));
    if (kind === "double") return value.type.isDyadic ? make([value], DOUBLE) : undefined;
    const { whole, scale } = value.type;
    if (name === "SUM") return make([value], numberType(whole + COUNT_DIGITS, scale));
    const hasRoom = fits(numberType(whole + COUNT_DIGITS + 1, scale + 4));
    return hasRoom ? make([value], numberType(whole + 1, scale + 4)) : undefined;
  }

  leaf(kind) {
    const { dice } = this;
    if (kind === "boolean" && dice.chance(0.85)) return dice.pick(PREDICATES)(this.plain(), -1);
    if (this.rows && dice.chance(0.6)) return this.aggregate(kind);
    const atom = dice.chance(0.8) && this.atom(kind);
    return atom || (dice.chance(0.5) ? this.constant(kind) : undefined);
  }

  plain() {
    return this.with({ subquery: undefined });
  }

  attempt(kind, depth) {
    const { dice } = this;
    if (kind === "unicode") return dice.pick(FUNCTIONS.unicode)(this, depth - 1);
    if (this.subquery && depth >= 0 && dice.chance(kind === "boolean" ? 0.25 : 0.07))
      return this.subquery(this, kind);
    if (depth < 0 && kind === "boolean") return this.atom(kind) ?? this.constant(kind);
    if (depth <= 0 || dice.chance(0.15)) return this.leaf(kind);
    const makers = dice.chance(0.2) ? CHOICES : (FUNCTIONS[kind] ?? CONDITIONS);
    return dice.pick(makers)(this, depth - 1, kind);
  }

  make(kind, depth) {
    for (;;) {
      const made = this.attempt(kind, depth);
      if (made) return made;
    }
  }

  /** An expression that depends on this query's own rows, if one turns up. */
  varying(kind, depth) {
    const isOwn = (part) => part.op === "aggregate" || this.atoms.includes(part);
    for (let tries = 0; tries < 4; tries++) {
      const made = this.make(kind, depth);
      if (has(made, isOwn)) return made;
    }
    return undefined;
  }
}
