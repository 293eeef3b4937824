import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseFlags } from "../../runtime/job/command/flags.ts";
import { progressLine, summaryLine } from "../../runtime/job/command/progress.ts";
import { UsageError } from "../../runtime/core/errors.ts";
import { defaultMemory } from "../../runtime/memory/budget.ts";

const MB = 2 ** 20;

test("flags become settings", () => {
  const args = "--today 1970-02-01 --on-invalid=skip --no-formula-guard --threads 3 --tmp /t";
  assert.equal(parseFlags([...args.split(" "), "--memory", "2M"]).settings, {
    today: 31,
    onInvalid: "skip",
    formulaGuard: false,
    threads: 3,
    memory: 2 * MB,
    tmp: "/t",
  });
});

test("a repeated --dd makes a list, whatever the case of its name", () => {
  const { dd } = parseFlags(["--dd", "in=a=1", "--dd", "IN=-", "--dd=A.B(M)=c"]);
  assert.equal(dd, { IN: ["a=1", "-"], "A.B(M)": ["c"] });
});

test("sizes take the usual suffixes", () => {
  const sizes = { 1: 1, "64k": 65536, "512M": 512 * MB, "1.5G": 1536 * MB, "2MiB": 2 * MB };
  for (const [text, bytes] of Object.entries(sizes)) {
    assert.is(parseFlags(["--memory", text]).settings.memory, bytes);
  }
});

test("the default budget is a quarter of the limit, and leaves room for Node", () => {
  assert.is(defaultMemory(8192 * MB), 2048 * MB);
  assert.is(defaultMemory(180 * MB), 30 * MB);
  assert.is(defaultMemory(100 * MB), 8 * MB);
});

for (const [args, message] of [
  ["--nope", "unknown option --nope"],
  ["file", 'unexpected argument "file"'],
  ["--root", "--root needs a value: --root DIR"],
  ["--root --stats", "--root needs a value: --root DIR"],
  ["--stats=1", "--stats takes no value"],
  ["--dd INPUT", '--dd takes NAME=PATH, not "INPUT"'],
  ["--dd INPUT=", '--dd takes NAME=PATH, not "INPUT="'],
  ["--today 2023-02-29", '--today takes a date such as 2024-12-31, not "2023-02-29"'],
  ["--on-invalid zero", '--on-invalid takes fail, null or skip, not "zero"'],
  ["--threads 0", '--threads takes a whole number from 1 to 256, not "0"'],
  ["--threads -1", '--threads takes a whole number from 1 to 256, not "-1"'],
  ["--memory 0", '--memory takes a size such as 512M or 2G, not "0"'],
  ["--memory lots", '--memory takes a size such as 512M or 2G, not "lots"'],
]) {
  test(`wrong usage: ${args}`, () => {
    assert.throws(
      () => parseFlags(args.split(" ")),
      (error) => error instanceof UsageError && error.message === message,
    );
  });
}

test("progress gives the time left only when the size is known", () => {
  const stats = { recordsRead: 2_000_000, rowsWritten: 1, bytesRead: 250e6 };
  const line = (bytesExpected) => progressLine({ stats, bytesExpected }, 25);
  assert.is(line(1e9), "2,000,000 records, 10 MB/s, 25%, 1 min 15 s left");
  assert.is(line(Infinity), "2,000,000 records, 10 MB/s");
  assert.is(line(250e6), "2,000,000 records read, 1 row written, 25 s so far");
  assert.is(summaryLine(stats, 2), "2,000,000 records read, 1 row written in 2.0 s (125 MB/s)");
});

test.run();
