import { once } from "node:events";
import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MQFLC, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";
import { feed, start, until } from "../support/processes.js";

// Each job is held in its phase by a pipe that stays open, so no test depends on timing.
const FILES = { ...ledgerFiles(200_000), "out/rows.csv": "old", "spill/keep": "" };
const FROM_PIPE = ["--dd", "LEDGER=-", "--tmp", "spill", "--memory", "1M"];
const EXPORT = "SELECT * FROM LEDGER CREATE 'out/rows.csv'";

const temporaries = (space) => space.list("out").filter((name) => name !== "rows.csv");
const hasWritten = (space) =>
  temporaries(space).some((name) => fs.statSync(space.path(`out/${name}`)).size > 0);

const isSpilling = ({ pid }, space) =>
  space.spawn("ls", ["-l", `/proc/${pid}/fd`]).stdout.includes(space.path("spill"));

const PHASES = {
  scanning: {
    query: "SELECT ID FROM LEDGER WHERE ID = 0 CREATE 'out/rows.csv'",
    reach: (job) => feed(job, FILES.LEDGER),
  },
  spilling: {
    query: `${EXPORT} ORDER BY AMOUNT`,
    async reach(job, space) {
      // That is three times its budget.
      await feed(job, FILES.LEDGER);
      if (process.platform === "linux") await until("it spills", () => isSpilling(job, space));
    },
  },
  writing: {
    query: EXPORT,
    async reach(job, space) {
      await feed(job, FILES.LEDGER);
      await until("it has written rows", () => hasWritten(space));
    },
  },
  "blocked on a full pipe": {
    query: "SELECT * FROM LEDGER",
    async reach(job) {
      void feed(job, FILES.LEDGER);
      await until("it writes", () => job.stdout.readableLength > 0);
    },
  },
};

for (const [phase, { query, reach }] of Object.entries(PHASES)) {
  test(`a signal ends a job that is ${phase}, and the old file stays`, async () => {
    const space = new Workspace(FILES);
    await space.compile(query);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"]) {
      const job = start(space, ["job.js", ...FROM_PIPE]);
      await reach(job, space);
      job.kill(signal);
      assert.equal(await job.ended, { status: null, signal, stderr: "" });
      job.stdout.destroy();
      assert.is(space.read("out/rows.csv"), "old");
      assert.equal(space.list("spill"), ["keep"]);
      if (signal !== "SIGKILL") assert.equal(temporaries(space), []);
    }
  });
}

test("Ctrl-C ends a job whose named pipe has no writer yet", async () => {
  const space = new Workspace(FILES);
  await space.compile(EXPORT);
  space.spawn("mkfifo", ["feed"]);
  const job = start(space, ["job.js", "--dd", "LEDGER=feed"]);
  await until("it has opened its target", () => temporaries(space).length > 0);
  job.kill("SIGINT");
  assert.is((await job.ended).signal, "SIGINT");
  assert.equal(temporaries(space), []);
});

test("mqflc run passes a signal on, and leaves nothing behind", async () => {
  const space = new Workspace(FILES);
  const env = { TMPDIR: space.path("spill") };
  const command = start(space, [MQFLC, "run", "-e", EXPORT, "--dd", "LEDGER=-"], { env });
  await PHASES.writing.reach(command, space);
  command.kill("SIGTERM");
  assert.is((await command.ended).signal, "SIGTERM");
  assert.equal([space.list("out"), space.list("spill")], [["rows.csv"], ["keep"]]);
});

test("a library cleans up at a signal, unless its host takes the signal itself", async () => {
  const space = new Workspace({
    ...FILES,
    "host.mjs": `import { run } from "./job.mjs";
      process.on("SIGINT", () => console.log("carrying on"));
      await run({ dd: { LEDGER: "-" } });`,
  });
  await space.compile(EXPORT, { library: true });
  const host = start(space, ["host.mjs"]);
  await PHASES.writing.reach(host, space);
  host.kill("SIGINT");
  await once(host.stdout, "data");
  assert.is(temporaries(space).length, 1);
  host.kill("SIGTERM");
  assert.is((await host.ended).signal, "SIGTERM");
  assert.equal(temporaries(space), []);
});

test("a library cleans up when its host raises a signal again, as if it had never listened", async () => {
  const space = new Workspace({
    ...FILES,
    "host.mjs": `import { run } from "./job.mjs";
      process.on("SIGTERM", function last(signal) {
        if (process.listenerCount(signal) === 1) process.off(signal, last).kill(process.pid, signal);
      });
      await run({ dd: { LEDGER: "-" } });`,
  });
  await space.compile(EXPORT, { library: true });
  const host = start(space, ["host.mjs"]);
  await PHASES.writing.reach(host, space);
  host.kill("SIGTERM");
  assert.is((await host.ended).signal, "SIGTERM");
  assert.equal(temporaries(space), []);
});

test("a second Ctrl-C does not cut the cleaning up short", async () => {
  const space = new Workspace({
    ...FILES,
    "again.cjs": `const fs = require("node:fs"), { unlinkSync } = fs;
      fs.unlinkSync = (file) => process.kill(process.pid, "SIGINT") && unlinkSync(file);`,
  });
  await space.compile(EXPORT);
  const job = start(space, ["--require", "./again.cjs", "job.js", ...FROM_PIPE]);
  await PHASES.writing.reach(job, space);
  job.kill("SIGINT");
  assert.is((await job.ended).signal, "SIGINT");
  assert.equal(temporaries(space), []);
});

test("a job ends even where its own signal cannot end it, as a container's first process", async () => {
  const space = new Workspace({ ...FILES, "immune.cjs": "process.kill = () => true;" });
  await space.compile(EXPORT);
  const job = start(space, ["--require", "./immune.cjs", "job.js", ...FROM_PIPE]);
  await PHASES.writing.reach(job, space);
  job.kill("SIGTERM");
  assert.equal(await job.ended, { status: 143, signal: null, stderr: "" });
  assert.equal(space.list("out"), ["rows.csv"]);
});

test.run();
