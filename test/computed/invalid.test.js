// Computed values that are invalid, and the guards that keep a query from meeting them.
import { test } from "uvu";
import { BAD, table } from "../engine/support.js";
import { SharedJob } from "./support.js";

// Each row is [K, AMOUNT], after an ID from 1.
const job = new SharedJob({
  ...table("Z", [
    [2, 10],
    [0, 20],
    [4, 30],
    [0, 40],
  ]),
  ...table("B", [
    [1, 10],
    [0, BAD],
    [2, 30],
    [3, 8],
  ]),
  ...table("S", [
    [1, 5],
    [1, 6],
    [3, 7],
  ]),
});

const byZero = (record, text) => `error: Z, record ${record}: ${text} divides by zero`;
const BAD_BYTES = "error: B, record 2: AMOUNT at offset 8 is X'12FF3C', which is no packed decimal";
const several = (text) =>
  `error: the subquery (${text}) stands for one value, but gives more than one row`;
const CHAIN = "S JOIN Z ON S.ID = Z.ID JOIN B ON B.ID = Z.ID JOIN S AS T ON T.ID = B.ID";

// A left record that is skipped while its matches are tested is no row without a match.
job.gives(
  "SELECT B.ID FROM B LEFT JOIN Z ON B.ID > 1 AND B.AMOUNT > Z.AMOUNT + 100 AND Z.ID = 1",
  BAD_BYTES,
  "1 2 3 4 (1 invalid)",
  "1 3 4 (1 invalid)",
);

// Each pair that a join tests counts its own invalid values.
job.gives(
  "SELECT ID FROM Z WHERE EXISTS (SELECT * FROM B WHERE B.K = Z.K AND B.AMOUNT > Z.ID)",
  BAD_BYTES,
  "1 (2 invalid)",
  "1 (1 invalid)",
);

// A guard holds although a subquery's rows, or the values around it, must wait in a table.
job.gives(
  "SELECT ID FROM Z WHERE AMOUNT NOT IN (SELECT CASE WHEN B.AMOUNT IS NUMERIC THEN B.AMOUNT END FROM B WHERE B.ID = Z.ID)",
  "4",
);
job.gives(
  "SELECT (SELECT COUNT(*) FROM Z WHERE Z.AMOUNT < CASE WHEN B.AMOUNT IS NUMERIC THEN B.AMOUNT END) FROM B",
  "0 0 2 0",
);

job.gives(
  "SELECT (SELECT B.ID FROM B WHERE B.AMOUNT IS NOT NUMERIC OR B.AMOUNT > Z.AMOUNT ORDER BY B.ID DESC LIMIT 1) FROM Z",
  "3 3 2 2",
);

// An invalid value in each clause.
job.gives(
  "SELECT ID, AMOUNT / K FROM Z",
  byZero(2, "AMOUNT / K"),
  "1,5.0000 2, 3,7.5000 4, (2 invalid)",
);
job.gives(
  "SELECT ID FROM Z WHERE MOD(AMOUNT, K) = 2",
  byZero(2, "MOD(AMOUNT, K)"),
  "3 (2 invalid)",
);
job.gives(
  "SELECT SUM(AMOUNT / K), COUNT(*) FROM Z",
  byZero(2, "AMOUNT / K"),
  "12.5000,4 (2 invalid)",
);
job.gives("SELECT MOD(8, K), COUNT(*) FROM Z", byZero(2, "MOD(8, K)"), "0,2 ,2 (2 invalid)");
job.gives(
  "SELECT ID FROM Z ORDER BY AMOUNT / K DESC",
  byZero(2, "AMOUNT / K"),
  "3 1 2 4 (2 invalid)",
);
job.gives(
  "SELECT K, SUM(AMOUNT) / K FROM Z GROUP BY K",
  "error: SUM(AMOUNT) / K divides by zero",
  "2,5.0000 0, 4,7.5000 (1 invalid)",
);
job.gives(
  "SELECT Z.ID, S.ID FROM Z JOIN S ON Z.AMOUNT / Z.K = S.AMOUNT",
  byZero(2, "AMOUNT / K"),
  "1,1 (2 invalid)",
);
job.gives(
  "SELECT X, X + 1 FROM (SELECT MOD(9, K) AS X FROM Z) D WHERE X IS NULL OR X > 0",
  byZero(2, "MOD(9, K)"),
  "1,2 , 1,2 , (2 invalid)",
);
job.gives(
  "SELECT ID, AMOUNT + 1 FROM B",
  BAD_BYTES,
  "1,11 2, 3,31 4,9 (1 invalid)",
  "1,11 3,31 4,9 (1 invalid)",
);

