import { cobol } from "../layouts/support.js";
import { ebcdic, hex, join, packed, withRdw } from "../support/index.js";

const head = (id, name, limit = packed(1, 2)) => [ebcdic(`H${id}`), ebcdic(name, 4), limit];
const item = (id, part, price) => [ebcdic(`I${id}`), ebcdic(part, 2), price, hex("4040")];
const note = (id, words) => [ebcdic(`N${id}`), ebcdic(words, 6)];

export const BAD = hex("FFFF");

/** Orders of three levels, in O. In X, the second head and the last item have bad bytes. */
export const ORDERS = {
  "order.cpy": cobol(
    "01 ORDER-REC.",
    "05 KIND PIC X.",
    "05 SEQ PIC 9.",
    "05 BODY PIC X(6).",
    "05 HEAD REDEFINES BODY.",
    "10 NAME PIC X(4).",
    "10 AMOUNT PIC S9(3) COMP-3.",
    "05 ITEM REDEFINES BODY.",
    "10 PART PIC X(2).",
    "88 SPARE VALUE 'P2'.",
    "10 AMOUNT PIC S9(3) COMP-3.",
    "05 NOTE REDEFINES BODY.",
    "10 WORDS PIC X(6).",
  ),
  "O.map": `RECORD RECFM=FB CODEPAGE=cp037
INCLUDE 'order.cpy'
TYPE HEAD WHEN KIND = 'H'
TYPE ITEM WHEN KIND = 'I' PARENT HEAD
TYPE NOTE WHEN KIND = 'N' PARENT ITEM
LABEL = KIND || SEQ
ONE = COALESCE(SEQ, 1)`,
  O: join(
    head(1, "ACME", packed(50, 2)),
    item(2, "P1", packed(7, 2)),
    note(3, "RUSH"),
    item(4, "P2", packed(8, 2)),
    head(5, "BOLT", packed(60, 2)),
    note(6, "LOST"),
    item(7, "P3", packed(9, 2)),
    ebcdic("?8", 8),
  ),
  "X.map": "INCLUDE 'O.map'",
  X: join(
    head(1, "ACME"),
    item(2, "P1", packed(7, 2)),
    head(3, "BOLT", BAD),
    item(4, "P2", packed(8, 2)),
    item(5, "P3", BAD),
  ),
  "P.map": "RECORD RECFM=FB CODEPAGE=cp037\nCODE 0 2 CHAR\nWORD * 3 CHAR",
  P: ebcdic("P1nutP2pin"),
};

const line = (part, ...sizes) => [ebcdic(part + sizes.length), sizes];
const invoice = (id, ...lines) => withRdw(ebcdic(id + lines.length), lines, ebcdic("z"));
const [ONE, TWO, THREE] = [1, 2, 3].map((size) => packed(size, 2));

/** Tables of varying length within one another, in T. In Y, B's last size has bad bytes. */
export const INVOICES = {
  "T.cpy": cobol(
    "01 R.",
    "05 ID PIC X.",
    "05 N PIC 9.",
    "05 LINE OCCURS 0 TO 3 DEPENDING ON N.",
    "10 PART PIC X(2).",
    "10 M PIC 9.",
    "10 SIZE PIC S9(3) COMP-3 OCCURS 0 TO 2 DEPENDING ON M.",
    "05 Z PIC X.",
  ),
  T: join(
    invoice("A", line("P1", ONE, TWO), line("P2"), line("P3", THREE)),
    invoice("B"),
    invoice("C", line("P2", TWO)),
  ),
  Y: join(
    invoice("A", line("P1", ONE)),
    invoice("B", line("P1", TWO), line("P3", BAD)),
    invoice("C", line("P2", THREE)),
  ),
  "mqfl.json": JSON.stringify({
    datasets: {
      T: { recfm: "VB", codepage: "cp037" },
      Y: { recfm: "VB", codepage: "cp037", layout: "T.cpy" },
    },
  }),
};
