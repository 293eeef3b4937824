// The generated code for the length of a stream's records, in its reader, against a plain model.
import zlib from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkStreamLength } from "../../compiler/check/records/stream-length.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { compileStreamLength } from "../../compiler/inspect/first-records.ts";
import { SourceResolver } from "../../compiler/sources/resolve.ts";
import { streamReader } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { cobol } from "../layouts/support.js";
import { ebcdic, runQuery, Workspace } from "../support/index.js";
import { mutated } from "./mutations.js";
import { NAME, readFile, runs, save, sourceOf } from "./reading.js";

const COPYBOOKS = {
  "LEVELS.cpy": cobol(
    ...["01 HEAD.", "05 H-KIND PIC XX.", "05 FILLER PIC X(7)."],
    ...[
      "01 LINES-REC.",
      "05 L-KIND PIC XX.",
      "05 N PIC 9.",
      "05 E PIC XX OCCURS 9 DEPENDING ON N.",
    ],
    "01 BUFFER PIC X(99).",
  ),
  "AREA.cpy": cobol(
    ...["01 R.", "05 KIND PIC X.", "05 BODY PIC X(8)."],
    ...["05 A REDEFINES BODY.", "10 A1 PIC X(3).", "05 B REDEFINES BODY.", "10 B1 PIC X(5)."],
  ),
};
COPYBOOKS["TAILED.cpy"] = `${COPYBOOKS["AREA.cpy"]}\n${cobol("05 FILLER PIC XX.")}`;

/** Gives a function that reads bytes with a map: whole, in pieces, or in splits. */
function readerFor(map) {
  const space = new Workspace({ ...COPYBOOKS, "T.map": `RECORD RECFM=STREAM\n${map}` });
  const diagnostics = new Diagnostics();
  const resolver = new SourceResolver({ root: space.folder }, diagnostics);
  const resolved = resolver.resolve({ names: [{ name: NAME }] });
  const length = resolved && checkStreamLength(resolved, { diagnostics, resolver });
  assert.equal(
    diagnostics.all.map(({ text }) => text),
    [],
  );
  let pieces;
  const gunzip = async function* () {
    yield* pieces;
  };
  const { spec } = sourceOf({ recfm: "STREAM", advisor: undefined, gunzip });
  const source = streamReader(spec, compileStreamLength(length));
  return async (bytes, { piece, size } = {}) => {
    const count = piece ? Math.ceil(bytes.length / piece) : 0;
    pieces = Array.from({ length: count }, (_, n) => bytes.subarray(n * piece, (n + 1) * piece));
    const { file, run } = save(source, piece ? zlib.gzipSync("") : bytes);
    if (!size) return readFile(source, file, run);
    const records = [];
    for await (const split of splitsOf(source, file, run, size))
      records.push(...(await readFile(source, file, run, { split })).records);
    return { records };
  };
}

const x = (count) => "X".repeat(count);
const TYPES = "TYPE A WHEN KIND = 'A'\nTYPE B WHEN KIND = 'B'";

/** Each has a map, and the record that it should find for two digits and a record number. */
const MODELS = {
  "a length field": [
    "K 0 1 CHAR\nSIZE * 3 ZONED\nLENGTH IS SIZE + 4",
    (a, b) => `K0${a}${b}${x(10 * a + b)}`,
  ],
  "a length by text, behind a prefix": [
    "RECORD PREFIX-BYTES=2\nK 0 3 CHAR\nLENGTH IS CASE WHEN K = 'A' THEN 5 WHEN K = 'AAB' THEN 9 END",
    (a) => (a % 2 ? "ppA  " : "ppAAB1234"),
  ],
  "01 levels as types": [
    "INCLUDE LEVELS\nTYPE HEAD WHEN H-KIND = 'H'\nTYPE LINES-REC WHEN L-KIND = 'HL' PARENT HEAD",
    (a, b) => (a < 3 ? `H ${x(7)}` : `HL${b}${x(2 * b)}`),
  ],
  "redefinitions as types": [`INCLUDE AREA\n${TYPES}`, (a) => (a % 2 ? `A${x(3)}` : `B${x(5)}`)],
  "redefinitions that FILLER follows": [
    `INCLUDE TAILED\n${TYPES}`,
    (a) => `${"AB"[a % 2]}${x(10)}`,
  ],
  "types by their lengths, and others that WHERE passes over": [
    "INCLUDE AREA\nN 0 1 ZONED\nLENGTH IS N + 1\nTYPE A WHEN RECORD_LENGTH() > 5\nWHERE N > 4",
    (a) => `${a}${x(a)}`,
  ],
  "a header by its number": [
    "INCLUDE AREA\nTYPE A WHEN MOD(RECORD_NUMBER(), 3) = 1\nTYPE B WHEN TRUE",
    (a, b, number) => x(number % 3 === 1 ? 4 : 6),
  ],
  "sections as types": [
    `KIND 0 1 CHAR\nSECTION A\nA1 0 3 CHAR\nEND\nSECTION B\nN 0 1 ZONED
     SECTION C COUNT N\nC1 0 2 CHAR\nEND\nEND\n${TYPES}`,
    (a, b) => (a % 2 ? `A${x(3)}` : `B${b}${x(2 * b)}`),
  ],
  "sections in a row, behind a prefix": [
    `RECORD PREFIX-BYTES=1\nL 0 1 ZONED\nSECTION S LENGTH L\nS1 0 9 CHAR\nEND\nN * 1 ZONED
     SECTION O WHEN N > 4\nO1 0 2 CHAR\nEND\nSECTION C COUNT N\nC1 0 3 CHAR\nEND\nFILLER * 1 CHAR`,
    (a, b) => `p${a}${x(a)}${b}${x(b > 4 ? 2 : 0)}${x(3 * b)}.`,
  ],
  "a triplet": [
    "O 0 1 ZONED\nN * 1 ZONED\nSECTION S AT O + 2 LENGTH 2 COUNT N\nS1 0 1 CHAR\nEND",
    (a, b) => `${a}${b}${b > 0 ? x(a + 2 * b) : ""}`,
  ],
  "types of a copybook in a section": [
    `SEQ 0 2 CHAR\nSECTION S\nINCLUDE AREA\nEND\n${TYPES}`,
    (a) => (a % 2 ? `00A${x(3)}` : `00B${x(5)}`),
  ],
  "a length that lies after a section": [
    "L 0 1 ZONED\nSECTION S LENGTH L\nS1 0 9 CHAR\nEND\nM * 1 ZONED\nLENGTH IS 2 + L + COALESCE(M, 0)",
    (a, b) => `${a}${x(a)}${b}${x(b)}`,
  ],
};

