import * as messages from "../../diagnostics/messages/check.ts";
import { spell } from "../../../runtime/core/dataset-name.ts";
import type { JoinType } from "../../ir/relation.ts";
import { lineOf } from "../../ir/source.ts";
import { canLackSide } from "../../ir/walk.ts";
import type { Layout } from "../../layouts/layout.ts";
import type { SourceRequest } from "../../sources/resolve.ts";
import type {
  DerivedTable,
  FromSyntax,
  JoinSyntax,
  SelectSyntax,
  SourceSyntax,
  UnnestSyntax,
} from "../../syntax/tree.ts";
import { suggest } from "../../text/suggest.ts";
import { checkMap } from "../records/map-checker.ts";
import { checkStreamLength } from "../records/stream-length.ts";
import { unnestSide } from "../records/unnest.ts";
import { hyphenated } from "./index-names.ts";
import { derivedSide, renamed } from "./derived-side.ts";
import { Scope, type Setting } from "./scope.ts";
import type { Naming, Side } from "./side.ts";
import type { StatementState } from "./statement-state.ts";
import type { StoredSide } from "./stored-side.ts";
import { usedNames } from "./used-names.ts";

interface Leaf {
  readonly syntax: SourceSyntax | DerivedTable | UnnestSyntax;
  readonly isOptional: boolean;
  /** For the right side of a join: that join. */
  readonly join?: JoinSyntax;
}

/** The things that FROM names, from left to right. */
function leavesOf(from: FromSyntax, isOptional = false, join?: JoinSyntax): Leaf[] {
  if (from.kind !== "join") return [{ syntax: from, isOptional, join }];
  const type = joinTypeOf(from);
  return [from.left, from.right].flatMap((input, side) =>
    leavesOf(input, isOptional || canLackSide(side, type), from),
  );
}

export function joinTypeOf({ type }: JoinSyntax): JoinType {
  return type === "cross" || type === "comma" ? "inner" : type;
}

/** The name by which a source may be a WITH table. */
export function tableNameOf({ names, using }: SourceSyntax): string | undefined {
  const [{ name }] = names;
  return names.length > 1 || using || name.kind === "path" ? undefined : spell(name);
}

/** Finds the layout of each side. Without them, no name can be checked. */
export function resolveSources(
  syntax: SelectSyntax,
  setting: Setting,
  isFieldless = false,
): Scope | undefined {
  const leaves = leavesOf(syntax.from);
  const prefixes = leaves.map((leaf) => prefixOf(leaf.syntax));
  const sides: (Side | undefined)[] = [];
  const sideOf = ({ syntax: leaf, isOptional, join }: Leaf, index: number): Side | undefined => {
    const named = { alias: leaf.alias?.name, prefix: prefixes[index], isOptional };
    if (leaf.kind === "derived") {
      const result = renamed(setting.checkQuery(leaf.query, setting), leaf, setting);
      return result && derivedSide(result, named, setting.state);
    }
    if (leaf.kind === "unnest") {
      const before = sides.slice(-leavesOf(join?.left ?? leaf).length);
      if (!before.every((side) => side !== undefined)) return undefined;
      return unnestSide(leaf, named, join?.type === "left", new Scope(setting, before));
    }
    const table = setting.findTable(tableNameOf(leaf) ?? "");
    if (table) {
      if (leaf.type)
        setting.state.context.diagnostics.report(messages.typeOfQuery(), leaf.type.span);
      const result = table(setting);
      const alias = named.alias ?? named.prefix[0];
      return result && derivedSide(result, { ...named, alias }, setting.state);
    }
    const names = () => usedNames(syntax, index, prefixes, setting.outer !== undefined);
    const request = { ...leaf, isFieldless: isFieldless && !leaf.type, usedNames: names };
    return storedSide(request, named, setting);
  };
  for (const [index, leaf] of leaves.entries()) sides.push(sideOf(leaf, index));
  const aliases = leaves.flatMap((leaf) => leaf.syntax.alias ?? []);
  const repeated = aliases.find(
    ({ name }, at) => aliases.findIndex((one) => one.name === name) < at,
  );
  if (repeated)
    setting.state.context.diagnostics.report(messages.sameAlias(repeated.name), repeated.span);
  return !repeated && sides.every((side) => side !== undefined)
    ? new Scope(setting, sides)
    : undefined;
}

function storedSide(
  syntax: SourceSyntax & SourceRequest,
  named: Naming,
  setting: Setting,
): StoredSide | undefined {
  const { state } = setting;
  const resolved = state.context.resolver.resolve(syntax);
  const [written] = syntax.names.map(({ name }) => spell(name));
  if (!resolved && !syntax.using && written.startsWith("UNNEST("))
    state.context.diagnostics.report(messages.unnestAsDataset(written), syntax.span);
  if (!resolved) return undefined;
  const { layout, attributes, dictionary } = resolved;
  const type = syntax.type && findType(syntax.type, layout, state);
  if (syntax.type && !type) return undefined;
  const source = {
    type,
    names: syntax.names.map(({ name }) => name),
    alias: named.alias,
    layout,
    attributes,
    dictionary,
    estimateRecords: resolved.estimatedRecords,
    diagnoses: resolved.diagnoses,
    promisesOrder: syntax.promisesOrder,
  };
  const growing = { columns: new Map(), places: new Map(), unnests: [] };
  const side: StoredSide = {
    kind: "stored",
    ...named,
    index: state.sources.length,
    layout,
    source,
    resolved,
    view: { types: lineOf(type), bound: new Map() },
    ...growing,
  };
  state.sources.push(side);
  checkMap(side, setting);
  if (attributes.recfm === "STREAM") side.streamLength = checkStreamLength(resolved, state.context);
  return side;
}

function findType(
  { name, span }: NonNullable<SourceSyntax["type"]>,
  layout: Layout,
  { context }: StatementState,
) {
  const types = layout.rules?.types ?? [];
  const type =
    types.find((one) => one.name === name) ??
    types.find((one) => hyphenated(one.name) === hyphenated(name));
  const names = types.map((one) => one.name);
  if (!type)
    context.diagnostics.report(
      messages.unknownType(name, layout.name, names, suggest(name, names)),
      span,
    );
  return type;
}

function prefixOf(leaf: Leaf["syntax"]): string[] {
  if (leaf.alias) return [leaf.alias.name];
  if (leaf.kind !== "source") return [];
  const [{ name }] = leaf.names;
  if (leaf.names.length > 1 || name.kind === "path") return [];
  return name.kind === "dsname" && name.member ? [name.member] : name.name.split(".");
}
