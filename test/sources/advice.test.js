// Advice is followed here, and must give the right rows.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { whatWouldFit } from "../../runtime/input/detect/advice.ts";
import { containerOf } from "../../runtime/input/detect/containers.ts";
import { RECORDS, STOCK } from "../inspect/stock.js";
import { binary, ebcdic, hex, join, packed, withRdw, Workspace } from "../support/index.js";

const whole = (bytes) => ({ bytes, size: bytes.length });

/** Compiles a query on T, and runs it. `messages` are the compiler's and the job's. */
async function attempt(space, query, options) {
  const { ok, report, code } = await space.tryCompile(query, { format: "csv", ...options });
  if (!ok) return { status: 1, messages: report };
  space.write("job.js", code);
  const { status, stdout, stderr } = space.run();
  return { status, stdout, messages: report + stderr };
}

for (const [translate, records] of [
  ["dd conv=ascii", RECORDS],
  ["dd conv=ascii", RECORDS.map((record) => withRdw(record))],
  ["iconv -f IBM037 -t UTF-8", RECORDS],
]) {
  test(`${translate} on records of ${records[0].length} bytes is undone`, async () => {
    const space = new Workspace({ ORIGINAL: join(records), "T.cpy": STOCK });
    space.shell(`${translate} < ORIGINAL > T`);
    const { status, messages } = await attempt(space, "SELECT * FROM T");
    assert.is(status, 1);
    assert.not.match(messages, "beyond repair");
    space.shell(/`(.*?)`/.exec(messages)[1].replace("FILE", "T"));
    assert.ok(space.bytes("NEW").equals(join(records)));
  });
}

test("a length at which the bytes merely repeat is not offered", () => {
  const element = (n) => [ebcdic("ITEM"), packed(n % 7, 5)];
  const bytes = join(Array.from({ length: 401 }, (_, n) => element(n)));
  const probes = [
    ["text", 0, 4],
    ["packed", 4, 5],
    ["packed", 85, 5],
  ];
  const advice = (framing) =>
    whatWouldFit(whole(bytes), { recfm: "FB", isEbcdic: true, ...framing }).join();
  assert.not.match(advice({ lrecl: 90, probes }), "--lrecl");
  assert.not.match(advice({ lrecl: 12, probes: [["packed", 0, 5]] }), "--lrecl");
  assert.match(advice({ lrecl: 12, probes: probes.slice(0, 2) }), "--lrecl 9");
});

const LINES = { "T.map": "NAME 0 8 CHAR\nQTY * 3 ZONED" };
const ROWS = "NAME,QTY\nANN,1\nBOB,22\nCAT,333\nDAN,4\n";
const BODY = "ANN     001\nBOB     022\nCAT     333\nDAN     004\n";

for (const heading of ["NAME    QTY\n", "NAME    QUANTITY\n------- --------\n"]) {
  test(`the heading ${JSON.stringify(heading)} is passed over`, async () => {
    const space = new Workspace({ ...LINES, T: heading + BODY });
    const skip = Number(/--skip (\d)/.exec((await attempt(space, "SELECT * FROM T")).messages)[1]);
    assert.is((await attempt(space, "SELECT * FROM T", { skip })).stdout, ROWS);
  });
}

test("tabs that stand for blanks are expanded, and are a warning where no value is invalid", async () => {
  const space = new Workspace({ ...LINES, T: BODY.replace(/ +/g, "\t") });
  const { messages } = await attempt(space, "SELECT NAME FROM T");
  assert.match(messages, "warning MQ3035");
  space.shell(`${/`(.*?)`/.exec(messages)[1].replace("FILE", "T")}; mv NEW T`);
  assert.equal(await attempt(space, "SELECT * FROM T", { recfm: "TEXT" }), {
    status: 0,
    stdout: ROWS,
    messages: "",
  });
});

test("a tab within a line of the full length is data", async () => {
  const space = new Workspace({ ...LINES, T: BODY.replaceAll("     ", "\tX   ") });
  assert.is((await attempt(space, "SELECT QTY FROM T", { recfm: "TEXT" })).messages, "");
});

const block = (flags, record) => [hex(flags), binary(record.length, 2), record];
const BLOCKS = join(
  RECORDS.map((record) => block("80", record)),
  hex("400000"),
);

for (const [name, bytes] of [
  ["bzip2", hex("425A6839 314159265359 0102")],
  ["zip", hex("504B0304 1400 0000 0800")],
  ["Zstandard", hex("28B52FFD 2400")],
  ["XMIT", join(hex("60E0"), ebcdic("INMR01", 78))],
  ["TERSE", join(hex("05000050 04006D10 00000050"), Buffer.alloc(1012, 0x5a))],
  ["block mode", BLOCKS],
]) {
  test(`${name} is known by its bytes`, () =>
    assert.match(containerOf(whole(bytes), 40).name, name));
}

test("records are no container, nor are blocks whose headers the layout describes", () => {
  const described = join(RECORDS.map((record) => block("80", record)));
  const long = join(RECORDS.map((record) => withRdw(record, Buffer.alloc(468))));
  for (const bytes of [
    join(RECORDS),
    long,
    Buffer.alloc(4096, 0x40),
    Buffer.alloc(4096),
    described,
  ]) {
    assert.is(containerOf(whole(bytes), 43), undefined);
  }
});

test("the compiler refuses a container, and so does a job that meets one in a pipe", async () => {
  const space = new Workspace({ T: BLOCKS, "T.cpy": STOCK });
  assert.match(
    (await space.tryCompile("SELECT NAME FROM T")).report,
    /MQ3036.*block mode[^]*mode s/,
  );
  await space.compile("SELECT NAME FROM DD IN USING T");
  const { status, stdout, stderr } = space.run(["--dd", "IN=-"], { input: BLOCKS });
  assert.equal([status, stdout], [1, ""]);
  assert.match(stderr, "block mode");
});

test.run();