const digits = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { minLength: 1, maxLength: 12 });

for (const [what, [map, recordOf]] of Object.entries(MODELS)) {
  test(`finds the records of ${what}, wherever reads end`, async () => {
    const read = readerFor(map);
    const cases = digits.chain((pairs) => {
      const records = pairs.map(([a, b], at) => ebcdic(recordOf(a, b, at + 1)));
      const bytes = Buffer.concat(records);
      return fc.tuple(
        fc.constant({ records, bytes }),
        mutated(bytes),
        fc.integer({ min: 1, max: 9 }),
      );
    });
    await fc.assert(
      fc.asyncProperty(cases, async ([{ records, bytes }, damaged, size]) => {
        for (const how of [{}, { piece: size }, { size }]) {
          const found = await read(bytes, how);
          assert.equal(found.error ?? found.records, records);
        }
        const [whole, pieces] = [await read(damaged), await read(damaged, { piece: size })];
        assert.equal([pieces.records, pieces.error], [whole.records, whole.error]);
        const taken = Buffer.concat(whole.records).length;
        if (!whole.error) assert.is(taken, damaged.length);
        else assert.match(whole.error, `record ${whole.records.length + 1}, at byte ${taken}: `);
      }),
      runs(8),
    );
  });
}

const BINARY = "N 0 4 SIGNED\nU 0 4 BINARY\n";
for (const [line, bytes, problem] of [
  ["LENGTH IS N", [0, 0, 0, 0], "its length is 0, which is no whole number above 0"],
  ["LENGTH IS N", [255, 255, 255, 255], "its length is -1,"],
  ["LENGTH IS U * U", [255, 255, 255, 255], "past the limit of 16 MiB"],
  ["LENGTH IS NULLIF(N, 7)", [0, 0, 0, 7], "its length is NULL"],
  ["LENGTH IS 4 + MOD(7, N)", [0, 0, 0, 0], "its length is unknown: an expression divides by zero"],
  [
    "SECTION S COUNT U\nX 0 9 CHAR\nEND",
    [255, 255, 255, 255],
    "section S has offset 4, length 9, count 4294967295",
  ],
  [
    "SECTION S\nX 0 1 CHAR\nEND\nTYPE S WHEN N = 1",
    [0, 0, 0, 2],
    "its length is unknown: the record, which starts X'00000002', is of no type",
  ],
  [
    "SECTION S\nX 0 1 CHAR\nEND\nTYPE S WHEN N = 1\nLENGTH IS N",
    [0, 0, 0, 4],
    "the record, which starts X'00000004', is of no type",
  ],
]) {
  test(`a job stops where ${problem}`, async () => {
    const data = Buffer.concat([
      Buffer.from(bytes),
      Buffer.alloc(line.includes("COUNT") ? 17 << 20 : 9),
    ]);
    const { error } = await readerFor(BINARY + line)(data, { piece: 1 << 20 });
    assert.match(error, "record 1, at byte 0: ");
    assert.match(error, problem);
  });
}

test("LENGTH IS means STREAM unless another recfm is given, and may not need itself", async () => {
  const files = { "T.map": "N 0 1 ZONED\nTEXT * 2 CHAR\nLENGTH IS N", T: ebcdic("2A3BC1") };
  const query = "SELECT TEXT FROM T WHERE TEXT IS NOT NULL";
  const { stdout, workspace } = await runQuery(query, { files, format: "csv", verify: true });
  assert.is(stdout, "TEXT\nA\nBC\n");
  assert.match((await workspace.tryCompile(query, { recfm: "FB" })).report, "note MQ3082");
  for (const [value, code] of [
    ["RECORD_LENGTH()", /error MQ3083/],
    ["TEXT", /error .*LENGTH IS/],
  ]) {
    workspace.write("T.map", `TEXT 0 2 CHAR\nLENGTH IS ${value}`);
    assert.match((await workspace.tryCompile(query)).report, code);
  }
});

test.run();