// Each kind of failure.
job.gives(
  "SELECT CAST(AMOUNT * 3 AS DECIMAL(2, 0)) FROM Z",
  "error: Z, record 4: CAST(AMOUNT * 3 AS DECIMAL(2, 0)) has a value that does not fit",
  "30 60 90  (1 invalid)",
);
job.gives(
  `SELECT SIGNED > 0 FROM (SELECT K * 3${"0".repeat(37)} AS SIGNED FROM Z) D`,
  `error: Z, record 3: K * 3${"0".repeat(37)} has more than 38 digits`,
  "true false  false (1 invalid)",
);
job.gives(
  "SELECT ID, CAST(AMOUNT * K AS VARCHAR(2)) FROM Z",
  "error: Z, record 3: CAST(AMOUNT * K AS VARCHAR(2)) meets '120', which is longer than 2",
  "1,20 2,0 3, 4,0 (1 invalid)",
);
job.gives(
  "SELECT ID, TO_DATE(20240200 + AMOUNT, 'YYYYMMDD') FROM Z",
  "error: Z, record 3: TO_DATE(20240200 + AMOUNT, 'YYYYMMDD') meets '20240230', which is no YYYYMMDD date",
  "1,2024-02-10 2,2024-02-20 3, 4, (2 invalid)",
);
job.gives("SELECT ID, TRY_CAST(AMOUNT * 3 AS DECIMAL(2, 0)) FROM Z", "1,30 2,60 3,90 4,");

// Through joins and subqueries, a message still names the record.
job.gives(
  `SELECT S.ID, Z.AMOUNT / Z.K FROM ${CHAIN} ORDER BY 1`,
  byZero(2, "AMOUNT / K"),
  "1,5.0000 2, 3,7.5000 (1 invalid)",
);
job.gives(
  `SELECT S.ID, B.AMOUNT + T.AMOUNT FROM ${CHAIN} ORDER BY 1`,
  BAD_BYTES,
  "1,15 2, 3,37 (1 invalid)",
  "1,15 3,37 (1 invalid)",
);
job.gives(
  "SELECT ID FROM S WHERE AMOUNT IN (SELECT AMOUNT / K FROM Z)",
  byZero(2, "AMOUNT / K"),
  "1 (2 invalid)",
);
job.gives(
  "SELECT ID FROM S WHERE AMOUNT NOT IN (SELECT AMOUNT / K FROM Z)",
  byZero(2, "AMOUNT / K"),
  " (2 invalid)",
);
job.gives(
  "SELECT ID FROM Z WHERE AMOUNT NOT IN (SELECT AMOUNT FROM B)",
  BAD_BYTES,
  " (1 invalid)",
  "2 4 (1 invalid)",
);
job.gives(
  "SELECT ID, (SELECT AMOUNT FROM B WHERE B.ID = S.ID) FROM S",
  BAD_BYTES,
  "1,10 2, 3,30 (1 invalid)",
);
job.gives(
  "SELECT AMOUNT FROM S UNION SELECT AMOUNT FROM B",
  BAD_BYTES,
  "5 6 7 10  30 8 (1 invalid)",
  "5 6 7 10 30 8 (1 invalid)",
);
job.gives(
  "WITH W AS (SELECT ID, AMOUNT FROM B) SELECT X.ID, Y.AMOUNT FROM W X JOIN W Y ON X.ID = Y.ID + 1",
  BAD_BYTES,
  "2,10 3, 4,30 (1 invalid)",
  "2,10 4,30 (1 invalid)",
);

