import { test } from "uvu";
import * as assert from "uvu/assert";
import { join, withRdw, Workspace } from "../support/index.js";
import { RECORDS, STOCK, translated, TRIMMED } from "./stock.js";

const TEXT_MODE = /hint: a text-mode transfer damages .* again in binary/;
const STRIPPED = /hint: .* the transfer dropped their RDWs/;

const asLines = (records, end) => records.map((record) => translated(record) + end).join("");
const stripped = join(TRIMMED);

const ACCIDENTS = {
  "FTP in text mode": [Buffer.from(asLines(RECORDS, "\r\n"), "latin1"), TEXT_MODE],
  "a text transfer to UTF-8, without blanks": [asLines(TRIMMED, "\n"), TEXT_MODE],
  "a translation without line ends": [
    Buffer.from(asLines(RECORDS, ""), "latin1"),
    /hint: .*undo that with `iconv -f ISO-8859-1/,
  ],
  "stripped RDWs": [stripped, STRIPPED],
  "stripped RDWs, in a size that the length divides": [
    stripped.subarray(0, stripped.length - (stripped.length % 40)),
    STRIPPED,
  ],
  "unexpected RDWs": [
    join(RECORDS.map((record) => withRdw(record))),
    /hint: it fits variable records with RDWs: compile with --recfm V/,
    { flags: ["--recfm", "FB"] },
  ],
  "a field that is two bytes off": [
    join(RECORDS),
    /hint: COST is valid in every sampled record at offset 20, 2 bytes later/,
    { layout: STOCK.replace("X(20)", "X(18)").replace("X(11)", "X(13)") },
  ],
  "a layout that is too short": [
    join(RECORDS),
    /hint: its records seem to be 40 bytes long, not 37/,
    { layout: STOCK.replace("X(11)", "X(8)") },
  ],
};

for (const [name, [data, cure, { layout = STOCK, flags = [] } = {}]] of Object.entries(ACCIDENTS))
  test(`inspect and a job name one cure for ${name}`, () => {
    const workspace = new Workspace({ DATA: data, "STOCK.cpy": layout });
    const inspection = workspace.mqflc(["inspect", "DATA", "--using", "STOCK", ...flags]);
    const job = workspace.mqflc(["run", "-e", "SELECT * FROM DATA USING STOCK", ...flags]);
    assert.equal([inspection.status, job.status], [1, 1]);
    assert.match(inspection.stdout, cure);
    assert.match(job.stderr, cure);
    assert.match(inspection.stdout, /^error: .*/m.exec(job.stderr)[0]);
  });

test.run();
