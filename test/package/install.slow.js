import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, hex, PATIENCE, PROJECT, withRdw, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";
import { typeErrors } from "../support/types.js";

const SMF_RECORD = withRdw(hex("1E"), binary(30, 1), binary(0, 4), hex("0124060F"), ebcdic("SYSA"));
const PARQUET = ["-e", "SELECT * FROM LEDGER", "--format", "parquet"];

const CONSUMER = `import { compile, type Diagnostic } from "mqflc";
const result = await compile("SELECT IDD FROM LEDGER", { format: "csv" });
const first: Diagnostic = result.diagnostics[0];
const code: string = result.ok ? result.code : first.code;
await compile("", { format: "xml" });
`;

function succeed(space, program, ...args) {
  const { status, stdout, stderr } = space.spawn(program, args, { timeout: 3 * PATIENCE });
  assert.is(status, 0, `${program} ${args.join(" ")}\n${stderr}`);
  return stdout;
}

/** A repository of the project's files as they are now, committed or not. */
function snapshot() {
  const copy = new Workspace();
  const listed = succeed(copy, "git", "-C", PROJECT, "ls-files", "-zco", "--exclude-standard");
  for (const name of listed.split("\0").filter(Boolean)) {
    const file = path.join(PROJECT, name);
    if (fs.existsSync(file)) fs.cpSync(file, copy.path(name));
  }
  const git = (...args) =>
    succeed(copy, "git", "-c", "user.name=t", "-c", "user.email=t@t", ...args);
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Snapshot", "--no-gpg-sign", "--no-verify");
  return copy;
}

const ORIGINS = {
  "the tarball"() {
    const copy = snapshot();
    fs.symlinkSync(path.join(PROJECT, "node_modules"), copy.path("node_modules"));
    return copy.path(succeed(copy, "npm", "pack", "--silent").trim().split("\n").at(-1));
  },
  "a git URL": () => `git+${pathToFileURL(snapshot().folder)}`,
};

for (const [origin, specifier] of Object.entries(ORIGINS)) {
  test(`the package works when installed from ${origin}`, () => {
    const space = new Workspace({
      ...ledgerFiles(1),
      "SMF.DAY": SMF_RECORD,
      "package.json": '{ "type": "module" }',
      "use.mts": CONSUMER,
    });
    succeed(space, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", specifier());
    const mqflc = (...args) => succeed(space, space.path("node_modules/.bin/mqflc"), ...args);
    const node = (...args) => succeed(space, process.execPath, ...args);

    const smf = "SELECT SMFRTY, SMFDTE, SMFSID FROM SMF.DAY USING MQFL.MAPS(SMF)";
    for (const runtime of ["inline", "import"]) {
      mqflc("-e", smf, "-o", "job.js", "--format", "csv", "--verify", "--runtime", runtime);
      assert.is(node("job.js"), "SMFRTY,SMFDTE,SMFSID\n30,2024-02-29,SYSA\n");
    }

    assert.ok(mqflc(...PARQUET) === space.mqflc(PARQUET).stdout, "jobs do not depend on the place");

    mqflc("-e", "SELECT NAME FROM LEDGER", "-o", "job.mjs");
    const script = `import { compile } from "mqflc"; import { rows } from "./job.mjs";
      for await (const row of rows()) console.log(row.NAME);
      console.log((await compile("SELECT IDD FROM LEDGER")).diagnostics[0].column);`;
    assert.is(node("--input-type=module", "-e", script), "ALPHA\n8\n");
    assert.equal(typeErrors(space.path("use.mts")), ["use.mts:5 TS2322"]);
  });
}

test.run();
