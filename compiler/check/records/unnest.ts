import * as messages from "../../diagnostics/messages/check.ts";
import { computedDecimal } from "../../functions/typing.ts";
import { newCursor, ownerOf } from "../../layouts/elements.ts";
import type { CursorFrame } from "../../layouts/element-types.ts";
import type { Field, Layout, Table } from "../../layouts/layout.ts";
import type { UnnestSyntax } from "../../syntax/tree.ts";
import { loosely, type Match, matchFields } from "../names/match-name.ts";
import { checkSubscripts, elementIn, onlyMatch } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import { type Naming, recordOf, type ViewSide } from "../names/side.ts";
import type { StoredSide, Unnesting } from "../names/stored-side.ts";
import { binding, viewOf } from "../names/viewpoint.ts";

/** No table has more elements than a record has bytes. */
const OCCURRENCE = computedDecimal(8, 0, true);

/** Finds the table of an UNNEST among the sides before it, which `scope` has. */
export function unnestSide(
  { table: reference }: UnnestSyntax,
  named: Naming,
  isOuter: boolean,
  scope: Scope,
): ViewSide | undefined {
  const { written, span } = reference;
  const [exact, loose] = [reference, loosely(reference)].map((name) =>
    matchFields({ ...name, isTable: true }, scope.sides),
  );
  const match = onlyMatch(reference, exact.length > 0 ? exact : loose, scope);
  if (!match) return undefined;
  const { side, target, subscripts } = match;
  if (side.kind === "derived") return scope.report(messages.unnestOfQuery(written), span);
  const record = recordOf(side);
  const owners = target.tables.map((table) => ownerOf(table, record.layout));
  const owner = owners.at(-1);
  if (!owner || target.formula || target.groups.length > owner.groups.length)
    return scope.report(messages.notATable(written, owner?.name), span);
  if (subscripts.length !== target.tables.length - 1) {
    const outer = owners.slice(subscripts.length, -1).at(0)?.name;
    return scope.report(messages.unnestSubscripts(written, outer), span);
  }
  if (!checkSubscripts(match, reference, scope, 0)) return undefined;
  const view = unnested(
    side,
    { ...match, target: owner },
    named.alias ?? target.name,
    isOuter,
    scope,
  );
  record.unnests.push(view.unnest.node);
  return { ...view, ...named, unnest: { ...view.unnest, table: target } };
}

/** Sees a source from each element of a table in turn. `target` is the table's first field. */
export function unnested(
  side: StoredSide | ViewSide,
  { target, subscripts: outer, holder }: Pick<Match<Field>, "target" | "subscripts" | "holder">,
  name: string,
  isOuter: boolean,
  scope: Scope,
): Required<Omit<ViewSide, "alias">> {
  const record = recordOf(side);
  const subscripts = [...outer, newCursor(name, isOuter)];
  const table = elementIn(side, target, { subscripts, holder }).frame as CursorFrame;
  // Whether there is a table at all depends on its type, and on the groups around it.
  const nullWhen = target.nullWhen?.filter(({ near }) => !near?.tables.includes(table.table));
  const whole = elementIn(side, { ...target, nullWhen }, { subscripts, holder });
  const isKnown = elementIn(side, target, { subscripts: [...outer, 1], holder }).assumes;
  const node: Unnesting = {
    kind: "unnest",
    table,
    guard: record.map?.prepare({ ...whole, assumes: isKnown }).guard,
    columns: new Map(),
    occurrence: scope.state.columns.make({
      name: `OCCURRENCE(${name})`,
      type: OCCURRENCE,
      nullable: isOuter || record.isOptional,
      fallible: false,
    }),
  };
  return {
    kind: "view",
    prefix: [],
    isOptional: record.isOptional,
    layout: within(record.layout, table.table),
    record,
    view: { ...viewOf(target, side.view, holder), bound: binding(target, subscripts) },
    unnest: { node, table: target },
  };
}

/** The part of a layout that is in a table. */
function within(layout: Layout, table: Table): Layout {
  const isInside = ({ tables }: Field) => tables.includes(table);
  const { fields, conditions, rules } = layout;
  return {
    ...layout,
    fields: fields.filter(isInside),
    conditions: conditions.filter(({ field }) => isInside(field)),
    rules: rules && { ...rules, computed: rules.computed.filter(isInside) },
  };
}
