// Computed columns and subqueries in each form of output.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range, table } from "../engine/support.js";
import { binary, ebcdic, join, withRdw } from "../support/index.js";
import { SharedJob } from "./support.js";

/** Each record has an ID, and then bytes that its layout does not describe. */
const fixed = (id) => join(binary(id, 4), ebcdic(`#${id}`, 8));
const variable = (id) => withRdw(binary(id, 4), ebcdic("x".repeat(id % 23)));
const IDS = range(600);

const job = new SharedJob({
  ...table("T", [
    [1, 10],
    [1, 25],
    [0, 5],
  ]),
  ...table(
    "THIRDS",
    range(200).map((n) => [3 * n]),
  ),
  "F.map": "RECORD RECFM=FB LRECL=12 CODEPAGE=cp037\nN 0 4 BINARY",
  F: join(IDS.map(fixed)),
  "V.map": "RECORD RECFM=V CODEPAGE=cp037\nN 0 4 BINARY",
  V: join(IDS.map(variable)),
});

function writes(name, script, file, lines) {
  job.test(name, script, async (run) => {
    await run();
    const written = job.workspace.read(file).trimEnd().split("\n");
    assert.equal(
      written.map((line) => line.trim().replace(/([ -])\1+/g, "$1")),
      lines,
    );
  });
}

writes(
  "a computed column is headed by its text",
  "SELECT amount*2, 'a' || id, k as Key, -k, sum(k) / 2 FROM T LIMIT 0",
  "out.csv",
  ["AMOUNT*2,'a' || ID,KEY,'-K,SUM(K) / 2"],
);

writes(
  "TOTALS adds up computed numbers",
  "SELECT 'n' || ID AS NAME, AMOUNT / 4 AS PART, AMOUNT / NULLIF(K, 0) AS EACH, K > 0 AS OK FROM T CREATE 'out.txt' FORMAT OPTIONS TOTALS",
  "out.txt",
  [
    "NAME PART EACH OK",
    "- - - -",
    "n1 2.5000 10.0000 true",
    "n2 6.2500 25.0000 true",
    "n3 1.2500 false",
    "- - - -",
    "10.0000 35.0000",
  ],
);

writes(
  "a template shows, breaks on and aggregates computed columns",
  `SELECT K > 0 AS OK, AMOUNT * 1.5 AS X, 'Ж' || ID AS NAME, TO_TIME(AMOUNT, 'SECONDS') AS AT FROM T
  CREATE 'out.txt' FORMAT OPTIONS COMPRESS FORMAT FOLLOWS
<DETAIL>
{NAME} {X} {AT}
<BREAK OK>
{OK}: {SUM(X)} {MAX(NAME)}
<FOOTER>
{AVG(X)} {MIN(AT)}
<END>
`,
  "out.txt",
  [
    "Ж1 15.0 00:00:10",
    "Ж2 37.5 00:00:25",
    "true: 52.5 Ж2",
    "Ж3 7.5 00:00:05",
    "false: 7.5 Ж3",
    "20.00000 00:00:05",
  ],
);

const COMPUTED = `SELECT AMOUNT / NULLIF(K, 0) AS Q, K > 0 AS OK, CASE WHEN K > 0 THEN 'n' || ID END AS NAME, 'Ж' || ID AS WIDE,
  * + ID AS D, TO_TIME(AMOUNT, 'HUNDREDTHS') AS AT, TO_TIMESTAMP(*, TIME '08:00:00') AS STAMP,
  CAST(AMOUNT AS DOUBLE) / 100 AS F, NULLIF(K, 0) = 1 AS MAYBE FROM T`;
job.gives(
  [`${COMPUTED} CREATE KEPT`, "SELECT *, NAME IS NULL, Q + 1 FROM KEPT"],
  [
    "10.0000,true,n1,Ж1,2024-03-02,00:00:00.10,2024-03-01 08:00:00,0.1,true,false,11.0000",
    "25.0000,true,n2,Ж2,2024-03-03,00:00:00.25,2024-03-01 08:00:00,0.25,true,false,26.0000",
    ",false,,Ж3,2024-03-04,00:00:00.05,2024-03-01 08:00:00,0.05,,true,",
  ].join(" "),
);
job.gives(
  [
    "SELECT T.ID, X.AMOUNT AS A, X.S FROM T LEFT JOIN (SELECT K, AMOUNT, 'k' || K AS S FROM T) X ON T.ID = X.K CREATE PAIRS",
    "SELECT * FROM PAIRS UNION SELECT ID, AMOUNT, 'z' FROM T WHERE K = 0 CREATE MORE",
    "SELECT * FROM MORE",
  ],
  "1,10,k1 1,25,k1 2,, 3,, 3,5,z",
);

const HAS_THIRD = "EXISTS (SELECT * FROM THIRDS WHERE K = N)";
const COPIES = [
  [`WHERE ${HAS_THIRD}`, IDS.filter((id) => id % 3 === 0)],
  [`WHERE NOT ${HAS_THIRD} ORDER BY -N`, IDS.filter((id) => id % 3 > 0).reverse()],
  [
    `WHERE N < 3 OR ${HAS_THIRD} LIMIT 150 OFFSET 1`,
    IDS.filter((id) => id < 3 || id % 3 === 0).slice(1, 151),
  ],
  [
    "WHERE N IN (SELECT K FROM THIRDS) AND N > (SELECT MAX(ID) FROM THIRDS)",
    IDS.filter((id) => id % 3 === 0 && id > 200),
  ],
];

for (const [source, record, header] of [
  ["F", fixed, 0],
  ["V", variable, 4],
]) {
  for (const [clauses, ids] of COPIES) {
    job.test(
      `${source} is copied whole ${clauses}`,
      `SELECT * FROM ${source} ${clauses} CREATE COPY`,
      async (run) => {
        for (const memory of ["64M", "2K"]) {
          const { stats } = await run({ memory });
          assert.is(stats.bytesSpilled > 0, memory === "2K");
          assert.ok(job.workspace.bytes("COPY").equals(join(ids.map(record))), memory);
        }
      },
    );
  }

  const [clauses, ids] = COPIES[1];
  job.test(
    `${source} is dumped whole`,
    `SELECT *DUMP FROM ${source} ${clauses} CREATE 'dump.txt'`,
    async (run) => {
      const hexOf = (id) => record(id).subarray(header).toString("hex").toUpperCase();
      const expected = ids.map((id) => `Record${id},length${hexOf(id).length / 2}${hexOf(id)}`);
      for (const memory of ["64M", "2K"]) {
        await run({ memory });
        const dump = job.workspace.read("dump.txt").replace(/^\w{6} {2}|\|.*$/gm, "");
        assert.ok(dump.replace(/\s/g, "") === expected.join(""), memory);
      }
    },
  );
}

test.run();
