import * as assert from "uvu/assert";
import { binary, hex, join, packed, Workspace } from "../support/index.js";

const MAP = `RECORD RECFM=FB CODEPAGE=cp037
ID      0  4  BINARY
K       *  4  BINARY
AMOUNT  *  3  PACKED
`;

export const BAD = "12FF3C";

export const range = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** The files of a data set whose records have an ID from 1, and the `[K, AMOUNT]` of each row. */
export function table(name, rows) {
  const records = rows.map(([key, amount = 0], index) => [
    binary(index + 1, 4),
    binary(key, 4),
    amount === BAD ? hex(BAD) : packed(amount, 3),
  ]);
  return { [name]: join(records), [`${name}.map`]: MAP };
}

/** Compiles a query, and gives a function that runs it with some flags. */
export async function compiled(query, ...tables) {
  const workspace = new Workspace(Object.assign({}, ...tables));
  await workspace.compile(query, { format: "csv" });
  return (flags = "") => {
    const { status, stdout, stderr } = workspace.run(`--stats ${flags}`.trim().split(" "));
    const [, messages, stats = "{}"] = /^([^]*?)(\{.*\}\n)?$/.exec(stderr);
    return { status, messages, rows: stdout.split("\n").slice(1, -1), stats: JSON.parse(stats) };
  };
}

/** Names only the first difference, since a diff of long lists takes minutes. */
export function assertRows({ status, messages, rows }, expected) {
  assert.is(status, 0, messages);
  const at = expected.findIndex((row, index) => row.join() !== rows[index]);
  assert.is(at, -1, `row ${at + 1} is ${rows[at]}, not ${expected[at]}`);
  assert.is(rows.length, expected.length);
}
