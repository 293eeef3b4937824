import fs from "node:fs";
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, runQuery, Workspace } from "../support/index.js";
import { frame } from "./reading.js";

// Written by version 1 of the self-defining form. Never make it anew: every release must read it.
const VERSION_1 = fs.readFileSync(new URL("samples/version-1.mqfl", import.meta.url));

test("reads version 1 of the self-defining form, also zipped and piped", async () => {
  const expected = [
    "NAME,BITS,QTY,RATE,COST,HUGE,DELTA,SHOWN,RATIO,MADE,DUE,COUNT(*),Total,AVG(QTY),SUM(RATIO),MAX(DUE)",
    "MÜLLER,80,-12,1.50,1234.56,1000000000000000000000000000007,-2,-1.50,-118.625,2024-02-29,1999-12-31,2,2469.12,-12.0000,-237.25,1999-12-31",
    '"A,B",0F,999,0.00,,-5,300,25.00,4.5,,,1,,999.0000,4.5,',
    "SHORT,,,,,,,,,,,1,,,,",
    "",
  ].join("\n");
  const { stdout, workspace } = await runQuery("SELECT * FROM S", {
    files: { S: VERSION_1 },
    format: "csv",
  });
  assert.is(stdout, expected);
  assert.is(workspace.run(["--dd", "S=-"], { input: zlib.gzipSync(VERSION_1) }).stdout, expected);
});

const MAP = "NAME 0 6 CHAR\nQTY * 3 ZONED\n";
const TEXTS = Array.from(
  { length: 3000 },
  (_, n) => `NAME${n % 7} ${String(n % 1000).padStart(3, "0")}`,
);

test("SELECT * gives blocks and lines back byte for byte, on several threads", async () => {
  const records = TEXTS.map((text) => ebcdic(text));
  for (const T of [
    frame("BDW", records, { longest: 7, perBlock: 9 }),
    Buffer.from(`\ufeff${TEXTS.join("\r\n")}`, "utf16le"),
  ]) {
    const options = { files: { T, "T.map": MAP }, args: ["--threads", "3"] };
    const { workspace, status } = await runQuery("SELECT * FROM T CREATE U", options);
    assert.is(status, 0);
    assert.ok(workspace.bytes("U").equals(T));
  }
});

test("a job compiled without its data names the flag that the file needs", async () => {
  const workspace = new Workspace({ "T.map": MAP });
  await workspace.compile("SELECT NAME FROM T");
  workspace.write(
    "T",
    frame(
      "V",
      TEXTS.slice(0, 9).map((text) => ebcdic(text)),
    ),
  );
  const { status, stderr } = workspace.run();
  assert.is(status, 1);
  assert.match(stderr, /T, record 1, at byte 0: .*--recfm V/s);
});

test.run();
