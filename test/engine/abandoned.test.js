import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Workspace } from "../support/index.js";
import { ledgerFiles, ledgerRecords, RECORD_LENGTH } from "../support/ledger.js";
import { start } from "../support/processes.js";

test("a bad key in a join that spills ends the job, though helpers have output waiting", async () => {
  const workspace = new Workspace(ledgerFiles(1_200_000));
  const bad = ledgerRecords(1_200_000);
  bad[200_000 * RECORD_LENGTH + 12] = 0xff;
  workspace.write("BAD", bad);
  workspace.write("BAD.map", `${workspace.read("LEDGER.map")}ALL 0 16 CHAR\n`);
  await workspace.compile(
    "SELECT L.ALL, R.NAME FROM BAD AS L JOIN LEDGER AS R ON AMOUNT = ID AND NAME = NAME",
  );
  const { status, stderr } = workspace.run(["--threads", "4", "--memory", "100M"]);
  assert.is(status, 1);
  assert.match(stderr, "record 200001");
});

for (const threads of ["1", "2"]) {
  test(`with ${threads} threads, a stalled pipe holds back neither rows nor a fault`, async () => {
    const workspace = new Workspace(ledgerFiles());
    await workspace.compile("SELECT ID, AMOUNT FROM LEDGER", { format: "csv" });
    const job = start(workspace, ["job.js", "--dd", "LEDGER=-", "--threads", threads]);
    const records = ledgerRecords(20);
    job.stdin.write(records);
    assert.match(String(await once(job.stdout, "data")), "ID,AMOUNT");
    job.stdin.write(records.fill(0xff, 12, 16));
    const { status, stderr } = await job.ended;
    assert.is(status, 1);
    assert.match(stderr, "record 21");
  });
}

test("rows that a program leaves unread do not keep it from ending", async () => {
  const workspace = new Workspace(ledgerFiles(1_000_000));
  const { code } = await workspace.compile("SELECT ID FROM LEDGER", { library: true });
  workspace.write("job.mjs", code);
  const first = "(await rows({ threads: 2 }).next()).value.ID";
  workspace.write("host.mjs", `import { rows } from "./job.mjs";\nconsole.log(String(${first}));`);
  const { status, stdout, stderr } = workspace.spawn(process.execPath, ["host.mjs"]);
  assert.equal([status, stdout], [0, "1\n"], stderr);
});

test.run();
