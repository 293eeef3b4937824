import { parseExpression, type Symbols } from "./expression.ts";
import type { Operands } from "./operands.ts";
import type { Section } from "./section.ts";

/** Where `ORG [location][,boundary[,offset]]` goes. Without a location, to the highest so far. */
export function parseOrg(operands: Operands, symbols: Symbols, { highest }: Section): number {
  const optional = () =>
    /^,?$/.test(operands.next) ? undefined : parseExpression(operands, symbols);
  const target = optional();
  if (target && target.locations !== 1) operands.fail("it is not a location in the DSECT");
  const [boundary, offset] = [0, 1].map(() => (operands.accept(",") ? optional()?.number : 0));
  operands.expectEnd();
  const step = Math.max(1, boundary ?? 1);
  const location = Math.ceil((target?.number ?? highest) / step) * step + (offset ?? 0);
  return location < 0 ? operands.fail("it is before the start of the DSECT") : location;
}

/** Where `CNOP byte,boundary` goes: to the next location that is so far past such a boundary. */
export function parseCnop(operands: Operands, symbols: Symbols, { location }: Section): number {
  const byte = parseExpression(operands, symbols).number;
  operands.expect(",");
  const boundary = parseExpression(operands, symbols).number;
  operands.expectEnd();
  if (byte < 0 || byte >= boundary) operands.fail("the byte must be less than the boundary");
  return Math.ceil((location - byte) / boundary) * boundary + byte;
}
