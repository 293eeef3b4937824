// UNNEST, in whole jobs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedJob } from "../computed/support.js";
import { cobol } from "../layouts/support.js";
import { binary, ebcdic, join, withRdw } from "../support/index.js";
import { INVOICES, ORDERS } from "./support.js";

const MANY = 60_000;
const job = new SharedJob({
  ...ORDERS,
  ...INVOICES,
  "short.cpy": cobol(
    "01 R.",
    "05 N PIC 9.",
    "05 OCCURS 2.",
    "10 FILLER PIC X.",
    "10 A PIC X(2).",
    "10 B PIC X.",
    "05 E PIC X OCCURS 0 TO 3 DEPENDING ON N.",
  ),
  "S.map": "RECORD RECFM=VB CODEPAGE=cp037\nINCLUDE 'short.cpy'\nTWICE = A || A",
  S: join(withRdw(ebcdic("1.aaA.bbBe")), withRdw(ebcdic("0.c")), withRdw(ebcdic("3.ddD.eeEf"))),
  "many.cpy": cobol("01 R.", `05 K PIC 9(9) COMP OCCURS ${MANY}.`),
  "M.map": "RECORD RECFM=FB CODEPAGE=cp037\nINCLUDE 'many.cpy'",
  M: join(Array.from({ length: 2 * MANY }, (_, n) => binary(n % 70_000, 4))),
});
const gives = (query, rows) => job.givesOnce(query, query, rows);

gives("SELECT * FROM T, UNNEST(LINE) WHERE ID = 'C'", "C,1,z,P2,1,2,");
gives("SELECT L.*, S.* FROM T, UNNEST(LINE) L, UNNEST(SIZE) S", "P1,2,1 P1,2,2 P3,1,3 P2,1,2");
gives(
  "SELECT ID, OCCURRENCE(LINE), OCCURRENCE(S), SIZE FROM T LEFT JOIN UNNEST(LINE) LEFT JOIN UNNEST(SIZE) S",
  "A,1,1,1 A,1,2,2 A,2,, A,3,1,3 B,,, C,1,1,2",
);
gives("SELECT T.PART, PART(1), SIZE(1) FROM T, UNNEST(LINE)", "P1,P1,1 P2,P1, P3,P1,3 P2,P2,2");
gives("SELECT ID, SIZE FROM T, UNNEST(SIZE(3))", "A,3");
gives("SELECT ID, PART FROM T LEFT JOIN UNNEST(LINE) L ON M = 2", "A,P1 B, C,");
gives("SELECT ID, PART FROM T LEFT JOIN UNNEST(LINE) L ON M = N", "A, B, C,P2");
gives(
  "SELECT A.PART, B.PART FROM T, UNNEST(LINE) A JOIN UNNEST(LINE) B ON OCCURRENCE(A) < OCCURRENCE(B)",
  "P1,P2 P1,P3 P2,P3",
);
gives(
  "SELECT ID, PART, WORD FROM T, UNNEST(LINE) LEFT JOIN P ON PART = CODE",
  "A,P1,nut A,P2,pin A,P3, C,P2,pin",
);
gives("SELECT WORD, PART FROM P LEFT JOIN T ON ID = 'C' AND WORD = 'pin', UNNEST(LINE)", "pin,P2");
gives(
  "SELECT WORD FROM P WHERE EXISTS (SELECT * FROM T, UNNEST(LINE) WHERE PART = CODE AND M = 0)",
  "pin",
);
gives("SELECT ID, PART FROM T, UNNEST(LINE) LIMIT 1 OFFSET 1", "A,P2");

// A fixed table ends with its record. One without a name is named by a field of it.
gives("SELECT TWICE, B FROM S, UNNEST(A)", "aaaa,A bbbb,B cc, dddd,D eeee,E");
job.gives(
  "SELECT E FROM S, UNNEST(E)",
  "error: S, record 3: E has a count of 3, but the record ends before element 2",
  "e f (1 invalid)",
  "e (1 invalid)",
);
job.gives("SELECT E FROM S, UNNEST(E) WHERE E <> 'x' AND A(1) = 'aa'", "e");

const bad = "error: Y, record 2: SIZE at offset 10 is X'FFFF', which is no packed decimal";
const sizes = "FROM Y, UNNEST(LINE), UNNEST(SIZE)";
job.gives(`SELECT SIZE ${sizes}`, bad, "1 2  3 (1 invalid)", "1 3 (1 invalid)");
job.gives(`SELECT SUM(SIZE) ${sizes}`, bad, "6 (1 invalid)", "4 (1 invalid)");
job.gives(`SELECT SIZE ${sizes} WHERE PART <> 'P3'`, "1 2 3");
job.gives(
  `SELECT WORD, SIZE ${sizes} JOIN P ON PART = CODE`,
  "nut,1 nut,2 pin,3",
  "nut,1 nut,2 pin,3",
  "nut,1 pin,3 (1 invalid)",
);
job.gives(
  `SELECT SIZE ${sizes} LEFT JOIN P ON PART = CODE`,
  bad,
  "1 2  3 (1 invalid)",
  "1 3 (1 invalid)",
);

const inOrder = "FROM P JOIN (SELECT PART, SIZE FROM T, UNNEST(LINE), UNNEST(SIZE)) ON PART = CODE";
job.gives(`SELECT SIZE ${inOrder}`, "1 2 2");

job.test(
  "one record can make more groups and sorted rows than fit at once",
  "SELECT K, COUNT(*) AS N FROM M, UNNEST(K) GROUP BY K ORDER BY N, K D",
  async (run) => {
    await run({ memory: "256K" });
    const lines = job.workspace.read("out.csv").trimEnd().split("\n");
    assert.equal([lines.length, lines[1], lines.at(-1)], [70_001, "69999,1", "0,2"]);
  },
);

test.run();
