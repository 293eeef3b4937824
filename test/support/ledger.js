import { binary, ebcdic, join, packed } from "./bytes.js";

/** A small fixed-record data set for tests that need any data at all. */
const LEDGER_MAP = `RECORD RECFM=FB CODEPAGE=cp037
ID      0  4  BINARY
NAME    *  8  CHAR
AMOUNT  *  4  PACKED(2)
`;

export const RECORD_LENGTH = 16;
export const NAMES = ["ALPHA", "BRAVO", "CHARLIE"];

/** Record N, from 1, has the ID N, the next of the names, and the amount 1.25 times N mod 1000. */
export function ledgerRecords(count) {
  const tails = Array.from({ length: Math.min(count, 3000) }, (_, i) =>
    join(binary(0, 4), ebcdic(NAMES[i % 3], 8), packed(125 * ((i + 1) % 1000), 4)),
  );
  const records = Buffer.alloc(count * RECORD_LENGTH, tails.length > 0 ? join(tails) : 0);
  for (let i = 0; i < count; i++) records.writeUInt32BE(i + 1, i * RECORD_LENGTH);
  return records;
}

/** The files of a workspace in which `FROM LEDGER` works. */
export function ledgerFiles(count = 3) {
  return { LEDGER: ledgerRecords(count), "LEDGER.map": LEDGER_MAP };
}
