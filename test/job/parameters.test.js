import { test } from "uvu";
import * as assert from "uvu/assert";
import { withParameters } from "../../runtime/job/parameters.ts";
import { ebcdic, failureOf, Workspace } from "../support/index.js";

/** 2024-03-01. */
const SETTINGS = { today: 19_783 };
const spec = (kind, more) => ({ name: "P", typeName: "T", kind, ...more });
const valueOf = (one, text) => withParameters(SETTINGS, [one], [["p", text]]).parameters[0];

const AMOUNT = spec("decimal", { scale: 2, least: "-999.99", most: "999.99" });
const WIDE = spec("decimal", { scale: 0, least: `-${"9".repeat(38)}`, most: "9".repeat(38) });
const LATIN = String.fromCharCode(...Array(256).keys());
const TEXT = spec("text", { width: 3, pages: { latin: LATIN } });
const NAME = spec("text", { width: 44, pages: {}, forms: ["DSNAME"] });

test("a value becomes the digits or the bytes of its type", () => {
  for (const [one, text, expected] of [
    [AMOUNT, "-1.5", "-150"],
    [AMOUNT, "999.990", "99999"],
    [WIDE, "9".repeat(38), "9".repeat(38)],
    [spec("float"), "1e-3", "0.001"],
    [spec("date"), "2024-02-29", "2024060"],
    [spec("date"), "*", "2024061"],
    [spec("date"), "*-30", "2024031"],
    [spec("date"), "* + 306", "2025001"],
    [spec("time", { scale: 2 }), "18:01:33.54", "6489354"],
    [spec("timestamp", { scale: 0 }), "1969-12-31T23:59:59", "-1"],
    [spec("timestamp", { scale: 6 }), "*-1", "1709164800000000"],
    [TEXT, "", { "utf-8": "", latin: "" }],
    [TEXT, "e\u0301=    ", { "utf-8": "c3a93d20", latin: "e93d20" }],
    [NAME, "A.B", { "utf-8": "412e42" }],
  ]) {
    assert.equal(valueOf(one, text), expected, text);
  }
});

test("a value that does not fit is refused, never rounded or cut", () => {
  for (const [one, texts, words] of [
    [AMOUNT, ["1000", "0.001", "", "1,5", "0x10", "1e999999"], "from -999.99 to 999.99"],
    [spec("float"), ["NaN", "1e999", ""], "a number"],
    [spec("date"), ["2023-02-29", "*-9999999", "*30", "", "1/2/24"], "a date"],
    [spec("time", { scale: 0 }), ["24:00", "8:00:00.5"], "a time"],
    [TEXT, ["abcd"], "at most 3 characters"],
    [TEXT, ["Ж"], 'latin, which has no "Ж" (U+0416)'],
    [TEXT, ["\ud800", "\ufffd"], "valid UTF-8"],
    [NAME, ["A.*", "", "A B"], "a data set name"],
  ]) {
    for (const text of texts) {
      assert.throws(
        () => valueOf(one, text),
        ({ message }) => message.includes(words),
        text,
      );
    }
  }
});

const files = {
  "T.map": "RECORD RECFM=FB CODEPAGE=cp037\nNAME 0 4 CHAR\nN 4 2 ZONED\n",
  T: ebcdic("ANNA01BOB 20CY  30"),
};
const QUERY = `DECLARE WHO VARCHAR(4); DECLARE LEAST INTEGER DEFAULT 2;
  SELECT NAME FROM T WHERE N >= :LEAST AND NAME <> :WHO`;

async function compiled(query, options) {
  const space = new Workspace(files);
  return Object.assign(space, await space.compile(query, { verify: true, ...options }));
}

