import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, packed, withRdw, Workspace } from "../support/index.js";
import { linesOf, succeed } from "./inventory.js";

test("fields keep their bytes, and NULL is blanks", async () => {
  const query = "SELECT COST, VOL FROM T WHERE VOL = 'VOL2'";
  const { output } = await succeed(query, { format: "records" });
  assert.equal(output, join(ebcdic("    VOL2"), packed(300000, 4), ebcdic("VOL2")));
});

test("aggregates are packed", async () => {
  const query = `SELECT COUNT(*), MIN(COST), MAX(MADE), MAX(VOL) FROM T
    FORMAT OPTIONS NOSTRING NODICTIONARY`;
  const { output } = await succeed(query);
  assert.equal(output, join(packed(4, 7), packed(-25, 4), packed(2009020, 4), ebcdic("VOL2")));
});

test("the self-defining form gives back the same values", async () => {
  const select = "SELECT VOL, NAME, MADE, SUM(COST) AS S FROM T GROUP BY VOL";
  const direct = await linesOf(select, { format: "csv" });
  assert.is(direct[3], "VOL2,Größe,1940-01-01,");
  const query = `${select} CREATE KEPT; SELECT * FROM KEPT`;
  assert.equal(await linesOf(query, { format: "csv", verify: true }), direct);
});

test("float aggregates are stored in the source's form, and keep their precision", async () => {
  const forms = { ibm: "4019999A C1280000", ieee: "3DCCCCCD C0200000" };
  for (const [float, bytes] of Object.entries(forms)) {
    const files = { T: hex(bytes), "T.map": "RECORD RECFM=FB CODEPAGE=cp037\nF 0 4 FLOAT" };
    const query = "SELECT MAX(F) AS M, SUM(F) AS S FROM T CREATE KEPT; SELECT * FROM KEPT";
    const tenth = float === "ibm" ? 0x19999a / 2 ** 24 : Math.fround(0.1);
    const lines = await linesOf(query, { files, float, format: "csv" });
    assert.equal(lines, ["M,S", `0.1,${tenth - 2.5}`]);
  }
});

test("records of any length are copied byte for byte", async () => {
  for (const length of [7, 1001]) {
    const T = Buffer.from(Array.from({ length: 3 * length }, (_, i) => (i * 7) % 256));
    const files = { T, "T.map": `RECORD RECFM=FB CODEPAGE=cp037\nA 0 ${length} HEX\n` };
    const { workspace } = await succeed("SELECT * FROM T CREATE COPY", { files });
    assert.equal(workspace.bytes("COPY"), T);
  }
});

test("a dump has each record's number, offsets, hex and characters", async () => {
  assert.equal(await linesOf("SELECT *DUMP FROM T WHERE COST < 0"), [
    "Record 2, length 22",
    "000000  E5D6D3F1 C14BE3E6 D64BD3D6 D5C70000  |VOL1A.TWO.LONG..|",
    "000010  025D0000 000C                        |.)....|",
  ]);
});

test("records can be dumped and counted without a layout, once their length is known", async () => {
  const files = { V: join(withRdw(ebcdic("ABC")), withRdw(ebcdic("D"))), F: "some text here" };
  const query = "SELECT *DUMP FROM V LIMIT 1; SELECT *DUMP FROM F LIMIT 1; SELECT COUNT(*) FROM V";
  const lines = await linesOf(query, { files, lrecl: 7, format: "csv" });
  assert.equal(
    lines.map((line) => line.replace(/ +/g, " ")),
    [
      ...["Record 1, length 3", "000000 C1C2C3 |ABC|"],
      ...["Record 1, length 7", "000000 736F6D65 207465 |some te|"],
      ...["COUNT(*)", "2"],
    ],
  );
  const workspace = new Workspace(files);
  for (const [refused, code] of [
    ["SELECT *DUMP FROM F", "MQ3019"],
    ["SELECT *DUMP FROM MISSING", "MQ3011"],
    ["SELECT *DUMP FROM V WHERE A = 1", "MQ3011"],
  ]) {
    assert.is((await workspace.tryCompile(refused)).diagnostics.at(-1).code, code);
  }
});

test("a library's rows have the types that it declares", async () => {
  const files = {
    "T.map": `RECORD RECFM=FB CODEPAGE=cp037
S 0 3 CHAR\nH * 1 HEX\nN * 2 SIGNED\nW * 8 SIGNED\nD * 2 PACKED(2)\nM * 4 PACKED DATE=YYYYDDD`,
    T: join(ebcdic("é  "), hex("0F FFFE 0000000000000007 050D 2024060F")),
    "use.mjs": `import { rows } from "./job.mjs";
      for await (const row of rows()) console.log(Object.entries(row).map(String).join(), typeof row.W);`,
  };
  const query = `SELECT S AS "__proto__", H, N, W, D, M FROM T`;
  const workspace = new Workspace(files);
  const { types } = await workspace.compile(query, { library: true, verify: true });
  const { stdout } = workspace.node(["use.mjs"]);
  assert.is(stdout, "__proto__,é,H,0F,N,-2,W,7,D,-0.50,M,2024-02-29 bigint\n");
  assert.match(types, /N"?: number;[^]*W"?: bigint;[^]*D"?: string \| null;/);
});

test.run();
