import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { inspect } from "../../compiler/inspect/inspect.ts";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { binary, ebcdic, join, packed, Workspace, zoned } from "../support/index.js";

export const STOCK = `
       01  STOCK.
           05  NAME   PIC X(20).
           05  COST   PIC S9(5)V99 COMP-3.
           05  UNITS  PIC 9(4) COMP.
           05  SHELF  PIC 9(3).
           05  NOTE   PIC X(11).
`;

const NAMES = ["HEX BOLT M8", "WASHER", "GATE HINGE LEFT", "WING NUT", "COACH SCREW 100", "HASP"];

/** Records of 40 bytes. */
export const RECORDS = Array.from({ length: 200 }, (_, n) =>
  join(
    ebcdic(`${NAMES[(n * n) % 6]} ${(n * 37) % 101}`, 20),
    packed(1050 + 719 * n, 4),
    binary((n * 53) % 1000, 2),
    zoned((n * 7) % 1000, 3),
    ebcdic("REORDER NOW".slice(0, (n * n * 5 + n) % 11), 11),
  ),
);

/** Variable records have no trailing blanks. */
export const TRIMMED = RECORDS.map((record) =>
  record.subarray(0, record.findLastIndex((byte) => byte !== 0x40) + 1),
);

/** What a text-mode transfer makes of a record. */
export const translated = (record) =>
  Array.from(record, (byte) => findCodePage("cp037").characters[byte]).join("");

/** Inspects some bytes in this process, with a layout's text if there is one. */
export async function inspected(bytes, { layout, ...options } = {}) {
  const workspace = new Workspace({ data: bytes, "layout.cpy": layout ?? "" });
  const diagnostics = new Diagnostics();
  const using = layout && workspace.path("layout.cpy");
  const all = { root: workspace.folder, records: 1, using, ...options };
  const result = await inspect(workspace.path("data"), all, diagnostics);
  return { ...result, codes: diagnostics.all.map(({ code }) => code) };
}
