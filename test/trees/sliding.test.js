// Records in which each count follows the table before it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cobol } from "../layouts/support.js";
import { ebcdic, withRdw, Workspace } from "../support/index.js";

const TABLES = Array.from({ length: 16 }, (_, at) => at);

test("a job grows in step with the counts before its field", async () => {
  const tables = TABLES.flatMap((n) => [
    `05 N${n} PIC 9.`,
    `05 T${n} PIC X OCCURS 0 TO 3 DEPENDING N${n}.`,
  ]);
  const elements = TABLES.map((n) => ebcdic(`${n % 4}${"X".repeat(n % 4)}`));
  const workspace = new Workspace({
    "r.cpy": cobol("01 R.", ...tables, "05 IND PIC X.", "05 LAST PIC 99."),
    "T.map": "RECORD RECFM=VB\nINCLUDE 'r.cpy'\nLAST NULL WHEN IND = 'N'",
    T: Buffer.concat(["Y42", "N??"].map((end) => withRdw(elements, ebcdic(end)))),
  });
  const { code } = await workspace.compile("SELECT N15, LAST FROM T", { format: "csv" });
  assert.ok(code.length < 200_000, `${code.length} bytes`);
  assert.is(workspace.run().stdout, "N15,LAST\n3,42\n3,\n");
});

test.run();
