// The pages about maps and record types, against real jobs.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedJob } from "../computed/support.js";
import { cobol } from "../layouts/support.js";
import { binary, ebcdic, hex, join, packed, PROJECT, withRdw } from "../support/index.js";
import { withSections } from "../support/smf.js";
import { blocksOf, blockWith, read } from "./pages.js";

const GUIDE = "docs/record-types.md";
const EXAMPLE = "examples/table-for-each-type";

function segment(code, name, ...fields) {
  const data = join(fields);
  const header = [binary(code, 1), hex("00 0023"), binary(data.length, 2), ebcdic(name, 8)];
  return withRdw(header, Buffer.alloc(21), data);
}

const shared = new SharedJob({
  "unload.map": blockWith(GUIDE, "RGUSEGNM"),
  "patient.cpy": cobol("01 PATIENT-SEG.", "05 PATIENT-NO PIC 9(4).", "05 SURNAME PIC X(8)."),
  "visit.cpy": cobol("01 VISIT-SEG.", "05 WARD PIC X(2).", "05 DAYS PIC S9(3) COMP-3."),
  "unload.dat": join(
    withRdw(hex("0080"), Buffer.alloc(60)),
    segment(1, "PATIENT", ebcdic("1001OKAFOR  ")),
    segment(2, "VISIT", ebcdic("A1"), packed(3, 2)),
    segment(1, "PATIENT", ebcdic("1002SILVA   ")),
    segment(2, "VISIT", ebcdic("B2"), packed(12, 2)),
  ),
  "lines.map": blockWith("docs/maps.md", "TOTAL ="),
  "lines.dat": join(binary(2, 2), packed(60000, 4), binary(1, 2), packed(950, 4)),
  "staff.map": blockWith("docs/maps.md", "BONUS-IND"),
  "employee.cpy": cobol("01 R.", "05 BONUS PIC S9(3) COMP-3.", "05 BONUS-IND PIC X."),
  "staff.dat": hex("005C00 FFFF6F"),
  "devices.map": blockWith("docs/maps.md", "SECTION DEVICE"),
  "devices.dat": withRdw(ebcdic("SYSA"), hex("000A 000A 0001"), ebcdic("PRD001"), binary(7, 4)),
  "users.map": blockWith("docs/built-in-layouts.md", "USERSOF"),
  "users.dat": withSections({ type: 200, stamp: "2025-06-30 12:00" }, 32, {
    24: [ebcdic("JSMITH", 8), ebcdic("OPER2", 8)],
  }),
  "smf.dat": fs.readFileSync(path.join(PROJECT, "examples/cpu-by-job/smf.dat")),
});
fs.cpSync(path.join(PROJECT, EXAMPLE), shared.workspace.folder, { recursive: true });

test("the guide shows its example's files", () => {
  for (const file of ["sales.cpy", "sales.map", "query.sql"])
    assert.match(read(GUIDE), read(`${EXAMPLE}/${file}`));
});

const transcripts = blocksOf(GUIDE)
  .filter(({ language }) => language === "console")
  .map(({ text }) => /^\$ (.*)\n([^]*)/.exec(text).slice(1));

for (const [command, shown] of transcripts) {
  const [, query] = /^mqflc run --format csv -e "(.*)"$/.exec(command) ?? [];
  // Starting the compiler takes a second, so the plain queries share a job.
  if (query) {
    shared.test(command, query, async (run) => {
      await run();
      assert.fixture(shared.workspace.read("out.csv"), shown);
    });
  } else {
    test(command, () => {
      const { stdout } = shared.workspace.shell(command);
      for (const part of shown.split("...\n")) assert.match(stdout, part);
    });
  }
}

shared.givesOnce("the IMS unload", blockWith(GUIDE, "FROM UNLOAD"), "1001,A1,3 1002,B2,12");
shared.givesOnce("computed fields", "SELECT TOTAL FROM LINES WHERE LARGE", "1200.00");
shared.givesOnce("null indicators", "SELECT BONUS FROM STAFF", "5 ");
shared.givesOnce("sections", "SELECT ID, DEVICE.* FROM DEVICES, UNNEST(DEVICE)", "SYSA,PRD001,7");
shared.givesOnce("another SMF type", "SELECT USERID FROM USERS U, UNNEST(USERS)", "JSMITH OPER2");
shared.givesOnce(
  "the EXCP sections",
  blockWith("docs/built-in-layouts.md", "UNNEST(EXCP)"),
  ["TAPE1,88100", "DISK1,41000", "DISK2,47100"]
    .map((dd) => `2025-06-30 01:58:11.30,BACKUP,${dd}`)
    .join(" "),
);

test.run();
