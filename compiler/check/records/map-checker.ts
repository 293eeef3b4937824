import { canFail, disjunction } from "../../functions/conditions.ts";
import { booleanLiteral, numberLiteral } from "../../functions/literals.ts";
import { apply, nullOf } from "../../functions/table.ts";
import { computedDecimal } from "../../functions/typing.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { Guard, SectionPlace } from "../../ir/relation.ts";
import { isFixedPlace } from "../../ir/record-rules.ts";
import { memoized } from "../../ir/walk.ts";
import { framesOf, subscriptKey } from "../../layouts/elements.ts";
import { namedSectionOf } from "../../layouts/sections.ts";
import type { Element, SectionFrame, Subscript } from "../../layouts/element-types.ts";
import type { Field, Formula, MapRules, RecordType } from "../../layouts/layout.ts";
import { elementIn } from "../names/resolve-field.ts";
import type { Setting } from "../names/scope.ts";
import type { MapChecker, StoredSide } from "../names/stored-side.ts";
import { binding, hasField, type Viewpoint } from "../names/viewpoint.ts";
import { Formulas, placeOf } from "./formulas.ts";
import { placeOfSection } from "./section-places.ts";

/** Checks the TYPE and WHERE lines of a source's map, and readies the rest to be checked. */
export function checkMap(side: StoredSide, setting: Setting): void {
  const { rules } = side.layout;
  if (!rules) return;
  const checker = new LazyChecker(side, rules, setting);
  side.map = checker;
  checker.checkSelection();
}

const NOWHERE: Viewpoint = { types: [], bound: new Map() };
const NEVER: Guard = { when: booleanLiteral(false) };

class LazyChecker implements MapChecker {
  readonly rules = {
    type: undefined as { column: Column; value: Expr } | undefined,
    where: [] as Expr[],
    guards: new Map<Column, Guard>(),
    sections: new Map<SectionFrame, SectionPlace>(),
  };
  readonly computed = new Map<Column, Expr>();
  private readonly side: StoredSide;
  private readonly map: MapRules;
  private readonly setting: Setting;
  private readonly formulas: Formulas;
  /** What each computed field and NULL WHEN has been lowered to, by where it was seen from. */
  private readonly lowered = memoized<Field | Formula, Map<string, Expr | undefined>>(
    () => new Map(),
  );
  private readonly columns = new Map<Expr, Column>();
  /** What is being lowered now. */
  private readonly deciding = new Set<Formula>();
  private readonly pending = new Set<SectionFrame | Field>();

  constructor(side: StoredSide, map: MapRules, setting: Setting) {
    this.side = side;
    this.map = map;
    this.setting = setting;
    this.formulas = new Formulas(side, setting);
  }

  checkSelection(): void {
    const { formulas, rules } = this;
    const { types, where } = this.map;
    const branches = types.flatMap(({ group, when }, at) => {
      const test = formulas.condition(when, { ...NOWHERE, near: placeOf(group), isRaw: true });
      return test ? [test, numberLiteral(BigInt(at + 1))] : [];
    });
    if (types.length > 0) {
      const type = computedDecimal(String(types.length).length, 0, true);
      const facts = { name: "type", type, nullable: false, fallible: false };
      const value = apply("CASE", [...branches, numberLiteral(0n)]);
      rules.type = { column: this.setting.state.columns.make(facts), value };
    }
    rules.where = where.flatMap(({ syntax }) => formulas.condition(syntax, NOWHERE) ?? []);
  }

  prepare(element: Element): { guard?: Guard; canFail: boolean } {
    const frames = framesOf(element);
    // The loop of an UNNEST has found all that lies outside its element.
    const cursor = frames.findIndex(({ kind }) => kind === "cursor");
    const areChecked = frames.map((frame) => {
      const place = frame.kind === "section" && this.place(frame);
      return place && (!isFixedPlace(frame, place) || (place.when && canFail(place.when)));
    });
    const guard = this.guardOf(element);
    const canGuardFail = guard?.unless !== undefined && canFail(guard.unless);
    return {
      guard,
      canFail: canGuardFail || areChecked.slice(0, cursor < 0 ? undefined : cursor).some(Boolean),
    };
  }

