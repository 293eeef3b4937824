// Record types and ancestors, in whole jobs.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedJob } from "../computed/support.js";
import { cobol } from "../layouts/support.js";
import { ebcdic, hex, join, packed } from "../support/index.js";
import { ORDERS } from "./support.js";

const FIXED = "RECORD RECFM=FB CODEPAGE=cp037";
const job = new SharedJob({
  ...ORDERS,
  "two.cpy": cobol(
    "01 A.",
    "05 CODE PIC S9 COMP-3.",
    "05 V PIC X.",
    "05 W REDEFINES V.",
    "10 DIGIT PIC 9.",
    "01 B.",
    "05 CODE PIC X.",
    "05 V PIC X.",
  ),
  "D.map": `${FIXED}
INCLUDE 'two.cpy'
TYPE W WHEN A.CODE = 2
TYPE A WHEN CODE = 1
TYPE B WHEN CODE = 'B'`,
  D: join(hex("1C"), ebcdic("aBb"), hex("2C"), ebcdic("7")),
  "row.cpy": cobol(
    "01 R.",
    "10 NAME.",
    "49 NAME-LEN PIC S9(4) COMP.",
    "49 NAME-TEXT PIC X(3).",
    "10 PAY PIC S9(3) COMP-3.",
    "10 FLAG PIC X.",
  ),
  "U.map": `${FIXED}
INCLUDE 'row.cpy'
NAME NULL WHEN FLAG = '?'
PAY NULL WHEN NAME IS NULL
PAY NULL WHEN PAY = 999`,
  U: join(
    [hex("0002"), ebcdic("ABx"), packed(5, 2), ebcdic(" ")],
    [hex("7777"), ebcdic("xxx"), hex("FFFF"), ebcdic("?")],
    [hex("0000"), ebcdic("xxx"), packed(999, 2), ebcdic(" ")],
    [hex("0004"), ebcdic("xxx"), packed(6, 2), ebcdic(" ")],
  ),
});
const gives = (query, rows) => job.givesOnce(query, query, rows);

// A name is the type's own first, and then the nearest ancestor's.
gives("SELECT AMOUNT, HEAD.AMOUNT FROM O TYPE ITEM", "7,50 8,50 9,60");
gives("SELECT AMOUNT, NAME FROM O TYPE NOTE", "7,ACME ,BOLT");
gives("SELECT WORDS, ITEM.SEQ FROM O TYPE ITEM", ",2 ,4 ,7");
gives("SELECT HEAD.*, SEQ OF HEAD FROM O TYPE NOTE", "ACME,50,1 BOLT,60,5");
gives("SELECT L.HEAD.LABEL, LABEL FROM O L TYPE ITEM WHERE SPARE", "H1,I4");
gives("SELECT SEQ FROM O TYPE NOTE WHERE NOT SPARE", "3");
gives("SELECT RECORD_NUMBER(ITEM), RECORD_NUMBER(HEAD) FROM O TYPE NOTE", "2,1 ,5");
gives("SELECT SEQ FROM O TYPE ITEM FROMKEY PART = 'P2' TOKEY PART = 'P2'", "4");
gives("SELECT * FROM O WHERE SEQ > 6", "I,7,,,P3,9, ?,8,,,,,");

// A condition names its own group's field first, and bad bytes in it are only not true.
gives("SELECT * FROM D", "1,a,,, ,,,B,b 2,7,7,,");
gives("SELECT *, V FROM D TYPE W", "2,7,7");

// A computed field of a record that an outer join lacks is NULL.
gives("SELECT WORD, ONE FROM P LEFT JOIN O TYPE ITEM ON CODE = PART AND SEQ > 2", "nut, pin,4");
gives(
  "SELECT H.NAME, SUM(I.AMOUNT) FROM O H TYPE HEAD JOIN O I TYPE ITEM ON H.SEQ = I.HEAD.SEQ GROUP BY 1",
  "ACME,15 BOLT,9",
);

const badHead = "error: X, record 3: AMOUNT at offset 6 is X'FFFF', which is no packed decimal";
job.gives(
  "SELECT PART, HEAD.AMOUNT FROM X TYPE ITEM",
  badHead,
  "P1,1 P2, P3, (2 invalid)",
  "P1,1 (2 invalid)",
);
job.gives("SELECT NAME, PART FROM X TYPE ITEM", "ACME,P1 BOLT,P2 BOLT,P3");
// After a join, an error still names the ancestor, and a record without a match has none.
job.gives(
  "SELECT WORD, HEAD.AMOUNT FROM X TYPE ITEM JOIN P ON PART = CODE",
  badHead,
  "nut,1 pin, (1 invalid)",
  "nut,1 (2 invalid)",
);
job.gives("SELECT WORD, ITEM.AMOUNT FROM P JOIN X ON PART = CODE", "nut,7 pin,8");
job.gives(
  "SELECT ITEM.AMOUNT FROM P A, P B, X WHERE A.CODE = B.CODE AND A.WORD = 'nut' AND PART = 'P3'",
  "error: X, record 5: AMOUNT at offset 4 is X'FFFF', which is no packed decimal",
  " (1 invalid)",
  " (1 invalid)",
);

job.gives(
  "SELECT NAME, LENGTH(NAME-TEXT), PAY FROM U",
  "error: U, record 4: NAME-LEN at offset 0 is X'0004', which is no VARCHAR length from 0 to 3",
  "AB,2,5 ,, ,0, ,, (1 invalid)",
  "AB,2,5 ,, ,0, (1 invalid)",
);

job.test(
  "a copy of one type has its records",
  "SELECT * FROM O TYPE HEAD CREATE H",
  async (run) => {
    await run();
    const heads = [0, 4].map((record) => ORDERS.O.subarray(8 * record, 8 * record + 8));
    assert.equal(job.workspace.bytes("H"), join(heads));
  },
);

test.run();
