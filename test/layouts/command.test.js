import { test } from "uvu";
import * as assert from "uvu/assert";
import { showLayout } from "../../bin/show-layout.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { ebcdic, hex, withRdw, Workspace } from "../support/index.js";
import { blockWith } from "../project/pages.js";
import { cobol } from "./support.js";

const workspace = new Workspace({
  "my/lib/order.cpy": cobol(
    "01 R.",
    "05 N PIC 9.",
    "88 NONE VALUE 0.",
    "05 COST PIC S9V99 COMP-3 OCCURS 2 DEPENDING N.",
  ),
  "MQFL.MAPS/DCOLV": "OURS 0 1 CHAR",
});

function show(name, options) {
  const diagnostics = new Diagnostics();
  return (
    showLayout(name, { root: workspace.folder, ...options }, diagnostics) ?? diagnostics.all[0]
  );
}

test("the table has each field and condition", () => {
  const lines = [
    "NAME        OFFSET    LENGTH  TYPE",
    "R                0         5  group",
    "  N              0         1  zoned decimal",
    "    NONE                      condition: 0",
    "  COST           1         2  packed decimal, 2 decimals, occurs 0 to 2 by N",
    "",
    "Record length: 5, with every table at its maximum\n",
  ];
  assert.is(show("MY.LIB(ORDER)"), lines.join("\n"));
});

test("JSON has the same facts", () => {
  const { length, fields } = JSON.parse(show(workspace.path("my/lib/order.cpy"), { json: true }));
  const { name, offset, type, occurs } = fields[2];
  assert.equal([length, name, offset, type], [5, "COST", 1, "packed decimal"]);
  assert.equal(occurs, [{ min: 0, max: 2, stride: 2, dependingOn: "N" }]);
});

test("a built-in layout is used unless a file has its name", () => {
  assert.match(show("mqfl.maps(smf)"), /SMFRTY +5 +1 /);
  assert.match(show("MQFL.MAPS(DCOLV)"), "OURS");
  assert.match(show("MQFL.MAPS(NONE)").hint, "the built-in SMF SMF14");
});

test("a name that data and its layout share means the layout", () => {
  const space = new Workspace({ "MY.SALES": ebcdic("AB"), "MY.SALES.map": "CODE 0 2 CHAR" });
  assert.match(space.mqflc(["layout", "MY.SALES"]).stdout, /CODE +0 +2/);
  assert.match(space.mqflc(["inspect", "MY.SALES", "--using", "MY.SALES"]).stdout, /C1C2 +AB/);
});

test("a map gives numbers and dates to a DSECT, and the stored result lists its columns", async () => {
  const space = new Workspace({
    "smf2.txt": "SMF2LEN DS BL4\nSMF2RTY DS BL1\nODD EQU X'01'\nSMF2DTE DS PL4",
    "T.map": blockWith("docs/layouts.md", "SMF2RTY"),
    T: Buffer.concat([withRdw(hex("73 0116058F")), withRdw(hex("74 0116059F"))]),
  });
  const query = "SELECT SMF2DTE, SMF2RTY FROM T WHERE ODD CREATE KEPT; SELECT * FROM KEPT";
  await space.compile(query, { format: "csv" });
  assert.is(space.run().stdout, "SMF2DTE,SMF2RTY\n2016-02-27,115\n");
  assert.match(show(space.path("KEPT")), /SMF2RTY +4 +1 +unsigned binary/);
});

test.run();
