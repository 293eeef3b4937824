import type { Expression } from "../../syntax/tree.ts";

/** The value of an expression that is a whole number, as written. */
export function constantOf(syntax: Expression | undefined): number | undefined {
  return syntax?.kind === "number" && syntax.scale === 0 ? Number(syntax.unscaled) : undefined;
}
