import * as assert from "uvu/assert";
import { ebcdic, join, packed, runQuery } from "../support/index.js";

const MAP = `RECORD RECFM=FB CODEPAGE=cp037
VOL   0  4 CHAR
NAME  * 10 CHAR
COST  *  4 PACKED(2)
MADE  *  4 PACKED DATE=YYYYDDD
`;

export const ROWS = [
  ["VOL1", "A.ONE", 1050, 2009020],
  ["VOL1", "A.TWO.LONG", -25, 0],
  ["VOL2", "Größe", null, 1940001],
  ["VOL2", "B", 300000, 1999366],
];

/** The data set T and its layout. A cost of null is blanks. */
export function inventory(rows = ROWS) {
  const records = rows.map(([volume, name, cost, made]) => [
    ebcdic(volume, 4),
    ebcdic(name, 10),
    cost === null ? ebcdic("", 4) : packed(cost, 4),
    packed(made, 4),
  ]);
  return { T: join(records), "T.map": MAP };
}

/** Runs a query, by default on the inventory, and insists that it succeeds. */
export async function succeed(query, options) {
  const result = await runQuery(query, { files: inventory(), ...options });
  assert.is(result.status, 0, result.stderr);
  return result;
}

export async function linesOf(query, options) {
  const { stdout } = await succeed(query, options);
  assert.ok(stdout === "" || stdout.endsWith("\n"));
  return stdout.split("\n").slice(0, -1);
}
