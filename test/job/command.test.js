import { test } from "uvu";
import * as assert from "uvu/assert";
import { Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";

const QUERY = "SELECT ID, NAME\n\tFROM LEDGER -- \x1b[2J\n\tWHERE ID < 3";
const ROWS = "ID,NAME\n1,ALPHA\n2,BRAVO\n";
const space = new Workspace(ledgerFiles());

test.before(() => space.compile(QUERY, { format: "csv" }));

test("--help shows the query, harmlessly, and what it reads", () => {
  const { stdout, status } = space.run(["--help"]);
  assert.is(status, 0);
  assert.match(stdout, "Query:\n  SELECT ID, NAME\n      FROM LEDGER -- \ufffd[2J\n");
  assert.match(stdout, "Reads:\n  LEDGER\n\nWrites:\n  standard output\n");
  assert.match(stdout, "--memory SIZE");
});

test("--stats is one line of JSON", () => {
  const { stdout, stderr } = space.run(["--stats"]);
  const { recordsRead, rowsWritten, bytesRead } = JSON.parse(stderr);
  assert.equal([stdout, recordsRead, rowsWritten, bytesRead], [ROWS, 3, 2, 48]);
});

test("wrong usage is status 2, and a missing file is status 1", () => {
  const usage = space.run(["--threds", "2"]);
  assert.equal([usage.status, usage.stdout], [2, ""]);
  assert.is(usage.stderr, "error: unknown option --threds\n  hint: --help lists the options\n");
  const missing = space.run(["--root", "\x1b[2Jaway"]);
  assert.equal([missing.status, missing.stdout], [1, ""]);
  assert.match(missing.stderr, /^error: .*LEDGER/);
  assert.not.match(missing.stderr, "\x1b");
});

test("a --dd that the query has no use for is a warning", () => {
  for (const name of ["LEGDER", "LEDGE"]) {
    const { stdout, stderr } = space.run(["--dd", `${name}=other`]);
    assert.is(stdout, ROWS);
    assert.is(stderr, `warning: a path was given for ${name}, which the query does not name\n`);
  }
});

test("today is the local date", async () => {
  const dated = new Workspace(ledgerFiles());
  await dated.compile("SELECT ID FROM LEDGER FORMAT FOLLOWS\n<HEADER>\n{*TODAY}\n<END>");
  dated.write(
    "clock.cjs",
    'Date = class extends Date { constructor(time = "2024-02-29T23:30Z") { super(time); } };',
  );
  const todayIn = (TZ) => dated.node(["-r", "./clock.cjs", "job.js"], { env: { TZ } }).stdout;
  assert.equal([todayIn("UTC"), todayIn("Asia/Tokyo")], ["2024-02-29\n", "2024-03-01\n"]);
});

if (process.platform === "linux") {
  // The job seems to have run for two seconds, and its timer fires just once.
  space.write(
    "slow.cjs",
    "process.uptime = () => 2; setInterval = (draw) => (draw(), setTimeout(() => {}));",
  );

  /** What a job sends to its terminal. */
  const onTerminal = (flags, env) => {
    const job = `"${process.execPath}" -r ./slow.cjs job.js ${flags}`;
    const options = { env: { TERM: "xterm", SHELL: "/bin/sh", ...env } };
    return space.spawn("script", ["-qec", job, "/dev/null"], options).stdout;
  };

  test("a terminal is shown progress, which a summary replaces", () => {
    const shown = onTerminal("> rows.csv", { NO_COLOR: "1" });
    const summary = "3 records read, 2 rows written in 2.0 s (0.0 MB/s)";
    assert.is(shown, `\r\x1b[K0 records, 0.0 MB/s\r\x1b[K${summary}\r\n`);
    assert.is(space.read("rows.csv"), ROWS);
  });

  test("--quiet and a pipe show neither", () => {
    assert.is(onTerminal("--quiet > rows.csv"), "");
    assert.is(onTerminal("| cat > rows.csv"), "");
  });

  test("messages have colour on a terminal, unless NO_COLOR is set", () => {
    assert.match(onTerminal("--nope"), "\x1b[1;31merror:\x1b[0m");
    assert.match(onTerminal("--nope", { NO_COLOR: "1" }), /^error: [^\x1b]*$/);
  });
}

test.run();