// Guards, with which no mode meets an invalid value.
const GUARDED = [
  ["SELECT CASE WHEN K <> 0 THEN AMOUNT / K ELSE 0 END FROM Z", "5.0000 0.0000 7.5000 0.0000"],
  ["SELECT ID, AMOUNT / NULLIF(K, 0) FROM Z", "1,5.0000 2, 3,7.5000 4,"],
  ["SELECT CASE K WHEN 0 THEN -1 ELSE AMOUNT END FROM B", "10 -1 30 8"],
  [
    "SELECT COALESCE(NULLIF(ID, 3), AMOUNT), COALESCE(K, 1 / 0) > 1 FROM B",
    "1,false 2,false 30,true 4,true",
  ],
  [
    "SELECT K = 0 OR AMOUNT > 9, AMOUNT IS NUMERIC AND AMOUNT > 9 FROM B",
    "true,true true,false true,true false,false",
  ],
  ["SELECT ID FROM Z WHERE K + 0 <> 0 AND AMOUNT / K > 6", "3"],
  ["SELECT ID FROM Z WHERE CAST(K AS VARCHAR) LIKE '%0%' OR AMOUNT / K > 6", "2 3 4"],
  [
    "SELECT SUM(CASE WHEN K > 0 THEN AMOUNT END), MAX(CASE WHEN K > 1 THEN AMOUNT END) FROM B",
    "48,30",
  ],
  ["SELECT K, CASE WHEN K > 0 THEN SUM(AMOUNT) / K END FROM Z GROUP BY K", "2,5.0000 0, 4,7.5000"],
  ["SELECT K FROM Z GROUP BY K HAVING MIN(K) > 0 AND SUM(AMOUNT) / K > 6", "4"],
  ["SELECT K FROM Z GROUP BY K HAVING MIN(K) > 0 AND 8 / K < 3", "4"],
  ["SELECT K FROM Z GROUP BY K HAVING MIN(K) = 0 OR 8 / K < 3", "0 4"],
  ["SELECT ID, CASE WHEN K > 0 THEN AMOUNT END FROM B ORDER BY ID DESC", "4,8 3,30 2, 1,10"],
  ["SELECT ID FROM (SELECT * FROM Z WHERE K <> 0) D WHERE AMOUNT / K > 6", "3"],
  ["SELECT ID, X FROM (SELECT ID, K, AMOUNT / K AS X FROM Z) D WHERE K <> 0", "1,5.0000 3,7.5000"],
  ["SELECT ID FROM (SELECT ID, AMOUNT / K AS X FROM Z) D", "1 2 3 4"],
  ["SELECT Z.ID FROM Z JOIN S ON Z.K <> 0 AND Z.AMOUNT / Z.K = S.AMOUNT", "1"],
  ["SELECT Z.ID FROM Z, S WHERE Z.K <> 0 AND Z.AMOUNT / Z.K = S.AMOUNT", "1"],
  [
    "SELECT Z.ID, S.ID FROM Z LEFT JOIN S ON Z.K <> 0 AND Z.AMOUNT / Z.K = S.AMOUNT",
    "1,1 2, 3, 4,",
  ],
  [
    `SELECT CASE WHEN Z.K > 0 THEN B.AMOUNT / Z.K END AS X FROM ${CHAIN} ORDER BY S.ID`,
    "5.0000  7.5000",
  ],
  [`SELECT S.ID FROM ${CHAIN} WHERE S.AMOUNT + T.AMOUNT <> 12 AND Z.AMOUNT / Z.K > 6`, "3"],
  [`SELECT S.ID FROM ${CHAIN} WHERE T.AMOUNT = 6 OR B.AMOUNT / Z.K > 6 ORDER BY 1`, "2 3"],
  ["SELECT ID FROM Z WHERE ID IN (SELECT K FROM S) AND AMOUNT / K > 6", "3"],
  ["SELECT ID FROM B WHERE ID NOT IN (SELECT K FROM S) OR AMOUNT > 20", "2 3 4"],
  ["SELECT B.ID, Z.ID FROM B LEFT JOIN Z ON B.K > 0 AND B.AMOUNT > Z.AMOUNT", "1, 2, 3,1 3,2 4,"],
  [
    "SELECT B.ID, Z.ID FROM Z RIGHT JOIN B ON B.K > 0 AND B.AMOUNT > Z.AMOUNT ORDER BY 1, 2",
    "1, 2, 3,1 3,2 4,",
  ],
  [
    "SELECT B.ID, Z.ID FROM Z RIGHT JOIN B ON B.K > 0 AND B.AMOUNT = Z.AMOUNT ORDER BY 1",
    "1,1 2, 3,3 4,",
  ],
  [
    "SELECT ID FROM B WHERE NOT EXISTS (SELECT * FROM Z WHERE B.K > 0 AND Z.AMOUNT = B.AMOUNT)",
    "2 4",
  ],
  ["SELECT ID FROM B WHERE K = 0 OR AMOUNT NOT IN (SELECT AMOUNT FROM Z)", "2 4"],
  ["SELECT CASE WHEN K > 0 THEN AMOUNT + (SELECT MAX(ID) FROM S) END FROM B", "13  33 11"],
  [
    "SELECT CASE WHEN K > 0 THEN (SELECT COUNT(*) FROM S WHERE S.AMOUNT < Z.AMOUNT / Z.K) END FROM Z",
    "0  3 ",
  ],
  [
    "SELECT B.ID, X FROM B JOIN (SELECT ID, AMOUNT / K AS X FROM Z) D ON B.ID = D.ID WHERE B.K IN (1, 2)",
    "1,5.0000 3,7.5000",
  ],
  [
    "SELECT X FROM (SELECT K, AMOUNT / K AS X FROM Z UNION ALL SELECT K, AMOUNT FROM B) D WHERE K > 2",
    "7.5000 8.0000",
  ],
  ["SELECT CASE WHEN K > 0 THEN X END FROM (SELECT K, AMOUNT + 1 AS X FROM B) D", "11  31 9"],
  [
    "WITH W AS (SELECT * FROM B WHERE ID > 0) SELECT X.AMOUNT FROM W X, W Y WHERE X.ID = Y.K AND X.K > 0",
    "10 30",
  ],
  ["SELECT ID FROM Z WHERE K <> 0 AND AMOUNT / K IN (SELECT AMOUNT FROM S)", "1"],
  ["SELECT ID FROM Z WHERE K = 0 OR AMOUNT / K IN (SELECT AMOUNT FROM S)", "1 2 4"],
  ["SELECT ID FROM B WHERE K = 0 OR EXISTS (SELECT * FROM Z WHERE Z.AMOUNT = B.AMOUNT)", "1 2 3"],
  [
    "SELECT CASE WHEN K > 0 THEN (SELECT COUNT(*) FROM Z WHERE Z.AMOUNT < B.AMOUNT) ELSE 9 END FROM B",
    "0 9 2 0",
  ],
  [
    "SELECT ID FROM S WHERE EXISTS (SELECT * FROM B WHERE B.K > 0 AND B.AMOUNT = S.AMOUNT + 1)",
    "3",
  ],
  ["SELECT (SELECT AMOUNT / K FROM Z WHERE Z.ID = S.K) FROM S", "5.0000 5.0000 7.5000"],
  ["SELECT ID FROM S WHERE EXISTS (SELECT AMOUNT / K FROM B)", "1 2 3"],
];
for (const [query, rows] of GUARDED) job.gives(query, rows);

