import fs from "node:fs";
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findInputs } from "../../runtime/index.ts";
import { ebcdic, join, Workspace } from "../support/index.js";
import { start } from "../support/processes.js";
import { frame, newRun, readFile, sourceOf } from "./reading.js";

const RECORDS = ["ALPHA 001", "BETA  022", "GAMMA 333"].map((text) => ebcdic(text));
const MAP = "NAME 0 6 CHAR\nQTY * 3 ZONED\n";
const onLinux = process.platform === "linux" ? test : test.skip;

/** A source on a FIFO that has no writer yet. */
function fifo(spec) {
  const workspace = new Workspace();
  workspace.shell("mkfifo T");
  const source = sourceOf(spec);
  const run = newRun({ root: workspace.folder });
  const [file] = findInputs(source.spec, run);
  return { source, run, file, openWriter: () => fs.promises.open(file.path, "w") };
}

onLinux("gives what has arrived, and stops while a read is pending", async () => {
  const { source, run, file, openWriter } = fifo({ recfm: "V" });
  const morsels = source.morsels(file, run, { size: 1 << 20 })[Symbol.asyncIterator]();
  const first = morsels.next();
  const writer = await openWriter();
  await writer.write(frame("V", RECORDS).subarray(0, 30));
  assert.is((await first).value.task.count, 2);
  const pending = morsels.next();
  await morsels.return();
  assert.is((await pending).done, true);
  await writer.close();
  assert.is(run.bytesExpected, Infinity);
});

onLinux("an abort ends the wait for a writer", async () => {
  const { source, run, file } = fifo({});
  const controller = new AbortController();
  const reading = readFile(source, file, { ...run, signal: controller.signal });
  setImmediate(() => controller.abort(new Error("enough")));
  assert.is(await reading.catch((error) => error.message), "enough");
});

onLinux("recognises gzip that arrives a byte at a time, and refuses a second reading", async () => {
  const { source, run, file, openWriter } = fifo({});
  const reading = readFile(source, file, run);
  const writer = await openWriter();
  for (const byte of zlib.gzipSync(join(RECORDS))) await writer.write(Buffer.of(byte));
  await writer.close();
  assert.equal((await reading).records, RECORDS);
  assert.match((await readFile(source, file, run)).error, "a pipe that this job has already read");
});

test("a job with LIMIT ends while its standard input is still open", async () => {
  const workspace = new Workspace({ "T.map": MAP });
  await workspace.compile("SELECT QTY FROM T LIMIT 2 CREATE 'out.csv'");
  const job = start(workspace, ["job.js", "--dd", "T=-"]);
  job.stdin.write(join(RECORDS));
  assert.equal(await job.ended, { status: 0, signal: null, stderr: "" });
  assert.is(workspace.read("out.csv"), "QTY\n1\n22\n");
});

test("a job reads without WebAssembly's memory", async () => {
  const workspace = new Workspace({ "T.map": MAP, T: frame("BDW", RECORDS) });
  await workspace.compile("SELECT SUM(QTY) FROM T", { format: "csv" });
  workspace.write("bare.cjs", "delete globalThis.WebAssembly;");
  assert.is(workspace.node(["-r", "./bare.cjs", "job.js"]).stdout, "SUM(QTY)\n356\n");
});

test.run();
