import type { Scan } from "../../ir/relation.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";
import { Scope } from "../names/scope.ts";
import type { Context } from "../names/statement-state.ts";
import { loneSide } from "./lone-side.ts";
import { checkStreamLength } from "./stream-length.ts";

/** A scan of some elements that no query has asked for. It gives nothing if its map has an error. */
export function scanOfElements(
  resolved: ResolvedSource,
  elements: readonly Element[],
  context: Pick<Context, "diagnostics" | "resolver">,
): Scan | undefined {
  const errorsBefore = context.diagnostics.errorCount;
  const { side, setting } = loneSide(resolved, resolved.layout, context);
  const scope = new Scope(setting, [side]);
  for (const element of elements) scope.fieldOperand(side, element);
  const isStream = resolved.attributes.recfm === "STREAM";
  const streamLength = isStream ? checkStreamLength(resolved, context) : undefined;
  const { source, columns, places, map } = side;
  if (context.diagnostics.errorCount > errorsBefore) return undefined;
  return { kind: "scan", source, columns, places, rules: map?.rules, streamLength };
}
