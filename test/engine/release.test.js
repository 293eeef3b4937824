import fs from "node:fs";
import os from "node:os";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { newStats } from "../../runtime/core/metrics.ts";
import { Batch } from "../../runtime/core/batch.ts";
import { Sort } from "../../runtime/operators/sort/sort.ts";
import { SerialExecutor } from "../../runtime/scheduler/executor.ts";
import { outputPipeline } from "../../runtime/scheduler/output-sink.ts";

const ROWS = 10_000;

const numbers = {
  async *tasks() {
    yield { task: 0 };
  },
  batches: () => [Object.assign(new Batch(new Uint8Array(0)), { count: ROWS })],
};

/** Sorts any rows into entries of 16 bytes. */
function sorted(source, name) {
  const { [name]: addRows } = {
    [name](rows, sorter) {
      for (; rows.row < rows.count; rows.row++) sorter.add(16);
    },
  };
  return new Sort(source, addRows, { keyLength: 4 });
}

/** Runs a chain of sorts. `watch` is called with the last one's state, for each of its rows. */
async function runSorts(count, memory, watch) {
  let source = numbers;
  for (let index = 0; index < count; index++) source = sorted(source, `sort${index}`);
  const run = { settings: { memory, tmp: os.tmpdir() }, stats: newStats() };
  const executor = new SerialExecutor(run);
  const write = (rows, out, thread) => {
    watch(source.stateOn(thread));
    out.rows += rows.count - rows.row;
    rows.row = rows.count;
  };
  for await (const chunk of executor.stream(outputPipeline(source, write)))
    assert.unreachable(chunk);
  assert.is(run.stats.rowsWritten, ROWS);
  return { stats: run.stats, after: source.stateOn(executor.thread) };
}

test("an operator gives its memory back, so a long chain needs room for only two", async () => {
  // The budget has room for two sorts' entries, and not for three.
  const memory = (2.5 * 16 * ROWS) / 0.4;
  const held = new Set();
  const { stats, after } = await runSorts(6, memory, (state) =>
    held.add(state.budget.retained - state.available),
  );
  assert.is(stats.bytesSpilled, 0);
  assert.equal([...held], [16 * ROWS]);
  assert.is(after.available, after.budget.retained);
});

if (fs.existsSync("/proc/self/fd")) {
  test("an operator closes its spill file", async () => {
    const open = () => fs.readdirSync("/proc/self/fd").length;
    const before = open();
    const during = new Set();
    const { stats } = await runSorts(4, 4096, () => during.add(open()));
    assert.is(stats.bytesSpilled >= 4 * 16 * ROWS, true);
    assert.equal([...during, open()], [before + 1, before]);
  });
}

test.run();
