// The forms of SQL that users will try, and that we refuse by name.

import type { Message } from "../diagnostics/diagnostic.ts";
import { unsupported } from "../diagnostics/messages/syntax.ts";
import type { Token } from "./lexer.ts";

const WINDOW_HINT = "aggregate in a subquery with GROUP BY, and join it to the rows";
const WRITE_HINT = "a statement is a SELECT, and its CREATE clause writes a data set";

/** The ways in which a form starts, parted by commas; a hint; and its name, if not those words. */
const FORMS: readonly (readonly [starts: string, hint: string, name?: string])[] = [
  ["OVER", WINDOW_HINT, "a window function (OVER)"],
  ["WINDOW", WINDOW_HINT, "a window definition"],
  ["QUALIFY", WINDOW_HINT, "a condition on a window (QUALIFY)"],
  ["WITH RECURSIVE", "a WITH name can read only those before it: join once for each level"],
  ["EXCEPT ALL", "use EXCEPT, which drops duplicates, or NOT EXISTS, which keeps them"],
  ["INTERSECT ALL", "use INTERSECT, which drops duplicates, or EXISTS, which keeps them"],
  ["MINUS SELECT,MINUS (", "write EXCEPT", "MINUS"],
  ["BY NAME", "select the columns in the same order on both sides"],
  [
    "NATURAL JOIN,NATURAL INNER,NATURAL LEFT,NATURAL RIGHT,NATURAL FULL",
    "name the keys, as in JOIN B ON A.KEY = B.KEY",
    "NATURAL JOIN",
  ],
  ["USING (", "write ON A.KEY = B.KEY, since USING names a layout", "JOIN ... USING (columns)"],
  ["SEMI JOIN", "use WHERE EXISTS (SELECT ...)"],
  ["ANTI JOIN,EXCEPTION JOIN", "use WHERE NOT EXISTS (SELECT ...)"],
  ["ASOF JOIN,ASOF LEFT", "join on the key, and pick the nearest row with a subquery", "ASOF JOIN"],
  ["POSITIONAL JOIN", "join ON RECORD_NUMBER(A) = RECORD_NUMBER(B)"],
  ["OUTER JOIN", "write LEFT, RIGHT or FULL before it", "OUTER JOIN without a side"],
  [
    "LATERAL (,CROSS APPLY,OUTER APPLY",
    "use a subquery as a value, or join a grouped one",
    "a lateral join",
  ],
  ["WITH ORDINALITY,WITH OFFSET", "select OCCURRENCE(alias), which counts the elements from 1"],
  ["VALUES (", "put the rows in a data set, or use IN (...)", "VALUES"],
  [
    "ANY (,SOME (,ALL (",
    "use IN or EXISTS, or compare with the subquery's MIN or MAX",
    "a comparison with ANY, SOME or ALL",
  ],
  ["TOP", "write LIMIT n after the sources"],
  ["FETCH FIRST,FETCH NEXT", "write LIMIT n"],
  ["DISTINCT ON", "ORDER DISTINCT BY keeps the first row of each key"],
  ["EXCLUDE", "list the columns that you want"],
  [
    "GROUPING SETS,ROLLUP (,CUBE (,WITH ROLLUP",
    "use UNION ALL, or FORMAT OPTIONS TOTALS",
    "grouping at several levels",
  ],
  ["FILTER (", "use CASE, as in SUM(CASE WHEN condition THEN value END)", "FILTER"],
  ["WITHIN GROUP", "the aggregates are COUNT, SUM, MIN, MAX and AVG"],
  ["ILIKE", "write UPPER(value) LIKE 'PATTERN'"],
  ["SIMILAR TO,REGEXP,RLIKE,GLOB", "use LIKE or ACSLIKE"],
  ["ESCAPE", "only % is a wildcard in LIKE; to find one, use POSITION('%' IN value) > 0"],
  ["COLLATE", "text sorts in the order of its code page"],
  ["DISTINCT FROM", "compare with = or <>, and test for NULL with IS NULL", "IS DISTINCT FROM"],
  [": :", "write CAST(value AS type)", "the operator ::"],
  ["%", "write MOD(a, b)", "the operator %"],
  ["INSERT INTO,UPDATE,DELETE FROM,MERGE INTO,INTO", WRITE_HINT],
];

const STARTS = FORMS.flatMap(([starts, hint, name]) =>
  starts.split(",").map((start) => ({ keys: start.split(" "), hint, name: name ?? start })),
);

interface UnsupportedForm {
  readonly message: Message;
  readonly start: number;
  readonly end: number;
}

/** Any of these words can be a name, so this is asked only where a name would be an error. */
export function unsupportedFormAt(peek: (distance: number) => Token): UnsupportedForm | undefined {
  const form = STARTS.find(({ keys }) => keys.every((key, distance) => peek(distance).key === key));
  if (!form) return undefined;
  const last = peek(form.keys.findLastIndex((key) => key !== "("));
  return { message: unsupported(form.name, form.hint), start: peek(0).start, end: last.end };
}