  compute(field: Field, subscripts: readonly Subscript[], from: Viewpoint): Expr | undefined {
    const view = { ...from, bound: binding(field, subscripts), near: placeOf(field) };
    const value = this.once(field, view, () => {
      if (this.pending.has(field)) return this.formulas.reportLoop();
      this.pending.add(field);
      const own = field.formula && this.formulas.value(field.formula, view);
      this.pending.delete(field);
      return own && this.inSection(own, field, view);
    });
    if (!value || this.formulas.isOpen) return value;
    if (!this.columns.has(value)) {
      const column = this.setting.state.columns.computed(value, field.name);
      const own = { ...column, nullable: column.nullable || this.side.isOptional };
      this.columns.set(value, own);
      this.computed.set(own, value);
    }
    return this.columns.get(value);
  }

  /** A computed field is NULL where its section is absent, as the others are. */
  private inSection(value: Expr, field: Field, view: Viewpoint): Expr {
    const group = namedSectionOf(field);
    if (!group) return value;
    const subscripts = [...view.bound.values()].slice(0, group.tables.length);
    const element = elementIn(this.formulas.side(view), group, { subscripts });
    const section = this.formulas.scope(view).fieldOperand(this.side, element).value;
    return apply("CASE", [apply("IS NULL", [section]), nullOf(value.type), value]);
  }

  private place(frame: SectionFrame): SectionPlace | undefined {
    const { sections } = this.rules;
    if (this.pending.has(frame)) return this.formulas.reportLoop();
    if (!sections.has(frame)) {
      this.pending.add(frame);
      sections.set(frame, placeOfSection(frame, this.formulas));
      this.pending.delete(frame);
    }
    return sections.get(frame);
  }

  private guardOf(element: Element): Guard | undefined {
    const { field, ancestor, assumes } = element;
    const owner = assumes ? undefined : field.types?.at(-1);
    if (owner && ancestor) return NEVER;
    if (owner && !this.rules.type) return this.formulas.reportLoop();
    const ofType = owner && this.guardOfType(owner);
    const rules = assumes === "bytes" ? [] : (field.nullWhen ?? []);
    const tests = rules.flatMap((rule) => this.nullTest(rule, element) ?? []);
    return tests.length > 0 ? { ...ofType, unless: disjunction(tests) } : ofType;
  }

  /** A type's fields are also those of the types that lie in its group. */
  private readonly guardOfType = memoized((owner: RecordType): Guard => {
    const column = this.rules.type?.column as Column;
    const numbers = this.map.types.flatMap((type, at) =>
      hasField(type, owner.group) ? numberLiteral(BigInt(at + 1)) : [],
    );
    return { when: disjunction(numbers.map((number) => apply("=", [column, number]))) };
  });

  private nullTest(rule: Formula, { subscripts, ancestor }: Element): Expr | undefined {
    const { deciding } = this;
    const near = rule.near as Field;
    const type = ancestor ?? near.types?.at(-1);
    const view = {
      types: type ? [type] : [],
      ancestor,
      bound: binding(near, subscripts),
      near: placeOf(near),
      deciding,
    };
    return this.once(rule, view, () => {
      deciding.add(rule);
      const test = this.formulas.condition(rule.syntax, view);
      deciding.delete(rule);
      return test;
    });
  }

  private once(line: Field | Formula, view: Viewpoint, lower: () => Expr | undefined) {
    const { types, ancestor, bound, isRaw, deciding } = view;
    const names = [...types, ancestor].map((type) => type?.name);
    const key = JSON.stringify([names, subscriptKey([...bound.values()]), isRaw, !!deciding]);
    const known = this.lowered(line);
    if (!known.has(key)) known.set(key, lower());
    return known.get(key);
  }
}
