import { test } from "uvu";
import { join, packed } from "../support/index.js";
import { assertRows, compiled } from "./support.js";

function record(hundredths, double) {
  const float = Buffer.alloc(8);
  float.writeDoubleBE(double);
  return [packed(hundredths, 12), float];
}

const FILES = {
  "T.map": "RECORD RECFM=FB CODEPAGE=cp037 FLOAT=ieee\nWIDE 0 12 PACKED(2)\nREAL * 8 FLOAT\n",
  T: join(
    record(10n, 0.1),
    record(100n * 2n ** 53n + 1n, 2 ** 53),
    record(100n * 2n ** 60n - 100n, 2 ** 60),
    record(100n * 2n ** 60n, 2 ** 60),
  ),
};

test("a wide decimal equals a float only if it is its value, or what it prints as", async () => {
  const where = async (condition) =>
    (await compiled(`SELECT WIDE FROM T WHERE ${condition}`, FILES))();
  assertRows(await where("WIDE = REAL"), [["0.10"], ["1152921504606846976.00"]]);
  assertRows(await where("REAL < WIDE"), [["9007199254740992.01"]]);
});

test("and only then do they join", async () => {
  const run = await compiled(
    "SELECT A.WIDE, COUNT(*) FROM T AS A JOIN T AS B ON WIDE = REAL",
    FILES,
  );
  assertRows(run(), [
    ["0.10", 1],
    ["1152921504606846976.00", 2],
  ]);
});

test.run();
