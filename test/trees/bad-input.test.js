// Offsets, counts and lengths from the data that point outside their record.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedJob } from "../computed/support.js";
import { cobol } from "../layouts/support.js";
import { binary, ebcdic, failureOf, hex, join, packed, withRdw } from "../support/index.js";

const FOUR_BILLION = 4_000_000_000;

const shared = new SharedJob({
  "SECTIONS.map": `RECORD RECFM=VB CODEPAGE=cp037
    POS    0 8 SIGNED
    WIDTH  * 8 SIGNED
    NUM    * 8 SIGNED
    SECTION ONE AT POS LENGTH WIDTH
      FIRST 0 2 CHAR
    END
    SECTION EVERY AT POS LENGTH WIDTH COUNT NUM
      NAME 0 2 CHAR
    END`,
  "NESTED.map": `RECORD RECFM=VB CODEPAGE=cp037
    NUM 0 1 BINARY
    SECTION OUTER-PART LENGTH 5 COUNT NUM
      N 0 2 PACKED
      SECTION INNER-PART COUNT N
        NAME 0 1 CHAR
      END
    END`,
  "TYPED.map": `RECORD RECFM=VB CODEPAGE=cp037
    KIND 0 1 CHAR
    SECTION BODY AT 1
      NUM 0 1 BINARY
      SECTION EVERY COUNT NUM
        QTY 0 1 ZONED
        QTY NULL WHEN NUM = 0
      END
    END
    TYPE BODY WHEN KIND = 'B'`,
  "TABLES.map": "RECORD RECFM=VB CODEPAGE=cp037\nINCLUDE 'table.cpy'",
  "table.cpy": cobol(
    "01 R.",
    "05 KIND PIC 9.",
    "05 N PIC S9(18) COMP.",
    "05 ITEM PIC X(2) OCCURS 0 TO 30000 DEPENDING ON N.",
  ),
  "UNLOAD.map": "RECORD RECFM=VB CODEPAGE=cp037\nINCLUDE 'row.cpy'",
  "row.cpy": cobol("01 R.", "10 NAME.", "49 NAME-LEN PIC S9(4) COMP.", "49 NAME-TEXT PIC X(4)."),
  "STREAM.map": `RECORD RECFM=STREAM CODEPAGE=cp037
    SIZE 0 8 SIGNED
    NAME * 2 CHAR
    LENGTH IS SIZE`,
});
const { workspace } = shared;

const rowsWritten = () => workspace.read("out.csv").split("\n").slice(1, -1).join(" ");

/** Runs on a file whose second record is bad. */
function runAround(run, good, bad, onInvalid) {
  workspace.write("in.dat", join(good, bad, good));
  return run({ dd: { IN: workspace.path("in.dat") }, onInvalid });
}

/** Each of `faults` stops the job at its record, is NULL under `null`, and drops it under `skip`. */
function testFaults(query, { good, faults, names, rows, whenNull }) {
  shared.test(query, query, async (run) => {
    for (const [fault, bad] of Object.entries(faults)) {
      const { name, message } = await failureOf(runAround(run, good, bad, "fail"));
      assert.is(name, "JobError", message);
      assert.match(message, /record 2\b/, fault);
      assert.match(message, names, fault);
      for (const [onInvalid, between] of Object.entries({ null: whenNull, skip: [] })) {
        const { stats } = await runAround(run, good, bad, onInvalid);
        assert.is(rowsWritten(), [rows, ...between, rows].join(" "), `${fault}, ${onInvalid}`);
        assert.is(stats.invalidValues, 1, `${fault}, ${onInvalid}`);
      }
    }
  });
}

const long = (value) => binary(value, 8);
const triplet = (...values) => withRdw(values.map(long), ebcdic("AABB"));

const BAD_PLACES = {
  "an offset at the end": triplet(28, 2, 2),
  "an offset of four billion": triplet(FOUR_BILLION, 2, 2),
  "an offset that is sound in 32 bits": triplet(2 ** 32 + 24, 2, 2),
  "an offset past 2^53": triplet(2n ** 62n, 2, 2),
  "a negative offset": triplet(-2, 2, 2),
  "a length one past the end": triplet(24, 5, 1),
  "a length of four billion": triplet(24, FOUR_BILLION, 1),
  "a negative length": triplet(26, -2, 1),
};

const BAD_TABLES = {
  ...BAD_PLACES,
  "a length of zero": triplet(24, 0, 2),
  "four billion of no length": triplet(24, 0, FOUR_BILLION),
  "a count one too many": triplet(24, 2, 3),
  "a count of four billion": triplet(24, 2, FOUR_BILLION),
  "a size that is sound in 32 bits": triplet(24, 2, 2 ** 31 + 1),
  "a negative count": triplet(24, 2, -1),
  "a negative count of a negative length": triplet(24, -2, -2),
};

