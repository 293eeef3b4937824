import { once } from "node:events";
import fs from "node:fs";
import { text } from "node:stream/consumers";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Workspace } from "../support/index.js";
import { ledgerFiles, ledgerRecords, RECORD_LENGTH } from "../support/ledger.js";
import { feed, start, until } from "../support/processes.js";

const COUNT = 200_000;
const FILES = { ...ledgerFiles(COUNT), "out/rows.csv": "old", "spill/keep": "" };
const IDS = `ID\n${Array.from({ length: COUNT }, (_, i) => i + 1).join("\n")}\n`;
const TO_FILE = "SELECT ID FROM LEDGER CREATE 'out/rows.csv'";

async function compiled(query) {
  const space = new Workspace(FILES);
  await space.compile(query, { format: "csv" });
  return space;
}

function assertFailedCleanly(space, { status, stderr }, message) {
  assert.match(stderr, message);
  assert.not.match(stderr, /^\s+at |internal error/m);
  assert.is(status, 1);
  assert.is(space.read("out/rows.csv"), "old");
  assert.equal([space.list("out"), space.list("spill")], [["rows.csv"], ["keep"]]);
}

test("a full disk under the target", async () => {
  const space = await compiled(TO_FILE);
  const result = space.shell("ulimit -f 100; node job.js");
  assertFailedCleanly(space, result, /^error: cannot write out.rows\.csv: file too large/);
});

test("a full disk under the spill files", async () => {
  const space = await compiled(`${TO_FILE} ORDER BY ID D`);
  const result = space.shell("ulimit -f 100; node job.js --memory 1M --tmp spill");
  assertFailedCleanly(space, result, /temporary file in .*spill[^]*--tmp/);
});

test("spill files where the system has no nameless files, and ones that cannot be read back", async () => {
  const space = await compiled("SELECT ID FROM LEDGER ORDER BY ID CREATE 'out/rows.csv'");
  const spilling = (preload) => {
    space.write("preload.cjs", `const fs = require("node:fs"); ${preload}`);
    return space.node("-r ./preload.cjs job.js --memory 1M --tmp spill --threads 1".split(" "));
  };
  const lost = spilling(
    "const { writeSync } = fs; fs.writeSync = (fd, b, at, n) => n ?? writeSync(fd, b, at);",
  );
  assertFailedCleanly(space, lost, /^error: cannot read a temporary file back: .*\n.*--tmp/);
  assert.is(spilling("Object.defineProperty(process, 'platform', { value: 'darwin' });").status, 0);
  assert.ok(space.read("out/rows.csv") === IDS);
  assert.equal(space.list("spill"), ["keep"]);
});

if (fs.existsSync("/dev/full")) {
  test("a full device", async () => {
    const space = await compiled("SELECT ID FROM LEDGER");
    const result = space.shell("node job.js > /dev/full");
    assertFailedCleanly(space, result, /cannot write to standard output: no space left/);
    await space.compile("SELECT ID FROM LEDGER CREATE DD OUT");
    assertFailedCleanly(space, space.run(["--dd", "OUT=/dev/full"]), /dev.full: no space left/);
  });
}

for (const [how, death] of Object.entries({
  exits: "process.exit(3)",
  throws: "throw new Error('broken')",
})) {
  test(`a worker that ${how} in the middle of its work`, async () => {
    const space = await compiled(TO_FILE);
    const sabotage = `{
      const { port } = process.getBuiltinModule("node:worker_threads").workerData ?? {};
      const postMessage = port?.postMessage.bind(port);
      let replies = 0;
      if (port) port.postMessage = (reply) => {
        if (++replies < 3) postMessage(reply);
        else ${death};
      };
    }`;
    space.write("job.js", space.read("job.js").replace('"use strict";', `$& ${sabotage}`));
    space.write("LEDGER", ledgerRecords(3_000_000));
    assertFailedCleanly(space, space.run(["--threads", "2"]), /a worker thread stopped/);
  });
}

test("a job that is left with nothing to wait for does not pass for done", async () => {
  const space = await compiled(TO_FILE);
  space.write("lost.cjs", "require('node:fs').fsync = () => {};");
  const { status, stderr } = space.node(["-r", "./lost.cjs", "job.js"]);
  assert.match(stderr, /stopped before it had finished/);
  assert.equal([status, space.list("out"), space.read("out/rows.csv")], [1, ["rows.csv"], "old"]);
});