for (const runtime of ["inline", "tiny"]) {
  test(`a job takes --set, and lists its parameters: ${runtime}`, async () => {
    const space = await compiled(QUERY, { format: "csv", runtime });
    assert.is(space.run(["--set", "who=BOB"]).stdout, "NAME\nCY\n");
    assert.is(space.run(["--set=WHO=", "--set", "LEAST=-1"]).stdout, "NAME\nANNA\nBOB\nCY\n");
    const { stdout } = space.run(["--help"]);
    assert.match(stdout, /WHO +VARCHAR\(4\), required\n +LEAST +INTEGER, default: 2\n/);
    assert.match(stdout, "--set NAME=VALUE");
  });
}

test("wrong parameters are wrong usage, before any output", async () => {
  const space = await compiled(QUERY);
  for (const [args, words] of [
    ["", "WHO (VARCHAR(4)) needs a value: give --set WHO=VALUE"],
    ["--set", "--set takes NAME=VALUE"],
    ["--set WHO", '--set takes NAME=VALUE, not "WHO"'],
    ["--set WHOM=A", "unknown parameter WHOM: the query declares WHO, LEAST"],
    ["--set WHO=A --set who=B", "WHO is set twice"],
    ["--set WHO=ANNIE", "at most 4 characters"],
    ["--set WHO=A --set LEAST=1.5", "a whole number from -2147483648 to 2147483647"],
  ]) {
    const { status, stdout, stderr } = space.run(args.split(" ").filter(Boolean));
    assert.equal([status, stdout], [2, ""], args);
    assert.match(stderr, words);
  }
});

test("worker threads have the values", async () => {
  const space = await compiled(QUERY, { format: "csv" });
  space.write("T", Buffer.concat(Array(1_000_000).fill(files.T)));
  const { stdout, stderr } = space.run(["--set", "WHO=BOB", "--threads", "2", "--stats"]);
  assert.ok(stdout === `NAME\n${"CY\n".repeat(1_000_000)}`);
  assert.is(JSON.parse(stderr).threads, 2);
});

test("mqflc run passes them on", () => {
  const space = new Workspace(files);
  const run = (query) => space.mqflc(["run", "--format", "csv", "--set", "WHO=CY", "-e", query]);
  assert.is(run(QUERY).stdout, "NAME\nBOB\n");
  const { status, stderr } = run("SELECT NAME FROM T");
  assert.is(status, 2);
  assert.match(stderr, "unknown parameter WHO: the query declares none");
});

test("a template writes them as data", async () => {
  const space = await compiled(`DECLARE TO VARCHAR; DECLARE NOTE VARCHAR; DECLARE SINCE DATE;
SELECT NAME FROM T WHERE N = 1 FORMAT OPTIONS COMPRESS FORMAT FOLLOWS
<HEADER>
{:SINCE} {:NOTE}
<DETAIL>
MOVE {NAME} {:TO:VOLSER} {:NOTE:QUOTED}`);
  const args = ["--today", "2024-03-01", "--set", "SINCE=*-1", "--set", "NOTE={N}'Ж\n", "--set"];
  const expected = "2024-02-29 {N}'Ж?\nMOVE ANNA V4 '{N}''Ж?'\n";
  assert.is(space.run([...args, "TO=V4"]).stdout, expected);
  assert.is(space.run([...args, "TO=V*"]).status, 2);
});

test("a library takes set, and runs with different values may overlap", async () => {
  const space = await compiled(QUERY, { library: true });
  assert.match(space.types, /readonly WHO: string;\s+readonly LEAST\?: number \| bigint \| string/);
  const { rows } = await import(space.path("job.mjs"));
  async function names(set) {
    const all = [];
    for await (const { NAME } of rows({ root: space.folder, set })) all.push(NAME);
    return all.join();
  }
  const sets = [{ WHO: "BOB" }, { WHO: "CY", LEAST: 0n }, { WHO: "", LEAST: undefined }];
  assert.equal(await Promise.all(sets.map(names)), ["CY", "ANNA,BOB", "BOB,CY"]);
  assert.match((await failureOf(names({}))).message, 'the option set: { "WHO": VALUE }');
  assert.match((await failureOf(names({ WHO: null }))).message, "the option set must be");
});

test.run();
