// Ancestors in files that are large enough for each thread to read its own part.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, join, packed, withRdw, Workspace } from "../support/index.js";
import { BAD, ORDERS } from "./support.js";

const COUNT = 400_000;
/** The numbers of the heads. Between some of them lie several morsels. */
const HEADS = [5, 70_000, 70_001, 150_000, 399_990];
const BAD_HEAD = 150_000;

function fileOf(frame) {
  const item = frame(join(ebcdic("I0P1"), packed(1, 2), ebcdic("  ")));
  const records = new Array(COUNT).fill(item);
  for (const [at, number] of HEADS.entries())
    records[number - 1] = frame(
      join(ebcdic(`H${at}ACME`), number === BAD_HEAD ? BAD : packed(at, 2)),
    );
  return Buffer.concat(records);
}

for (const [recfm, frame] of [
  ["FB", (record) => record],
  ["VB", withRdw],
]) {
  test(`each thread knows the heads before its part of a ${recfm} file`, async () => {
    const workspace = new Workspace({ ...ORDERS, O: fileOf(frame) });
    const query = "SELECT HEAD.SEQ, COUNT(*), MAX(HEAD.AMOUNT) FROM O TYPE ITEM GROUP BY 1";
    await workspace.compile(query, { recfm, format: "csv" });
    const flags = ["--threads", "2", "--memory", "8M"];
    const { stdout } = workspace.run([...flags, "--on-invalid", "null"]);
    assert.equal(stdout.split("\n").slice(1, -1), [
      ",4,",
      "0,69994,0",
      "2,79998,2",
      "3,249989,",
      "4,10,4",
    ]);
    assert.match(workspace.run(flags).stderr, `record ${BAD_HEAD}: AMOUNT at offset 6`);
  });
}

test.run();
