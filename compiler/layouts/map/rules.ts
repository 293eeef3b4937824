import type { Diagnostics, Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/layouts.ts";
import type { Expression, FieldReference } from "../../syntax/tree.ts";
import { partsOfSyntax } from "../../syntax/walk.ts";
import { suggest } from "../../text/suggest.ts";
import type {
  Draft,
  Field,
  Formula,
  MapRules,
  NamedCondition,
  RecordType,
  Section,
} from "../layout.ts";
import { MAX_NESTING, MAX_RECORD_LENGTH, nestedTooDeep, recordTooLong } from "../limits.ts";
import type { FieldIndex } from "../parsing/field-index.ts";
import { constantOf } from "./constants.ts";

/** Collects a map's record types, conditions and sections, and checks them at its end. */
export class RuleSet {
  readonly types: Draft<RecordType>[] = [];
  readonly where: Formula[] = [];
  readonly computed: Field[] = [];
  readonly sections: Section[] = [];
  length?: Formula;
  /** The conditions of NULL WHEN, by the path of their field or group. */
  private readonly nulls = new Map<string, Formula[]>();
  private readonly parents = new Map<Draft<RecordType>, { name: string; span: Span }>();
  /** The included computed fields that are outside all sections. */
  private readonly replaceable = new Map<string, Field>();
  /** The expressions on this map's own lines. */
  private readonly written: Expression[] = [];
  private readonly diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  note(syntax: Expression): void {
    this.written.push(syntax);
  }

  include(rules: MapRules | undefined): void {
    for (const type of rules?.types ?? []) this.types.push(type);
    for (const condition of rules?.where ?? []) this.where.push(condition);
    for (const field of rules?.computed ?? []) {
      this.computed.push(field);
      if (field.groups.length === 0) this.replaceable.set(field.name, field);
    }
    this.length ??= rules?.length;
  }

  /** A map's own name replaces an included computed field, so a built-in layout can gain one. */
  replaceIncluded(name: string): void {
    const field = this.replaceable.get(name);
    if (field) this.computed.splice(this.computed.indexOf(field), 1);
    this.replaceable.delete(name);
  }

  addType(type: RecordType, parent?: { name: string; span: Span }): void {
    this.types.push(type);
    if (parent) this.parents.set(type, parent);
  }

  addNullRule(field: Field, syntax: Expression): void {
    const path = pathOf(field);
    this.nulls.set(path, [...(this.nulls.get(path) ?? []), { syntax, near: field }]);
  }

  /** Gives each field its type and its NULL conditions. A map with none of these lines has no rules. */
  finish(index: FieldIndex, conditions: readonly NamedCondition[], isWhole: boolean) {
    const { types, where, computed, sections, length } = this;
    const lists = [this.written, types, where, computed, sections];
    if (!length && lists.every((list) => list.length === 0)) return undefined;
    if (isWhole) {
      this.checkNames([...index.all, ...computed, ...conditions]);
      this.checkFollowed();
      this.linkParents();
    }
    const typeAt = new Map(types.map((type) => [pathOf(type.group), type]));
    const tested = conditions.map(({ field }) => field);
    for (const field of new Set<Draft<Field>>([...index.all, ...tested, ...computed])) {
      const paths = pathsOf(field);
      field.types = paths.flatMap((path) => typeAt.get(path) ?? []);
      const nulls = paths.flatMap((path) => this.nulls.get(path) ?? []);
      if (nulls.length > 0) field.nullWhen = [...(field.nullWhen ?? []), ...nulls];
    }
    return { types, where, computed, sections, length } satisfies MapRules;
  }

  /** How far the sections reach, as far as that is the same in every record. */
  reach(): number {
    const types = new Set(this.types.map(({ group }) => group));
    const starts = new Map<Section | undefined, number>([[undefined, 0]]);
    const ends = new Map<Section | undefined, number>([[undefined, 0]]);
    let reach = 0;
    for (const section of this.sections) {
      const { outer, origin, at, length, count, when, extent, group } = section;
      const place = at ? (constantOf(at) ?? NaN) : Number(ends.get(origin.after)) + origin.offset;
      const size = (constantOf(length) ?? extent) * (count ? (constantOf(count) ?? 0) : 1);
      const isOptional = when !== undefined || (group !== undefined && types.has(group));
      const start = Number(starts.get(outer)) + place;
      starts.set(section, start);
      ends.set(section, place + (isOptional ? 0 : size));
      if (start + size > MAX_RECORD_LENGTH) {
        // The sections after it would only repeat this.
        this.diagnostics.report(recordTooLong(), (group ?? origin.after?.group)?.span);
        break;
      }
      if (start + size > reach) reach = start + size;
    }
    return reach;
  }

  /** What follows a section needs its length. A type's section takes no room, like a redefinition. */
  private checkFollowed(): void {
    for (const followed of new Set(this.sections.map(({ origin }) => origin.after))) {
      const { group, length, isOpenEnded } = followed ?? {};
      if (group && isOpenEnded && !length && !this.types.some((type) => type.group === group))
        this.diagnostics.report(messages.needsLength(group.name), group.span);
    }
  }

  /** The checker resolves the names that a query needs. This finds an unknown one in any line. */
  private checkNames(declared: readonly { name: string }[]): void {
    const loose = (name: string) => name.replaceAll("_", "-");
    const names = new Set(declared.map(({ name }) => loose(name)));
    const unknown = this.written
      .flatMap(referencesIn)
      .filter(({ name, orElse }) => !orElse && !names.has(loose(name)));
    for (const [at, { name, span }] of unknown.entries()) {
      const candidates = at < MOST_SUGGESTIONS ? declared.map((one) => one.name) : [];
      this.diagnostics.report(messages.unknownInMap(name, suggest(name, candidates)), span);
    }
  }

  private linkParents(): void {
    const byName = new Map(this.types.map((type) => [type.name, type]));
    for (const [type, { name, span }] of this.parents) {
      const parent = byName.get(name);
      const line: string[] = [];
      let above: RecordType | undefined = parent;
      for (; above && above !== type && line.length <= MAX_NESTING; above = above.parent)
        line.push(above.name);
      if (!parent) this.diagnostics.report(messages.unknownParent(name, [...byName.keys()]), span);
      else if (above === type)
        this.diagnostics.report(messages.ownAncestor([type.name, ...line, type.name]), span);
      else if (above) this.diagnostics.report(nestedTooDeep(), span);
      else type.parent = parent;
    }
  }
}

const MOST_SUGGESTIONS = 20;

export function referencesIn(syntax: Expression): FieldReference[] {
  return partsOfSyntax(syntax).filter((part) => part.kind === "field");
}

function pathOf({ groups, name }: Field): string {
  return [...groups, name].join(" ");
}

/** The paths of a field's groups, outermost first, and then its own. */
function pathsOf({ groups, name }: Field): string[] {
  let path = "";
  return [...groups, name].map((step) => (path = path ? `${path} ${step}` : step));
}
