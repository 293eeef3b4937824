import { test } from "uvu";
import { hex, join, packed } from "../support/index.js";
import { assertRows, compiled } from "./support.js";

function pairs(name, rows) {
  const field = (value) => (value === null ? hex("4040") : packed(value, 2));
  const map = "RECORD RECFM=FB CODEPAGE=cp037\nA 0 2 PACKED\nB * 2 PACKED\n";
  return { [name]: join(rows.flat().map(field)), [`${name}.map`]: map };
}

test("a key that is partly NULL keeps its place in a merge, and matches nothing", async () => {
  const run = await compiled(
    "SELECT L.A, L.B, R.A, R.B FROM NOSORT L AS L FULL JOIN NOSORT R AS R ON A = A AND B = B",
    pairs("L", [
      [5, null],
      [5, 1],
    ]),
    pairs("R", [
      [3, 1],
      [5, null],
      [5, 1],
    ]),
  );
  assertRows(run(), [
    ["", "", 3, 1],
    [5, "", "", ""],
    ["", "", 5, ""],
    [5, 1, 5, 1],
  ]);
});

test.run();
