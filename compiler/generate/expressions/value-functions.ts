import { unscaledOf } from "../../functions/literals.ts";
import type { Expr, ValueFunction } from "../../ir/expr.ts";
import { SETTINGS } from "../../js/bindings.ts";
import { call, js, type Code } from "../../js/code.ts";
import type { Reading, ReadOptions, ScalarReading } from "./reading.ts";

/** What the code of a function may ask of the row that it is generated for. */
export interface Arguments {
  scalar(expr: Expr, options?: ReadOptions): ScalarReading;
  /** Gives a constant that is computed once, before the loop. */
  invariant(hint: string, value: Code): Code;
}

type Generator = (args: readonly Expr[], row: Arguments, options: ReadOptions) => Reading;

const DATE = { kind: "date" } as const;

/** The code of each function whose result is not a condition. */
export const VALUE_FUNCTIONS: Readonly<Record<ValueFunction, Generator>> = {
  AS_DATE: ([number], row, options) => ({
    ...row.scalar(number, { ...options, asDate: true }),
    type: DATE,
  }),

  TODAY([offset], row) {
    const days = Number(unscaledOf(offset));
    const hint = days === 0 ? "today" : `days ${days < 0 ? "ago" : "ahead"} ${Math.abs(days)}`;
    const shift = days === 0 ? undefined : days < 0 ? js` - ${-days}` : js` + ${days}`;
    const code = row.invariant(hint, call("dateOf", js`${SETTINGS}.today${shift}`));
    return { kind: "scalar", type: DATE, code, canBeNull: false };
  },
};
