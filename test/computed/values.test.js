// Text in several code pages, stored bytes, clocks and patterns of dates.
import { test } from "uvu";
import { binary, ebcdic, hex, join, packed } from "../support/index.js";
import { SharedJob } from "./support.js";

const map = (codepage, fields = "NAME 0 6 CHAR") =>
  `RECORD RECFM=FB CODEPAGE=${codepage}\n${fields}`;
const names = (codepage, ...texts) => join(texts.map((text) => ebcdic(text, 6, codepage)));

const job = new SharedJob({
  "E.map": map("cp037"),
  E: names("cp037", "a[1]", "A9", "9", "Größe"),
  // Brackets and umlauts have other bytes here, and only this page has the euro sign.
  "G.map": map("cp1141"),
  G: names("cp1141", "Größe", "5€", "a[1]"),
  "A.map": "RECORD RECFM=TEXT CODEPAGE=latin1\nNAME 0 6 CHAR",
  A: Buffer.from("a[1]\nA9\n9\nGröße\n", "latin1"),
  "H.map": map(
    "cp037",
    `DSN 0 10 CHAR\nCOST * 2 PACKED\nCLOCK * 8 HEX\nTICKS * 4 BINARY
SMF * 4 PACKED\nDSCB * 3 HEX\nTYPED * 10 CHAR\nMADE * 4 PACKED DATE=YYYYDDD`,
  ),
  H: join(
    [ebcdic("SYS1.A.B"), hex("0000"), packed(-12, 2), hex("C6DB4E956693FE01"), binary(6489354, 4)],
    [packed(124060, 4), hex("7C003C"), ebcdic("02/29/2024"), packed(2024031, 4)],
    [ebcdic("X", 10), hex("1AFF"), hex("7D91048BCA000000"), binary(0, 4)],
    [packed(99365, 4), hex("63016D"), ebcdic("12/31/1999"), packed(0, 4)],
  ),
});

// Computed text sorts in its own page, and by code point once it is Unicode.
job.gives("SELECT NAME || 'x' FROM E ORDER BY 1", "a[1]x A9x Größex 9x");
job.gives("SELECT NAME || 'x' FROM A ORDER BY 1", "9x A9x Größex a[1]x");
job.gives("SELECT NAME || '€' FROM E ORDER BY 1", "9€ A9€ Größe€ a[1]€");
job.gives("SELECT NAME || '€' FROM G ORDER BY 1", "a[1]€ Größe€ 5€€");
job.gives("SELECT MIN(LOWER(NAME)), MAX(NAME || ''), MAX(NAME || 'Ж') FROM E", "a[1],9,a[1]Ж");
job.gives(
  "SELECT NAME FROM E UNION SELECT NAME FROM G UNION SELECT NAME FROM A ORDER BY 1",
  "5€ 9 A9 Größe a[1]",
);
job.gives("SELECT NAME FROM G EXCEPT SELECT NAME FROM A", "5€");
job.gives("SELECT NAME FROM G WHERE NAME NOT IN (SELECT NAME FROM E)", "5€");
job.gives(
  "SELECT NAME, NAME IN (SELECT NAME FROM G) FROM A",
  "a[1],true A9,false 9,false Größe,true",
);
job.gives("SELECT NAME FROM E WHERE NAME NOT IN (SELECT NAME FROM G)", "A9 9");
job.gives(
  "SELECT G.NAME, E.NAME FROM G LEFT JOIN E ON UPPER(G.NAME) = UPPER(E.NAME)",
  "Größe,Größe 5€, a[1],a[1]",
);
job.gives(
  "SELECT COALESCE(E.NAME, G.NAME) AS N FROM E FULL JOIN G ON NAME = NAME ORDER BY N",
  "5€ 9 A9 Größe a[1]",
);
job.gives(
  `SELECT E.NAME || G.NAME AS S, LENGTH(E.NAME || G.NAME), SUBSTR(E.NAME || G.NAME, 4, 4),
  POSITION('€' IN E.NAME || G.NAME), LPAD(G.NAME, 4, 'Ж'), REPLACE(E.NAME, 'ö', '😀'), UPPER(E.NAME || G.NAME),
  E.NAME || G.NAME LIKE 'Grö%e5€' FROM E, G WHERE E.NAME LIKE 'G%' AND G.NAME LIKE '5%'`,
  "Größe5€,7,ße5€,7,ЖЖ5€,Gr😀ße,GRÖßE5€,true",
);

