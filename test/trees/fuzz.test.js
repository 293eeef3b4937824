// Damaged maps with types, sections and expressions. For a long run: MQFL_FUZZ_RUNS=20000.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { showLayout } from "../../bin/show-layout.ts";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { generate } from "../../compiler/generate/generate.ts";
import { damaged } from "../layouts/damage.js";
import { cobol } from "../layouts/support.js";
import { Dice } from "../reference/generate/dice.js";
import { Workspace } from "../support/index.js";
import { oddMap } from "./odd-maps.js";

const RUNS = Number(process.env.MQFL_FUZZ_RUNS ?? 100);

const workspace = new Workspace({
  "orders.cpy": cobol(
    "01 R.",
    "05 KIND PIC X.",
    "88 IS-HEAD VALUE 'H'.",
    "05 BODY PIC X(20).",
    "05 HEAD REDEFINES BODY.",
    "10 NAME.",
    "49 NAME-LEN PIC S9(4) COMP.",
    "49 NAME-TEXT PIC X(6).",
    "05 ITEM REDEFINES BODY.",
    "10 N PIC 9.",
    "10 PART OCCURS 3 DEPENDING ON N.",
    "15 IND PIC X.",
    "15 QTY PIC S9(3) COMP-3.",
    "05 NOTE REDEFINES BODY.",
    "10 WORDS PIC X(9).",
  ),
  "entry.cpy": cobol("01 ENTRY-REC.", "05 CODE PIC X(2).", "05 RATE PIC 9 OCCURS 2."),
});

const SAMPLES = {
  "record types": {
    map: `RECORD RECFM=FB
INCLUDE 'orders.cpy'
WHERE KIND <> 'X' AND RECORD_LENGTH() > 2
TYPE HEAD WHEN IS-HEAD
TYPE ITEM WHEN KIND IN ('I', 'J') PARENT HEAD
TYPE NOTE WHEN KIND = X'D5' PARENT ITEM -- last
QTY NULL WHEN IND = X'6F'
TWICE = QTY * 2
LARGE = (TWICE > 10
  OR N = 3)
LABEL = CASE WHEN IS-HEAD THEN NAME
  ELSE WORDS || '.' END
`,
    queries: [
      "SELECT *, LABEL, TWICE(1) FROM T",
      "SELECT NAME, HEAD.KIND, SUM(TWICE) FROM T TYPE ITEM, UNNEST(PART) WHERE LARGE",
      "SELECT NAME, QTY(2), WORDS FROM T TYPE NOTE ORDER BY 1",
    ],
  },
  sections: {
    map: `RECORD RECFM=STREAM
SIZE 0 2 BINARY
POS * 1 BINARY
WIDTH * 1 ZONED
NUM * 1 PACKED
LENGTH IS SIZE + 2
SECTION FIRST LENGTH WIDTH WHEN NUM > 0
  FLAGS 0 1 HEX
  LIVE BIT X'80'
  MADE * 4 PACKED DATE=YYYYDDD
END
AFTER * 2 CHAR
SECTION EVERY AT POS - 1 LENGTH WIDTH * 2 COUNT NUM WHEN LIVE
  K 0 1 BINARY
  SECTION INNER AT 2 COUNT K
    INCLUDE 'entry.cpy'
  END
  NEXT = K + 1
  K NULL WHEN AFTER = 'NO'
END
SECTION TAIL AT 5
  WORDS 0 9 CHAR
END
TYPE TAIL WHEN NUM = 0
`,
    queries: [
      "SELECT *, NEXT(2), RATE(1, 1, 2) FROM T",
      "SELECT *, NEXT FROM T, UNNEST(EVERY) LEFT JOIN UNNEST(INNER) AS I WHERE OCCURRENCE(I) > 1",
      "SELECT A.WORDS, B.MADE FROM T A TYPE TAIL JOIN T B ON A.POS = B.POS",
    ],
  },
};

/** Takes a query as far as its code, and gives the messages. */
function messagesOf(text) {
  const diagnostics = new Diagnostics();
  const program = analyze({ name: "q.sql", text }, { root: workspace.folder }, diagnostics);
  if (program) generate(program, { kind: "command", isTiny: false });
  assert.is(!program, diagnostics.errorCount > 0);
  return diagnostics.all;
}

/** Tells whether the query compiles with the map. */
function assertNoCrash(map, query, json) {
  workspace.write("T.map", map);
  const shown = showLayout("T.map", { root: workspace.folder, json }, new Diagnostics());
  if (typeof shown === "string") assert.not.match(shown, /undefined|NaN|\[object/);
  const messages = messagesOf(query);
  for (const { span, text, hint } of messages) {
    assert.ok(span.start <= span.end && span.end <= span.file.text.length);
    assert.not.match(`${text} ${hint ?? ""}`, /undefined|NaN|\[object|internal error/);
  }
  return messages.every(({ severity }) => severity !== "error");
}

for (const [name, { map, queries }] of Object.entries(SAMPLES)) {
  test(`a damaged map of ${name} gives code, or an error at a place`, () => {
    workspace.write("T.map", map);
    for (const query of queries) assert.equal(messagesOf(query), []);
    const holds = (...given) => void assertNoCrash(...given);
    const property = fc.property(damaged(map), fc.constantFrom(...queries), fc.boolean(), holds);
    fc.assert(property, { seed: 14, numRuns: RUNS });
  });
}

test("a map of random rules gives code, or an error at a place", () => {
  const compiles = Array.from({ length: RUNS }, (_, seed) => {
    const { map, query } = oddMap(new Dice(seed));
    try {
      return assertNoCrash(map, query, seed % 2 === 0);
    } catch (cause) {
      throw new Error(`${cause.stack}\n${map}\n${query}`, { cause });
    }
  });
  assert.ok(compiles.includes(true) && compiles.includes(false));
});

test.run();
