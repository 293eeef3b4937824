// Tests of text that is computed. They work on its range of bytes, wherever that is.

import type { Call, Comparison, Expr } from "../../ir/expr.ts";
import { call, type Code, construct, equal, js } from "../../js/code.ts";
import type { Row } from "./row.ts";
import { compare } from "./scalars.ts";
import { siteOf } from "./sites.ts";
import { charsetOf } from "./tables.ts";

/** Whether text lies in a record or an entry, padded to the length of its type. */
export function isInPlace(expr: Expr, row: Row): boolean {
  const own = row.unaliased(expr);
  return own.kind === "column" && !row.definitionOf(own);
}

export function compareComputed(left: Expr, comparison: Comparison, right: Expr, row: Row): Code {
  const [a, b] = [left, right].map((text) => row.register(text, "as compared"));
  return compare(call("compareTexts", a, b), comparison, js`0`, true);
}

/** LIKE or ACSLIKE. */
export function matchComputed(test: Call, row: Row, wanted: boolean): Code {
  const { module } = row;
  const text = row.register(test.args[0], "as compared");
  const pattern = row.register(test.args[1], "trimmed");
  if (test.function === "LIKE") return equal(call("isLike", text, pattern), Number(wanted));
  const mask = module.object(
    "mask",
    construct("ComputedMask", charsetOf(test.args[0].type, module)),
  );
  return equal(js`${mask}.matches(${text}, ${pattern}, ${siteOf(test, row)})`, Number(wanted));
}
