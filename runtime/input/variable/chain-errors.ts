// Messages for broken chains of records.

import { HEADER, RECORD_LIMIT, type ChainErrors } from "./record-chain.ts";

export const CHAIN_ERRORS: ChainErrors = {
  partialRecord: (bytes) => `the file ends ${bytes} bytes into the record or its spanned segments`,
  partialBlock: (bytes) => `the file ends ${bytes} bytes before its last block does`,
  badBdw: (word) => `${hexOf(word)} is not a valid BDW`,
  badRdw(word) {
    const why =
      word >>> 16 < HEADER ? "its length is less than 4" : "its reserved bits are not zero";
    return `${hexOf(word)} is not a valid RDW: ${why}`;
  },
  outOfOrder: (segments) => `a spanned record lacks its ${segments ? "last" : "first"} segment`,
  outOfBlock: (word, bytes) => `the RDW ${hexOf(word)} runs ${bytes} bytes past its block's end`,
  tooLong(length) {
    const claim =
      length > RECORD_LIMIT ? `it claims ${length} bytes, which is` : "its segments are";
    return `${claim} past the limit of 16 MiB for a record`;
  },
};

function hexOf(word: number): string {
  return `X'${(word >>> 0).toString(16).toUpperCase().padStart(8, "0")}'`;
}
