import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";

const MEGABYTE = 2 ** 20;

/** A process inherits its parent's peak, so a shell stands between the job and this large process. */
const measured = (workspace, flags) => workspace.shell(`node job.js --stats ${flags}; exit $?`);

test("short records that make long rows stay within the budget and its allowance", async () => {
  const fields = Array.from({ length: 100 }, (_, n) => `${"LONG-".repeat(10)}${n} ${n} 1 CHAR`);
  const workspace = new Workspace({
    T: Buffer.alloc(100 * 50_000, ebcdic("ABC")),
    "T.map": ["RECORD RECFM=FB CODEPAGE=cp037", ...fields].join("\n"),
  });
  await workspace.compile("SELECT * FROM T CREATE '/dev/null'", { format: "jsonl" });
  const { status, stderr } = measured(workspace, "--memory 32M --threads 1");
  assert.is(status, 0, stderr);
  const { rowsWritten, peakMemory } = JSON.parse(stderr);
  assert.is(rowsWritten, 50_000);
  assert.ok(peakMemory < (32 + 150) * MEGABYTE, `the peak was ${peakMemory / MEGABYTE} MB`);
});

test("Parquet of 400 columns stays within a small budget and its allowance", async () => {
  const fields = Array.from({ length: 400 }, (_, n) => `C${n} * 1 CHAR`);
  const workspace = new Workspace({
    T: Buffer.alloc(400 * 40_000, ebcdic("ABCDEFG")),
    "T.map": ["RECORD RECFM=FB CODEPAGE=cp037", ...fields].join("\n"),
  });
  await workspace.compile("SELECT * FROM T CREATE 'out.parquet'");
  const { status, stderr } = measured(workspace, "--memory 16M");
  assert.is(status, 0, stderr);
  const { peakMemory } = JSON.parse(stderr);
  assert.ok(peakMemory < (16 + 150) * MEGABYTE, `the peak was ${peakMemory / MEGABYTE} MB`);
});

for (const limit of process.platform === "linux" ? ["-v 1500000", "-n 40"] : []) {
  test(`under ulimit ${limit}, a job goes on with fewer threads`, async () => {
    const workspace = new Workspace(ledgerFiles(1000));
    await workspace.compile("SELECT COUNT(*) FROM LEDGER CREATE 'out.csv'");
    const { status, stderr } = workspace.shell(`ulimit ${limit}; node job.js --threads 8 --stats`);
    assert.equal([status, workspace.read("out.csv")], [0, "COUNT(*)\n1000\n"]);
    assert.ok(JSON.parse(stderr).threads < 8);
  });
}

test.run();