// Text that has no field in it can be a key too.
const SIZE = "CASE WHEN LENGTH(NAME) > 2 THEN 'long' ELSE '2' END";
job.gives(`SELECT ${SIZE} AS S, COUNT(*) FROM E ORDER BY S`, "long,2 2,2");
job.gives(
  `SELECT ${SIZE}, ${SIZE} || COUNT(*), LENGTH(${SIZE}) + COUNT(*) FROM E
  HAVING ${SIZE} IS NULL OR ${SIZE} IN ('long', 'x') AND COUNT(*) > 1`,
  "long,long2,6",
);

// A source's name wins over the same qualifier inside a derived table.
const NINE = "(SELECT E.NAME FROM E WHERE NAME = '9') D";
job.gives(`SELECT E.NAME FROM E LEFT JOIN ${NINE} ON E.NAME = D.NAME`, "a[1] A9 9 Größe");
job.gives(
  `SELECT NAME FROM G E WHERE NOT EXISTS (SELECT * FROM ${NINE} WHERE D.NAME = E.NAME)`,
  "Größe 5€ a[1]",
);
job.gives(`SELECT COUNT(*) FROM ${NINE} JOIN E ON E.NAME = E.NAME`, "4");
job.gives(`SELECT E.NAME, NAME FROM ${NINE}`, "9,9");

// Stored bytes.
job.gives(
  "SELECT HEX(COST), HEX(DSN), HEX(MADE), LENGTH(DSN) FROM H",
  "012D,E2E8E2F14BC14BC20000,2024031C,8 1AFF,E7404040404040404040,0000000C,1",
);
job.gives(
  "SELECT HEX(H.COST), HEX(A.NAME) FROM H, A, E WHERE A.NAME = E.NAME AND E.NAME = '9' ORDER BY 1",
  "012D,392020202020 1AFF,392020202020",
);
job.gives("SELECT HEX(COST), COUNT(*) FROM H WHERE HEX(COST) LIKE '%FF'", "1AFF,1");
job.gives(
  "SELECT QUALIFIER(DSN, 1), QUALIFIER(DSN, -1) || '!', QUALIFIER(DSN, 2) FROM H",
  "SYS1,B!,A X,X!,",
);

// Clocks and dates.
job.gives(
  "SELECT TO_TIMESTAMP(CLOCK), TO_DATE(CLOCK, 'TOD'), EXTRACT(HOUR FROM TO_TIMESTAMP(CLOCK)) FROM H",
  "2010-11-09 20:31:36.823103,2010-11-09,20 1970-01-01 00:00:00.000000,1970-01-01,0",
);
job.gives("SELECT MAX(TO_TIMESTAMP(CLOCK)) - MIN(TO_TIMESTAMP(CLOCK)) FROM H", "1289334696.823103");
job.gives(
  "SELECT TO_TIMESTAMP(TO_DATE(SMF, 'CYYDDD'), TO_TIME(TICKS, 'HUNDREDTHS')) FROM H",
  "2024-02-29 18:01:33.54 1999-12-31 00:00:00.00",
);
job.gives(
  `SELECT TO_DATE(DSCB, 'DSCB'), TO_DATE(TYPED, 'MM/DD/YYYY'), TO_DATE(MOD(SMF, 100000), 'YYDDD', 1950),
  TO_DATE(RIGHT(TYPED, 2) || '0301', 'YYMMDD', 2000) FROM H`,
  "2024-02-29,2024-02-29,2024-02-29,2024-03-01 1999-12-31,1999-12-31,1999-12-31,2099-03-01",
);
job.gives(
  "SELECT MADE + INTERVAL 1 MONTH, * - MADE, TO_CHAR(MADE, 'DD.MM.YYYY') FROM H",
  "2024-02-29,30,31.01.2024 ,,",
);
job.gives(
  "SELECT TO_DATE(TYPED, 'DD/MM/YYYY') FROM H",
  "error: H, record 1: TO_DATE(TYPED, 'DD/MM/YYYY') meets '02/29/2024', which is no DD/MM/YYYY date",
  "  (2 invalid)",
);

test.run();