// Past one join of two sources, `skip` checks a record before it is known to have a match.
for (const [query, rows] of [
  [`SELECT S.ID FROM ${CHAIN} WHERE T.AMOUNT <> 6 AND B.AMOUNT > 20`, "3"],
  ["SELECT ID FROM B WHERE EXISTS (SELECT * FROM S WHERE S.K = B.ID) AND AMOUNT > 20", "3"],
  ["SELECT ID FROM B WHERE ID IN (SELECT K FROM S) AND AMOUNT = ID * 10", "1 3"],
  ["SELECT AMOUNT FROM B WHERE ID IN (SELECT K FROM S)", "10 30"],
])
  job.gives(query, rows, rows, `${rows} (1 invalid)`);

// A join's keys are computed before it is known which rows match.
job.gives(
  "SELECT Z.ID FROM Z, S WHERE Z.ID = S.K AND Z.AMOUNT / Z.K = S.AMOUNT",
  byZero(2, "AMOUNT / K"),
  "1 (2 invalid)",
);

// A subquery runs once, on all its records, whichever of them the query around it needs.
job.gives(
  "SELECT ID FROM S WHERE EXISTS (SELECT * FROM B WHERE B.ID = S.K AND B.AMOUNT > 20)",
  BAD_BYTES,
  "3 (1 invalid)",
);
job.gives(
  "SELECT CASE WHEN ID > 9 THEN (SELECT MAX(8 / K) FROM Z) ELSE 0 END = 0 FROM S",
  byZero(2, "8 / K"),
  "true true true (2 invalid)",
);

// A subquery of several rows stops the job in every mode, but only if a row needs its value.
job.gives("SELECT (SELECT ID FROM S) FROM Z", several("SELECT ID FROM S"));
job.gives(
  "SELECT (SELECT ID FROM S WHERE S.K = Z.ID) FROM Z",
  several("SELECT ID FROM S WHERE S.K = Z.ID"),
);
job.gives("SELECT ID, (SELECT ID FROM S WHERE S.K = Z.ID) FROM Z WHERE ID > 1", "2, 3,3 4,");
job.gives("SELECT ID FROM Z WHERE ID > 1 AND (SELECT ID FROM S WHERE S.K = Z.ID) = 3", "3");
job.gives(
  "SELECT ID, CASE WHEN ID > 1 THEN (SELECT ID FROM S WHERE S.K = Z.ID) END FROM Z",
  "1, 2, 3,3 4,",
);
job.gives("SELECT COALESCE(ID, (SELECT ID FROM S)) FROM Z", "1 2 3 4");

test.run();
