// A file of orders as a tree, and what `--nested` should make of it.

import { ebcdic, join, packed, withRdw, zoned } from "../support/index.js";

const LAYOUTS = {
  "orders.cpy": `
       01 REC.
          05 KIND PIC X.
          05 SEQ PIC S9(7) COMP-3.
          05 BODY PIC X.
          05 HEAD REDEFINES BODY.
             10 WHO.
                15 CUSTOMER PIC X(12).
          05 ITEM REDEFINES BODY.
             10 LOTS PIC 9.
             10 LOT OCCURS 0 TO 3 DEPENDING ON LOTS.
                15 SIZES PIC 9.
                15 QTY PIC 9 OCCURS 0 TO 4 DEPENDING ON SIZES.
          05 REMARK REDEFINES BODY.
             10 WORDS PIC X(9).
          05 PAYMENT REDEFINES BODY.
             10 AMOUNT PIC S9(3) COMP-3.
          05 NOISE REDEFINES BODY.
             10 STUFF PIC X.`,
  "T.map": `RECORD RECFM=VB CODEPAGE=cp037
INCLUDE 'orders.cpy'
TYPE HEAD WHEN KIND = 'H'
TYPE ITEM WHEN KIND = 'I' PARENT HEAD
TYPE REMARK WHEN KIND = 'R' PARENT ITEM
TYPE PAYMENT WHEN KIND = 'P' PARENT HEAD
TYPE NOISE WHEN KIND = 'N'`,
};

const BODIES = {
  // Text has no padding, so these records are short.
  H: ({ WHO }) => ebcdic(WHO.CUSTOMER),
  I: ({ LOTS, LOT }) => [
    zoned(LOTS, 1),
    LOT.map(({ SIZES, QTY }) => [SIZES, ...QTY].map((digit) => zoned(digit, 1))),
  ],
  R: ({ WORDS }) => ebcdic(WORDS),
  P: ({ AMOUNT }) => (AMOUNT === null ? ebcdic("??") : packed(AMOUNT, 2)),
};

/** Records of the kinds that the letters give, numbered by SEQ. `!` is an invalid payment. */
export function recordsOf(kinds) {
  return [...kinds].map((kind, index) => {
    const SEQ = index + 1;
    const own = {
      H: () => ({ WHO: { CUSTOMER: `C${SEQ % 97}` } }),
      I: () => ({ LOTS: SEQ % 4, LOT: Array.from({ length: SEQ % 4 }, (_, n) => lotOf(SEQ + n)) }),
      R: () => ({ WORDS: `w${SEQ}` }),
      P: () => ({ AMOUNT: (SEQ % 1000) - 500 }),
      "!": () => ({ AMOUNT: null }),
    }[kind]?.();
    return { KIND: kind === "!" ? "P" : kind, SEQ, ...own };
  });
}

function lotOf(seed) {
  return { SIZES: seed % 5, QTY: Array.from({ length: seed % 5 }, (_, n) => (seed + n) % 10) };
}

/** The letters of `count` records, the same each time. `X` is of no type. */
export function mixedKinds(count) {
  let state = 7;
  const next = () => (state = (state * 48271) % 0x7fffffff);
  return Array.from({ length: count }, () => "HHIIIRRRPNX"[next() % 11]).join("");
}

export function bytesOf(records) {
  const bytesOfOne = (one) => [ebcdic(one.KIND), packed(one.SEQ, 4), BODIES[one.KIND]?.(one) ?? []];
  return join(records.map((one) => withRdw(bytesOfOne(one))));
}

export function orderFiles(records) {
  return { ...LAYOUTS, T: bytesOf(records) };
}

/** The rows of `TYPE HEAD`, and those of `TYPE ITEM`. */
export function treesOf(records) {
  const [heads, items] = [[], []];
  let head, item;
  for (const record of records) {
    if (record.KIND === "H") {
      heads.push((head = { ...record, ITEM: [], PAYMENT: [] }));
      item = undefined;
    } else if (record.KIND === "I") {
      items.push((item = { ...record, REMARK: [] }));
      head?.ITEM.push(item);
    } else if (record.KIND === "R") item?.REMARK.push(record);
    else if (record.KIND === "P") head?.PAYMENT.push(record);
  }
  return { heads, items };
}

export function linesOf(rows) {
  return rows.map((row) => `${JSON.stringify(row)}\n`).join("");
}
