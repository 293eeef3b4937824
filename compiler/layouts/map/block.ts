import type { Span } from "../../diagnostics/diagnostic.ts";
import { needsLength } from "../../diagnostics/messages/layouts.ts";
import type { Declarations, Draft, Field, Part, Position, Section, Table } from "../layout.ts";
import { MAX_RECORD_LENGTH } from "../limits.ts";
import { fail } from "../parsing/failure.ts";
import { isSection } from "../sections.ts";
import { groupFields } from "../star.ts";
import { constantOf } from "./constants.ts";

export type SectionClauses = Pick<Section, "at" | "length" | "count" | "when">;

/** The lines of a map outside all sections, or those of one section. It places their fields. */
export class Block {
  /** What each of its fields inherits. */
  readonly traits: Pick<Field, "groups" | "tables" | "inStar">;
  readonly outer?: Block;
  /** The position that an offset of `*` means. */
  next: Position = { offset: 0 };
  /** How far its fields reach, without those that follow a section. */
  length = 0;
  /** Those fields, and the parts of the layouts that it includes. */
  readonly parts: Part[] = [];
  private readonly section?: Draft<Section>;
  private readonly members: Field[] = [];
  /** For each section, the unnamed one that holds the fields which follow it. */
  private readonly sequels = new Map<Section, Draft<Section>>();
  /** Every section of the map, each after the one that holds it. */
  private readonly sections: Section[];

  constructor(sections: Section[], outer?: Block, section?: Draft<Section>) {
    this.sections = sections;
    this.outer = outer;
    this.section = section;
    const { group } = section ?? {};
    this.traits = {
      groups: group ? [...group.groups, group.name] : [],
      tables: group?.tables ?? [],
      inStar: !group?.tables.length,
    };
  }

  get group(): Field | undefined {
    return this.section?.group;
  }

  /** Takes the room for a field, and gives its place. */
  place({ offset, varyingBefore, after }: Position, length: number) {
    this.next = { offset: offset + length, varyingBefore, after };
    if (!after) {
      this.length = Math.max(this.length, offset + length);
      this.parts.push({ start: offset, end: this.next });
      return { offset, varyingBefore, section: this.section };
    }
    let sequel = this.sequels.get(after);
    if (!sequel) {
      sequel = { outer: this.section, origin: { offset: 0, varyingBefore, after }, extent: 0 };
      this.sequels.set(after, sequel);
      this.sections.push(sequel);
    }
    sequel.extent = Math.max(sequel.extent, offset + length);
    return { offset, section: sequel };
  }

  addMember(field: Field): void {
    this.members.push(field);
  }

  /** Moves an included layout into this block. Its offsets then count from the block's start. */
  adopt({ fields, conditions, length, varying, rules, parts }: Declarations): void {
    const { section, traits } = this;
    this.next = { offset: length, varyingBefore: varying };
    for (const part of parts ?? [{ start: 0, end: this.next }]) this.parts.push(part);
    for (const inner of rules?.sections ?? []) this.sections.push(inner);
    if (!section) return;
    if (varying) section.varying = varying;
    const isMember = (field: Field) => groupFields(field).some(({ inStar }) => inStar);
    for (const field of fields)
      if (field.groups.length === 0 && (isMember(field) || isSection(field)))
        this.members.push(field);
    for (const inner of (rules?.sections ?? []) as Draft<Section>[]) inner.outer ??= section;
    const tested = conditions.map(({ field }) => field);
    for (const field of new Set<Draft<Field>>([...fields, ...tested, ...(rules?.computed ?? [])])) {
      field.groups = [...traits.groups, ...field.groups];
      field.tables = [...traits.tables, ...field.tables];
      field.inStar &&= traits.inStar;
      field.section ??= section;
    }
  }

  /** Starts a section, and gives its block. Without AT, it stands where `*` does. */
  open(name: string, span: Span, clauses: SectionClauses): Block {
    const origin = clauses.at ? { offset: 0 } : this.next;
    const section: Draft<Section> = { ...clauses, outer: this.section, origin, extent: 0 };
    if (clauses.count) section.table = { min: 0, max: MAX_RECORD_LENGTH, stride: 0 };
    const tables = [...this.traits.tables, ...(section.table ? [section.table] : [])];
    const place = { offset: 0, length: 1, storage: { kind: "char" }, section } as const;
    section.group = { name, ...place, ...this.traits, tables, isGroup: true, inStar: false, span };
    this.members.push(section.group);
    this.sections.push(section);
    if (!clauses.at) this.next = { offset: 0, varyingBefore: origin.varyingBefore, after: section };
    return new Block(this.sections, this, section);
  }

  /** Ends a section. */
  close(): void {
    const { section, length, members } = this;
    if (!section?.group) return;
    const hasInner = this.sections.at(-1) !== section;
    section.extent = length;
    section.isOpenEnded = hasInner || section.varying !== undefined || length === 0;
    Object.assign(section.group, { length: Math.max(length, 1), members });
    if (!section.table) return;
    (section.table as Draft<Table>).stride = constantOf(section.length) ?? length;
    const { name, span } = section.group;
    if (section.isOpenEnded && !section.length) fail(needsLength(name), span as Span);
  }
}
