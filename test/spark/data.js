import { gzipSync } from "node:zlib";
import { binary, ebcdic, hex, join, packed, withRdw } from "../support/index.js";

const FIELDS = `ID      0  4  BINARY
NAME    * 12  CHAR
SHOP    *  3  PACKED
AMOUNT  *  5  PACKED(2)
`;

export const RECORD_LENGTH = 24;
export const AMOUNT_OFFSET = 19;

function sale(id) {
  const shop = id % 97 === 0 ? hex("404040") : packed((id * 31) % 60, 3);
  const name = ebcdic(`ITEM.${(id * 7919) % 1201}`, 12);
  return join(binary(id, 4), name, shop, packed(((id * 104_729) % 20_001) - 5000, 5));
}

/** Every third record is cut into three segments. */
function spanned(record, index) {
  if (index % 3 > 0) return withRdw(record);
  return ["0100", "0300", "0200"].map((segment, part) =>
    join(binary(12, 2), hex(segment), record.subarray(8 * part, 8 * part + 8)),
  );
}

const SALES = Array.from({ length: 4500 }, (_, index) => sale(index + 1));
const SHOPS = Array.from({ length: 70 }, (_, index) =>
  join(packed(10 + (index % 65), 3), ebcdic(`TOWN ${index % 9}`, 9)),
);

const MARGINS = "HEADER-BYTES=3 SKIP=1 SKIP-LAST=5 TRAILER-BYTES=2";
const withMargins = (records) => join(ebcdic("HDR"), records, ebcdic("ZZ"));

/** Makes a few of a layout's records the parents of the others, and gives each a table. */
const treeOf = (layout) => `INCLUDE '${layout}'
SECTION HEAD AT 0
  FIRST 0 1 HEX
END
SECTION ROW AT 0
  SECTION PART AT 1 LENGTH 1 COUNT MOD(ID, 4)
    BYTE 0 1 BINARY
  END
END
TYPE HEAD WHEN MOD(ID, 1500) IN (3, 40)
TYPE ROW WHEN TRUE PARENT HEAD`;

export function salesFiles() {
  return {
    SALES: join(SALES),
    "SALES.map": `RECORD RECFM=FB KEY=ID\n${FIELDS}`,
    SPANNED: join(SALES.map(spanned)),
    "SPANNED.map": `RECORD RECFM=VBS\n${FIELDS}`,
    FRAMED: withMargins(SALES.map((record) => [hex("FFFF"), record])),
    "FRAMED.map": `RECORD RECFM=FB PREFIX-BYTES=2 ${MARGINS}\n${FIELDS}`,
    STREAM: withMargins(
      SALES.map((record, index) => record.subarray(0, 19 + ((index + 1) % 2) * 5)),
    ),
    "STREAM.map": `RECORD ${MARGINS}\n${FIELDS}LENGTH IS 19 + MOD(ID, 2) * 5\n`,
    "TREE.map": treeOf("SALES.map"),
    "SPANS.map": treeOf("SPANNED.map"),
    "ZIPPED.gz": gzipSync(join(SALES.slice(0, 500))),
    EMPTY: "",
    SHOPS: join(SHOPS),
    "SHOPS.map": "RECORD RECFM=FB\nNUMBER 0 3 PACKED\nTOWN * 9 CHAR\n",
  };
}
