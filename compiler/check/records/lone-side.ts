import type { Layout } from "../../layouts/layout.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";
import type { Setting } from "../names/scope.ts";
import { type Context, StatementState } from "../names/statement-state.ts";
import type { StoredSide } from "../names/stored-side.ts";
import { checkMap } from "./map-checker.ts";

/** A source outside any query, with columns of its own. Its map's TYPE and WHERE are checked. */
export function loneSide(
  resolved: ResolvedSource,
  layout: Layout,
  { diagnostics, resolver }: Pick<Context, "diagnostics" | "resolver">,
): { side: StoredSide; setting: Setting } {
  const context = { diagnostics, resolver, strict: false, parameters: new Map() };
  const state = new StatementState(context, false);
  const setting: Setting = { state, findTable: () => undefined, checkQuery: () => undefined };
  const { attributes, dictionary } = resolved;
  const side: StoredSide = {
    kind: "stored",
    index: 0,
    prefix: [],
    isOptional: false,
    layout,
    source: { names: [], layout, attributes, dictionary, promisesOrder: false },
    resolved,
    view: { types: [], bound: new Map() },
    columns: new Map(),
    places: new Map(),
    unnests: [],
  };
  state.sources.push(side);
  checkMap(side, setting);
  return { side, setting };
}