/** Gives the input a new count of records, once a job has started on it. */
async function resizedWhileRead(count) {
  const space = await compiled("SELECT * FROM LEDGER");
  space.write("LEDGER", ledgerRecords(2_000_000));
  const job = start(space, ["job.js", "--threads", "1"]);
  // Until its output is read, the job can get no further than the start of its input.
  await once(job.stdout, "readable");
  fs.truncateSync(space.path("LEDGER"), count * RECORD_LENGTH);
  job.stdout.resume();
  return { space, result: await job.ended };
}

test("an input that shrinks while it is read is an error, not fewer rows", async () => {
  const { space, result } = await resizedWhileRead(1_500_000);
  assertFailedCleanly(space, result, /^error: LEDGER got shorter .* byte 24000000\n/);
});

test("an input that grows while it is read is a warning", async () => {
  const { result } = await resizedWhileRead(2_000_001);
  assert.match(result.stderr, /^warning: LEDGER got longer .* first 32,000,000 bytes were read\n$/);
  assert.is(result.status, 0);
});

test("a slow reader gets every row, also from a non-blocking pipe", async () => {
  const space = await compiled("SELECT ID FROM LEDGER");
  // Node makes a pipe non-blocking when it opens a socket on it, for all who share the pipe.
  space.write(
    "unblock.cjs",
    `new (require("node:net").Socket)({ fd: 1, readable: false });
    const fs = require("node:fs"), { writeSync } = fs;
    fs.writeSync = (...args) => {
      try { return writeSync(...args); } catch (error) { fs.mkdirSync(error.code, { recursive: true }); throw error; }
    };`,
  );
  const { stdout, stderr } = space.shell(`
    node job.js | dd bs=64 2> /dev/null
    (node -r ./unblock.cjs job.js; touch over) |
      (until [ -e EAGAIN -o -e over ]; do sleep 0.01; done; cat)
    rmdir EAGAIN`);
  assert.is(stderr, "");
  assert.ok(stdout === IDS + IDS);
});

test("a writer that pauses inside a record", async () => {
  const space = await compiled("SELECT ID FROM LEDGER");
  const job = start(space, ["job.js", "--dd", "LEDGER=/dev/fd/0"]);
  await feed(job, FILES.LEDGER.subarray(0, RECORD_LENGTH + 5));
  await once(job.stdout, "readable");
  job.stdin.end(FILES.LEDGER.subarray(RECORD_LENGTH + 5));
  assert.ok((await text(job.stdout)) === IDS);
});

test("a closed pipe ends a job quietly, even while its input stays open", async () => {
  const space = await compiled("SELECT ID FROM LEDGER");
  assert.equal(space.shell("node job.js | head -1; echo ${PIPESTATUS[0]}").stdout, "ID\n0\n");
  const job = start(space, ["job.js", "--dd", "LEDGER=-"]);
  job.stdout.destroy();
  void feed(job, FILES.LEDGER);
  assert.equal(await job.ended, { status: 0, signal: null, stderr: "" });
});

test("of two jobs with one target, each leaves it whole", async () => {
  const space = await compiled(TO_FILE);
  const slow = start(space, ["job.js", "--dd", "LEDGER=-"]);
  await feed(slow, FILES.LEDGER);
  await until("it has opened its target", () => space.list("out").length === 2);
  space.run(["--dd", "LEDGER=-"], { input: ledgerRecords(2) });
  assert.is(space.read("out/rows.csv"), "ID\n1\n2\n");
  slow.stdin.end();
  assert.is((await slow.ended).status, 0);
  assert.ok(space.read("out/rows.csv") === IDS);
  assert.equal(space.list("out"), ["rows.csv"]);
});

test("a named pipe and a descriptor are written through", async () => {
  const space = await compiled("SELECT ID FROM LEDGER LIMIT 1 CREATE DD OUT");
  const { stdout, stderr } = space.shell(`
    mkfifo pipe; node job.js --dd OUT=pipe & cat pipe; wait; test -p pipe && echo still a pipe
    echo before > log; node job.js --dd OUT=/dev/stdout >> log; cat log`);
  assert.is(stderr, "");
  assert.is(stdout, "ID\n1\nstill a pipe\nbefore\nID\n1\n");
});

test("a job may replace its own input", async () => {
  const space = new Workspace(ledgerFiles(5));
  await space.compile("SELECT * FROM LEDGER WHERE ID <= 2 CREATE LEDGER");
  assert.is(space.run().status, 0);
  assert.equal(space.bytes("LEDGER"), ledgerRecords(2));
});

test.run();
