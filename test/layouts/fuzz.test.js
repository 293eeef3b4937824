import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeCondition, describeStorage } from "../../compiler/layouts/describe.ts";
import { elementOf, starCount, starElements } from "../../compiler/layouts/elements.ts";
import { damaged } from "./damage.js";
import { tryLoad } from "./support.js";

/** For a long run: MQFL_FUZZ_RUNS=100000. */
const RUNS = Number(process.env.MQFL_FUZZ_RUNS ?? 250);

const SAMPLES = {
  copybook: `000100 78 MAX VALUE 3.
       REPLACE ==:P:== BY ==IN== LEADING ==Q== BY ==W==.
       01 :P:-REC SYNC.
          05 N PIC S9(4) COMP.
             88 FEW VALUES 0 THRU 2, -1.5.
          05 G OCCURS 0 TO MAX DEPENDING ON N OF IN-REC INDEXED BY I.
             10 M PIC 9 SIGN LEADING SEPARATE.
             10 E PIC X(2) OCCURS 2 DEPENDING M VALUE 'AB
      -      'C'.
             10 F COMP-2.
          05 A PIC $$,$$9.99CR BLANK WHEN ZERO.
          05 FILLER REDEFINES A.
             10 QB PIC SVPP9(3) COMP-3. *> small
                88 ODD VALUE X'1C' ALL '*' SPACES.
          05 C PIC N(2).
       66 AC RENAMES A THRU C.
       EXEC SQL INCLUDE SQLCA END-EXEC.
       01 OTHER PIC X(9).
`,
  map: `RECORD RECFM=VB ORIGIN=RDW -- note
INCLUDE MQFL.MAPS(SMF)
A 24 8 CHAR DATE=YYYYMMDD
"b c" * 2 HEX /* flags */
LIVE BIT X'0080'
OLD BIT B'01000000' OF SMFFLG
COST * 6 PACKED(2)
F * 8 FLOAT
SMFTME DATE='YYYYDDD'
`,
  DSECT: `* note
R        DSECT
F        DS    X        FLAGS
ON       EQU   X'80'
N        EQU   2
K        DS    0CL6
A        DC    (N)C'A''B',P'1.5'
B        DC    AL2(1,*-R)
         ORG   A+L'A*2/N
H        DS    3H
         ORG   ,8
P        EQU   A+1,2,C'X'
W        DS    0XL4
Z        DS    ZL(N+1)
S        DSECT
D        DS    FD
`,
};

function assertSound(layout) {
  for (const field of [...layout.fields, ...layout.conditions.map((it) => it.field)]) {
    const last = elementOf(
      layout,
      field,
      field.tables.map(({ max }) => max),
      "slide",
    );
    assert.ok(Number.isInteger(field.offset) && field.offset >= 0 && field.length > 0);
    assert.ok(last.offset + field.length <= layout.length, `${field.name} is inside the record`);
    assert.not.match(describeStorage(field), /undefined|NaN/);
  }
  layout.conditions.forEach(describeCondition);
  if (starCount(layout) < 1000) assert.is(starElements(layout, "slide").length, starCount(layout));
}

for (const [kind, sample] of Object.entries(SAMPLES)) {
  test(`a damaged ${kind} gives a sound layout or an error at a place`, () => {
    assertSound(tryLoad(sample).layout);
    const property = fc.property(damaged(sample), (text) => {
      const { layout, messages } = tryLoad(text);
      assert.is(
        !layout,
        messages.some(({ severity }) => severity === "error"),
      );
      for (const { span } of messages)
        assert.ok(span.start <= span.end && span.end <= span.file.text.length);
      if (layout) assertSound(layout);
    });
    fc.assert(property, { seed: 7, numRuns: RUNS });
  });
}

test.run();