const NULL = '""';
const good = triplet(24, 2, 2);

testFaults("SELECT FIRST FROM DD IN USING SECTIONS", {
  ...{ good, faults: BAD_PLACES, names: "ONE" },
  ...{ rows: "AA", whenNull: [NULL] },
});

testFaults("SELECT NAME FROM DD IN USING SECTIONS, UNNEST(EVERY)", {
  ...{ good, faults: BAD_TABLES, names: "EVERY" },
  ...{ rows: "AA BB", whenNull: [] },
});

testFaults("SELECT NAME FROM DD IN USING SECTIONS LEFT JOIN UNNEST(EVERY)", {
  ...{ good, faults: BAD_TABLES, names: "EVERY" },
  ...{ rows: "AA BB", whenNull: [NULL] },
});

testFaults("SELECT NAME(1) FROM DD IN USING SECTIONS", {
  ...{ good, faults: BAD_TABLES, names: "EVERY" },
  ...{ rows: "AA", whenNull: [NULL] },
});

const nested = (count) => withRdw(binary(2, 1), packed(1, 2), ebcdic("A  "), count, ebcdic("BCD"));

testFaults("SELECT NAME FROM DD IN USING NESTED, UNNEST(OUTER-PART), UNNEST(INNER-PART)", {
  good: nested(packed(2, 2)),
  faults: {
    "an inner count past the end": nested(packed(4, 2)),
    "an inner count that is no number": nested(hex("FFFF")),
  },
  ...{ names: /INNER-PART|\bN\b/, rows: "A B C", whenNull: ["A"] },
});

const table = (count, kind = "1") => withRdw(ebcdic(kind), long(count), ebcdic("AABB"));

testFaults("SELECT ITEM FROM DD IN USING TABLES, UNNEST(ITEM)", {
  good: table(2),
  faults: {
    "a count past the maximum": table(30_001),
    "a count of four billion": table(FOUR_BILLION),
    "a negative count": table(-1),
  },
  ...{ names: /ITEM|\bN\b/, rows: "AA BB", whenNull: [] },
});

testFaults("SELECT ITEM FROM DD IN USING TABLES CROSS JOIN UNNEST(ITEM)", {
  ...{ good: table(2), faults: { "a count past the end": table(3) } },
  ...{ names: /ITEM|\bN\b/, rows: "AA BB", whenNull: ["AA BB"] },
});

const varchar = (length) => withRdw(binary(length, 2), ebcdic("ABCD"));

testFaults("SELECT NAME FROM DD IN USING UNLOAD", {
  good: varchar(3),
  faults: { "a length past the text": varchar(5), "a negative length": varchar(-1) },
  ...{ names: "NAME", rows: "ABC", whenNull: [NULL] },
});

shared.test(
  "a bad section does no harm to a query that does not need it",
  "SELECT NAME FROM DD IN USING SECTIONS, UNNEST(EVERY) WHERE NUM < 3",
  async (run) => {
    await runAround(run, good, BAD_TABLES["a count of four billion"], "fail");
    assert.is(rowsWritten(), "AA BB AA BB");
  },
);

shared.test(
  "another type's bytes are no count, also in the row of a LEFT JOIN",
  "SELECT KIND, QTY FROM DD IN USING TYPED LEFT JOIN UNNEST(EVERY)",
  async (run) => {
    await runAround(run, withRdw(hex("C2 01 F7")), withRdw(ebcdic("XYZ")), "fail");
    assert.is(rowsWritten(), "B,7 X, B,7");
  },
);

shared.test(
  "a test of NULL guards a count too",
  "SELECT ITEM FROM DD IN USING TABLES, UNNEST(ITEM) WHERE KIND = 1",
  async (run) => {
    await runAround(run, table(2), table(FOUR_BILLION, " "), "fail");
    assert.is(rowsWritten(), "AA BB AA BB");
  },
);

shared.test(
  "a record's bad length stops a STREAM, whatever --on-invalid says",
  "SELECT NAME FROM DD IN USING STREAM",
  async (run) => {
    const sized = (size) => join(long(size), ebcdic("AB"));
    for (const size of [0, -1, 21, FOUR_BILLION, 2 ** 32 + 10, 2n ** 62n]) {
      for (const onInvalid of ["fail", "null", "skip"]) {
        const { name, message } = await failureOf(
          runAround(run, sized(10), sized(size), onInvalid),
        );
        assert.is(name, "JobError", message);
        assert.match(message, /record 2\b/);
      }
    }
  },
);

test.run();
