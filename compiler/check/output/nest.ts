// The shape that `--nested` gives a source's records.

import type { Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/check.ts";
import { apply } from "../../functions/table.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { Guard } from "../../ir/relation.ts";
import { type Children, depthOf, partsOfShape, type Shape, type Struct } from "../../ir/shape.ts";
import { spellingIn, typeNumber } from "../../ir/source.ts";
import type { Field, RecordType } from "../../layouts/layout.ts";
import { type Outline, outlineOf } from "../../layouts/outline.ts";
import { isCounted, isSection } from "../../layouts/sections.ts";
import { fieldsWithTables } from "../../layouts/star.ts";
import { MAX_COLUMNS } from "../../syntax/limits.ts";
import { elementIn } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import type { ViewSide } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";
import { hasField } from "../names/viewpoint.ts";
import { unnested } from "../records/unnest.ts";

/** Parquet's levels then fit a byte. */
const MAX_DEPTH = 64;

/** Gives the shape of the records of a query's one source, or reports why they have none. */
export function shapeOf(span: Span, scope: Scope): Struct | undefined {
  const side = scope.sides[0] as StoredSide;
  if (scope.aggregates.length > 0) return scope.report(messages.cannotNest("grouping"), span);
  const shape = new ShapeBuilder(side, span, scope).record(side.source.type);
  const count = partsOfShape(shape).filter(({ kind }) => kind === "leaf").length;
  if (count === 0) return scope.report(messages.noColumns(), span);
  if (count > MAX_COLUMNS) return scope.report(messages.tooManyColumns(count, MAX_COLUMNS), span);
  return depthOf(shape) > MAX_DEPTH ? scope.report(messages.nestedTooDeep(MAX_DEPTH), span) : shape;
}

/** A place in the shape. */
interface Place {
  /** It knows the record's type, and the current element of each table around the place. */
  readonly side: ViewSide;
  /** The innermost struct around it, which is not null. */
  readonly group?: Field;
}

class ShapeBuilder {
  private readonly side: StoredSide;
  private readonly span: Span;
  private readonly scope: Scope;

  constructor(side: StoredSide, span: Span, scope: Scope) {
    this.side = side;
    this.span = span;
    this.scope = scope;
  }

  /** A record's own fields, and then its children. It has no members if there are none of either. */
  record(type: RecordType | undefined): Struct {
    const { layout, source } = this.side;
    const view = { types: type ? [type] : [], bound: new Map() };
    const named = { prefix: [], isOptional: false, layout };
    const side: ViewSide = { kind: "view", ...named, record: this.side, view };
    const outlines = outlineOf(layout, fieldsWithTables(layout, type), type?.group);
    const childTypes = layout.rules?.types.filter(({ parent }) => type && parent === type) ?? [];
    const children = childTypes.flatMap((child) => {
      const element = this.record(child);
      const shape: Children = { kind: "children", type: typeNumber(source, child), element };
      return element.members.length > 0 ? { name: child.name, shape } : [];
    });
    return structOf([...this.members(outlines, { side }), ...children]);
  }

  private members(outlines: readonly Outline[], place: Place): Struct["members"] {
    const spell = spellingIn(this.side.source);
    return outlines.map((one) => ({ name: spell(one.name), shape: this.shape(one, place) }));
  }

  private shape(outline: Outline, place: Place): Shape {
    switch (outline.kind) {
      case "field": {
        const operand = this.operand(outline.field, place);
        this.scope.noteRead(operand, this.span);
        return { kind: "leaf", value: operand.value };
      }
      case "group": {
        const { field, members } = outline;
        if (!field) return structOf(this.members(members, place));
        const type = field.types?.at(-1);
        const { view } = place.side;
        const types = type && !hasField(view.types[0], field) ? [type] : view.types;
        const inside = { side: { ...place.side, view: { ...view, types } }, group: field };
        return { ...structOf(this.members(members, inside)), guard: this.guardOf(field, place) };
      }
      case "table": {
        const { field, name, element } = outline;
        const subscripts = [...place.side.view.bound.values()];
        const target = { ...field, tables: field.tables.slice(0, subscripts.length + 1) };
        const side = unnested(place.side, { target, subscripts }, name, false, this.scope);
        const { table, guard } = side.unnest.node;
        return { kind: "list", table, guard, element: this.shape(element, { ...place, side }) };
      }
    }
  }

  /** What decides whether a group is null, if the struct around it has not decided that. */
  private guardOf(group: Field, place: Place): Guard | undefined {
    if (isSection(group) && !isCounted(group))
      return { unless: apply("IS NULL", [this.operand(group, place).value]) };
    const { when, unless } = this.side.map?.prepare(this.element(group, place)).guard ?? {};
    const hasOwnRule = (group.nullWhen?.length ?? 0) > (place.group?.nullWhen?.length ?? 0);
    return when || (unless && hasOwnRule) ? { when, unless } : undefined;
  }

  private operand(field: Field, place: Place) {
    return this.scope.fieldOperand(this.side, this.element(field, place));
  }

  private element(field: Field, { side }: Place) {
    return elementIn(side, field, { subscripts: [...side.view.bound.values()] });
  }
}

function structOf(members: Struct["members"]): Struct {
  const names = uniqueNames(members);
  return { kind: "struct", members: members.map(({ shape }, i) => ({ name: names[i], shape })) };
}
