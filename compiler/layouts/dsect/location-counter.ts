import { parseExpression, type Symbols } from "./expression.ts";
import type { Operands } from "./operands.ts";
import type { Section } from "./section.ts";

/**
 * Returns the location that `ORG [location][,boundary[,offset]]` sets. Without a location operand,
 * ORG uses the highest location so far.
 */
export function parseOrg(operands: Operands, symbols: Symbols, { highest }: Section): number {
  const optional = () =>
    /^,?$/.test(operands.next) ? undefined : parseExpression(operands, symbols);
  const target = optional();
  if (target && target.relocatableTerms !== 1) operands.fail("it is not a location in the DSECT");
  const [boundary, offset] = [0, 1].map(() => (operands.accept(",") ? optional()?.number : 0));
  operands.expectEnd();
  const step = Math.max(1, boundary ?? 1);
  const location = Math.ceil((target?.number ?? highest) / step) * step + (offset ?? 0);
  return location < 0 ? operands.fail("it is before the start of the DSECT") : location;
}

/** Returns the location that `CNOP byte,boundary` sets: the next one `byte` past a boundary. */
export function parseCnop(operands: Operands, symbols: Symbols, { location }: Section): number {
  const byte = parseExpression(operands, symbols).number;
  operands.expect(",");
  const boundary = parseExpression(operands, symbols).number;
  operands.expectEnd();
  if (byte < 0 || byte >= boundary) operands.fail("the byte must be less than the boundary");
  return Math.ceil((location - byte) / boundary) * boundary + byte;
}
