import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "./support.js";

const SEEDS = [
  "SELECT NAME, SUM(COST) AS TOTAL, COUNT(*) FROM T WHERE NOT (MADE > *-5 OR VOL IN ('A', X'C1')) AND FLAGS ON B'10000000' GROUP BY NAME HAVING TOTAL > -1.5 ORDER DISTINCT BY TOTAL D LIMIT 3",
  "SELECT L.*, R.VOL FROM NOSORT (T T) AS L USING T LEFT OUTER JOIN U AS R ON VOL = VOL AND MADE = SEEN FROMKEY NAME = 'A' TOKEY SIZE = 9 WHERE SPACE IS NULL CREATE S; SELECT * FROM S USING DEFERRED ORDER BY R.VOL",
  "SELECT HOME.CITY, CITY OF WORK, N(2,1), ROW(1).* FROM C WHERE VOWEL AND NOT NIL(1,2) OR SPECIAL OR KIND LIKE 'A%' CREATE 'x.csv'",
  "SELECT * FROM T WHERE NAME ACSLIKE '**.A*' AND JULIAN < MADE AND MADE <> '2009-01-20' AND COST IS NUMERIC FORMAT OPTIONS TOTALS DUPLICATE(VOL) DATE = DD.MM.YYYY FB 27920",
  "SELECT VOL, MIN(MADE), AVG(RATIO), MAX(NAME) FROM T CREATE S FORMAT OPTIONS NOSTRING NODICTIONARY SELECT *DUMP FROM S",
  "SELECT VOL, SUM(COST) FROM T FORMAT OPTIONS COMPRESS FB 800 FORMAT FOLLOWS\n<HEADER>\n{*TODAY} {{\n<DETAIL>\n{VOL}\n<BREAK VOL>\n{SUM(COST)}\n<FOOTER>\n{COUNT(*)}\n<END>\nLIMIT 1",
].map((seed) => seed.match(/'[^']*'|\w+|\s+|./g));

const HOSTILE = [
  ...[
    "__proto__",
    "constructor",
    '"__proto__"',
    '"a.b"',
    '"x OF y"',
    '"A(1)"',
    '"*/ ${x} `"',
    '"ß"',
  ],
  ...[
    "'",
    '"',
    "’",
    "/*",
    "*/",
    "--",
    "\0",
    "\x1b[2J",
    "\u2028",
    "\ud800",
    "😀",
    "\\",
    "''",
    "'%'",
  ],
  ...["0", "9".repeat(40), "1e9", "X''", "X'0'", "'\u0301'", "'$&'", "toString", "\n"],
];

const pieces = fc.constantFrom(...new Set(SEEDS.flat()), ...HOSTILE);
const edits = fc.tuple(fc.nat(), fc.nat(2), fc.array(pieces, { maxLength: 2 }));

const queries = fc
  .tuple(fc.constantFrom(...SEEDS), fc.array(edits, { minLength: 1, maxLength: 3 }))
  .map(([seed, changes]) => {
    const tokens = [...seed];
    for (const [at, removed, added] of changes)
      tokens.splice(at % tokens.length, removed, ...added);
    return tokens.join("");
  });

test("the seeds are sound", () => {
  for (const seed of SEEDS) assert.equal(check(seed.join("")).diagnostics, []);
});

test("a mutated query gives a program, or else an error at a place in its text", () => {
  const holds = (query, strict) => {
    const { result, diagnostics } = check(query, { strict });
    assert.is(
      result === undefined,
      diagnostics.some(({ severity }) => severity === "error"),
    );
    for (const { span, text, hint } of diagnostics) {
      assert.ok(span.start >= 0 && span.start <= span.end && span.end <= span.file.text.length);
      assert.not.match(`${text} ${hint ?? ""}`, /undefined|NaN|\[object/);
    }
  };
  const numRuns = Number(process.env.FUZZ_RUNS ?? 3000);
  fc.assert(fc.property(queries, fc.boolean(), holds), { seed: 2009020, numRuns });
});

test.run();
