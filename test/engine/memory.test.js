import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, Workspace } from "../support/index.js";

const MEGABYTE = 2 ** 20;

test("short records that make long rows stay within the budget and its allowance", async () => {
  const fields = Array.from({ length: 100 }, (_, n) => `${"LONG-".repeat(10)}${n} ${n} 1 CHAR`);
  const workspace = new Workspace({
    T: Buffer.alloc(100 * 50_000, ebcdic("ABC")),
    "T.map": ["RECORD RECFM=FB CODEPAGE=cp037", ...fields].join("\n"),
  });
  await workspace.compile("SELECT * FROM T CREATE '/dev/null'", { format: "jsonl" });
  const { status, stderr } = workspace.run(["--stats", "--memory", "32M", "--threads", "1"]);
  assert.is(status, 0, stderr);
  const { rowsWritten, peakMemory } = JSON.parse(stderr);
  assert.is(rowsWritten, 50_000);
  assert.ok(peakMemory < (32 + 150) * MEGABYTE, `the peak was ${peakMemory / MEGABYTE} MB`);
});

test.run();
