import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, hex, join, withRdw, Workspace } from "../support/index.js";
import { inspected, RECORDS, STOCK, TRIMMED } from "./stock.js";

const flagsIn = ({ text }) => text.match(/(?<=^(Flags:|or) +)--.*/gm) ?? [];
const lines = ["HEX BOLT     12", "WASHER      345", "WING NUT      6"];
const blocks = [0, 50, 100, 150].map((n) =>
  withRdw(TRIMMED.slice(n, n + 50).map((r) => withRdw(r))),
);

for (const [what, bytes, flags] of [
  ["fixed records", join(RECORDS), "FB --lrecl 40 --codepage cp037"],
  ["gzip", gzipSync(join(RECORDS)), "FB --lrecl 40 --codepage cp037"],
  ["RDWs", join(TRIMMED.map((record) => withRdw(record))), "V --codepage cp037"],
  ["blocks", join(blocks), "BDW --codepage cp037"],
  ["Zowe's lengths", join(TRIMMED.map((r) => [binary(r.length, 4), r])), "RECORD --codepage cp037"],
  ["lines", `${lines.join("\r\n")}\r\n`, "TEXT --codepage windows-1252"],
  ["EBCDIC lines", join(lines.map((line) => [ebcdic(line), hex("15")])), "TEXT --codepage cp037"],
])
  test(`gives the flags for ${what}`, async () => {
    assert.equal(flagsIn(await inspected(bytes)), [`--recfm ${flags}`]);
  });

test("gives both families of code page when the bytes do not choose", async () => {
  const bytes = join([1, 2, 3, 4].map((n) => withRdw(binary(n, n))));
  assert.equal(flagsIn(await inspected(bytes)), [
    "--recfm V --codepage cp037",
    "--recfm V --codepage windows-1252",
  ]);
});

for (const [what, bytes, expected] of [
  ["an empty file", "", /It is empty/],
  ["zeros", Buffer.alloc(800), /800 bytes are all X'00'/],
  ["an XMIT file", join(hex("60E0"), ebcdic("INMR01", 78)), /TSO XMIT/],
  ["a file cut short", join(RECORDS).subarray(0, -7), /every 40, but .* leave 33 bytes over/],
  ["records without their RDWs", join(TRIMMED), /quote site rdw/],
])
  test(`gives no flags for ${what}, and says why`, async () => {
    const result = await inspected(bytes);
    assert.match(result.text, expected);
    assert.equal(flagsIn(result), []);
  });

test("reads only the start of 100 GB, or the records asked for", () => {
  const workspace = new Workspace({ "huge.bin": join(RECORDS), "stock.cpy": STOCK });
  // Other systems may not have sparse files.
  fs.truncateSync(workspace.path("huge.bin"), process.platform === "linux" ? 1e11 : 1e6);
  assert.match(workspace.mqflc(["inspect", "huge.bin"]).stdout, "--recfm FB --lrecl 40");
  const { stdout } = workspace.mqflc(["inspect", "huge.bin", "--using", "stock", "--from", "200"]);
  assert.match(stdout, /Record 200, 40 bytes[^]*1441\.31[^]*Later ones were not checked/);
});

test("finds a data set by name, with its catalog entry", () => {
  const entry = { path: "x.bin", layout: "stock.cpy", codepage: "cp273", skip: 1 };
  const workspace = new Workspace({
    "x.bin": join(RECORDS),
    "stock.cpy": STOCK,
    "mqfl.json": JSON.stringify({ datasets: { "MY.STOCK": entry } }),
  });
  const { status, stdout } = workspace.mqflc(["inspect", "my.stock", "--records", "1"]);
  assert.is(status, 0);
  assert.match(stdout, /^MY\.STOCK \(x\.bin\): 8,000 bytes[^]*--codepage cp273\n\nRecord 2,/);
});

test("refuses what it cannot inspect", () => {
  const workspace = new Workspace({ "folder/a": "", "a.bin": join(RECORDS) });
  for (const [args, status, expected] of [
    [["NO.SUCH"], 1, "cannot find the data set NO.SUCH"],
    [["./folder"], 1, "is a folder"],
    [["-"], 1, "save the data to a file"],
    [["a.bin", "--using", "NOPE"], 1, "NOPE"],
    [["a.bin", "--records", "0"], 2, "a whole number above 0"],
  ]) {
    const result = workspace.mqflc(["inspect", ...args]);
    assert.is(result.status, status);
    assert.match(result.stderr, expected);
  }
});

test.run();
