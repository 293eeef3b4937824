import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, withRdw } from "../support/index.js";
import { inventory, linesOf, succeed } from "./inventory.js";

const named = (...names) => inventory(names.map((name) => ["V", name, 0, 0]));

test("CSV has exact numbers, ISO dates, and nothing for NULL", async () => {
  assert.equal(await linesOf("SELECT * FROM T", { format: "csv", verify: true }), [
    "VOL,NAME,COST,MADE",
    "VOL1,A.ONE,10.50,2009-01-20",
    "VOL1,A.TWO.LONG,-0.25,",
    "VOL2,Größe,,1940-01-01",
    "VOL2,B,3000.00,1999366",
  ]);
});

test("a row of one empty field is not an empty line", async () => {
  const lines = await linesOf("SELECT NAME FROM T", { format: "csv", files: named("", "x", "") });
  assert.equal(lines, ["NAME", '""', "x", '""']);
});

test("the formula guard covers headings, counts, and can be turned off", async () => {
  const files = named("=A1,B1", "+1.5", "-", "@x", "a=b");
  const query = `SELECT NAME AS "=h", VOL AS "a,b" FROM T`;
  const { stdout, stderr, workspace } = await succeed(query, { format: "csv", files });
  assert.is(stdout, `'=h,"a,b"\n"'=A1,B1",V\n+1.5,V\n'-,V\n'@x,V\na=b,V\n`);
  assert.match(stderr, /\b4\b/);
  const unguarded = workspace.run(["--no-formula-guard"]);
  assert.is(unguarded.stdout, `=h,"a,b"\n"=A1,B1",V\n+1.5,V\n-,V\n@x,V\na=b,V\n`);
  assert.is(unguarded.stderr, "");
});

test("JSON Lines has an object a row", async () => {
  assert.equal(await linesOf("SELECT * FROM T", { format: "jsonl", verify: true }), [
    '{"VOL":"VOL1","NAME":"A.ONE","COST":10.50,"MADE":"2009-01-20"}',
    '{"VOL":"VOL1","NAME":"A.TWO.LONG","COST":-0.25,"MADE":null}',
    '{"VOL":"VOL2","NAME":"Größe","COST":null,"MADE":"1940-01-01"}',
    '{"VOL":"VOL2","NAME":"B","COST":3000.00,"MADE":"1999366"}',
  ]);
});

test("JSON Lines escapes names and values, and never repeats a key", async () => {
  const query = String.raw`SELECT NAME AS "é\", VOL, VOL FROM T`;
  const lines = await linesOf(query, { format: "jsonl", files: named('"\n\u0085\0\u007fx') });
  assert.equal(lines, [String.raw`{"é\\":"\"\n\u0085\u0000\u007fx","VOL":"V","VOL_2":"V"}`]);
});

test("hex fields, floats and fields past a short record", async () => {
  const files = {
    "T.map": "RECORD RECFM=V\nH 0 2 HEX\nF * 8 FLOAT\nS * 3 CHAR\n",
    T: join(withRdw(hex("0A40 C128000000000000"), ebcdic("abc")), withRdw(hex("0000"))),
  };
  const query = "SELECT H, F, S FROM T";
  const csv = await linesOf(query, { format: "csv", files });
  assert.equal(csv, ["H,F,S", "0A40,-2.5,abc", "0000,,"]);
  assert.equal(await linesOf(query, { format: "jsonl", files }), [
    '{"H":"0A40","F":-2.5,"S":"abc"}',
    '{"H":"0000","F":null,"S":null}',
  ]);
});

test("rows of the longest spellings outgrow the buffer safely", async () => {
  const files = { "T.map": "RECORD RECFM=FB\nS 0 30000 CHAR\n", T: Buffer.alloc(150_000, 1) };
  const lines = await linesOf("SELECT S FROM T", { format: "jsonl", files });
  assert.equal(lines.map(JSON.parse), Array(5).fill({ S: "\u0001".repeat(30_000) }));
});

test.run();
