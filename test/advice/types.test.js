// The maps that inspect prints are used here as printed, and must give the right rows.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, join, packed, Workspace, zoned } from "../support/index.js";
import { copybook, FRAMED, inspected, rulesIn, times, warningsOf } from "./support.js";

const HEAD = ["10 CUSTOMER PIC X(12)", "10 CITY PIC X(8)"];
const ITEM = ["10 PART PIC X(6)", "10 PRICE PIC S9(5) COMP-3"];
const TEXT_ITEM = ["10 PART PIC X(6)", "10 PRICE PIC X(5)"];
const redefining = (key, item = ITEM, more = []) =>
  copybook("01 R", key, "05 HEAD", HEAD, "05 ITEM REDEFINES HEAD", item, more);
const ORDERS = redefining("05 KIND PIC X");

const head = (n) =>
  join(ebcdic(["Acme Ltd", "Lee and Son", "Zeta"][n % 3], 12), ebcdic(["York", "Bath"][n % 2], 8));
const item = (n) => join(ebcdic(`P${n % 17}`, 6), packed(n, 3));
const textItem = (n) => ebcdic(`P${n % 17}`.padEnd(6) + String(n).padStart(5, "0"));
const padded = (record) => join(record, ebcdic("", 20 - record.length));

/** Every fourth record is a head. */
function orders(headKey, itemKey, { body = (n) => padded(item(n)), count = 60 } = {}) {
  const keyOf = (key, n) =>
    typeof key === "function" ? key(n) : typeof key === "string" ? ebcdic(key) : key;
  return times(count, (n) =>
    n % 4 ? join(keyOf(itemKey, n), body(n)) : join(keyOf(headKey, n), head(n)),
  );
}
const TOTALS = "15,1350";
const USUAL = ["TYPE HEAD WHEN KIND = 'H'", "TYPE ITEM WHEN KIND = 'I'"];
const lineOf = (n) =>
  n % 4 ? `IP${n % 7}    ${String(n).padStart(5, "0")}\n` : "HLee and Son York\n";

const FILES = {
  PLAIN: [ORDERS, join(orders("H", "I")), USUAL],
  FRAMED: [
    ORDERS,
    join(ebcdic("HDR 2024-01-31", 21), orders("1", "2"), ebcdic("TRL 60", 21)),
    ["TYPE HEAD WHEN KIND = '1'", "TYPE ITEM WHEN KIND = '2'"],
  ],
  BEHIND: [ORDERS, join(ebcdic("LABEL"), FRAMED["V-LE"](orders("H", "I", { body: item }))), USUAL],
  LINES: [redefining("05 KIND PIC X", TEXT_ITEM), times(60, lineOf).join(""), USUAL],
  CODES: [
    ORDERS,
    join(orders("'", (n) => ebcdic(n % 3 ? "A" : " "))),
    ["TYPE HEAD WHEN KIND = ''''", "TYPE ITEM WHEN KIND IN ('A', ' ')"],
  ],
  BINARY: [
    redefining("05 SEG PIC 9(4) COMP"),
    join(orders(binary(1, 2), binary(300, 2))),
    ["TYPE HEAD WHEN SEG = 1", "TYPE ITEM WHEN SEG = 300"],
  ],
  BYTE: [
    ORDERS,
    join(orders(binary(1, 1), binary(2, 1))),
    ["TYPE HEAD WHEN KIND = X'01'", "TYPE ITEM WHEN KIND = X'02'"],
  ],
  PAIR: [
    redefining(["05 A PIC X", "05 B PIC X"]),
    join(
      orders(
        (n) => ebcdic(n % 8 ? "X1" : "Y2"),
        (n) => ebcdic(n % 2 ? "X2" : "Y1"),
      ),
    ),
    [
      "TYPE HEAD WHEN SUBSTR(R, 1, 2) IN ('Y2', 'X1')",
      "TYPE ITEM WHEN SUBSTR(R, 1, 2) IN ('X2', 'Y1')",
    ],
  ],
  NAMED: [
    redefining(
      ["05 K PIC 9", "88 IS-HEAD VALUE 1", "88 IS-ITEM VALUE 2 3 5 THRU 7", "88 IS-NOTE VALUE 9"],
      ITEM,
      ["05 NOTE REDEFINES HEAD", "10 WORDS PIC X(20)"],
    ),
    join(orders("1", "2")),
    [
      "TYPE HEAD WHEN K = 1",
      "TYPE ITEM WHEN K IN (2, 3) OR K BETWEEN 5 AND 7",
      "TYPE NOTE WHEN K = 9",
    ],
  ],
  ODD: [
    copybook("01 1ST", "10 CASE PIC X", HEAD, "01 NOT", "10 CASE PIC X", ITEM),
    join(orders("H", "I")),
    [`TYPE "1ST" WHEN "CASE" OF "1ST" = 'H'`, `TYPE "NOT" WHEN "CASE" OF "NOT" = 'I'`],
  ],
  VALUES: [
    copybook(
      "01 A",
      "10 FILLER PIC XX VALUE '10'",
      HEAD,
      "01 B",
      "10 FILLER PIC XX VALUE '20'",
      TEXT_ITEM,
      "01 C",
      "10 FILLER PIC XX VALUE '90'",
      "10 TOTAL PIC 9(5)",
    ),
    join(orders("10", "20", { body: (n) => padded(textItem(n)) })),
    [
      "TYPE A WHEN SUBSTR(A, 1, 2) = '10'",
      "TYPE B WHEN SUBSTR(B, 1, 2) = '20'",
      "TYPE C WHEN SUBSTR(C, 1, 2) = '90'",
    ],
  ],
  LENGTH: [
    copybook("01 HEAD", HEAD, "01 ITEM", ITEM),
    FRAMED.V(orders("", "", { body: item })),
    ["TYPE HEAD WHEN RECORD_LENGTH() = 20", "TYPE ITEM WHEN RECORD_LENGTH() = 9"],
  ],
  STREAM: [ORDERS, join(orders("H", "I", { body: item })), USUAL],
  TURNS: [
    copybook("01 HEAD", "10 K PIC X", HEAD, "01 ITEM", "10 K PIC X", ITEM, "10 FILLER PIC X(11)"),
    join(times(30, (n) => (n % 2 ? [ebcdic("I"), padded(item(6 * n))] : [ebcdic("H"), head(n)]))),
    ["TYPE HEAD WHEN K OF HEAD = 'H'", "TYPE ITEM WHEN K OF ITEM = 'I'"],
  ],
};

const withFile = (bytes, layout = ORDERS, more = {}) =>
  new Workspace({ T: bytes, "T.cpy": layout, ...more });
const all = new Workspace();

for (const [name, [layout, bytes, rules]] of Object.entries(FILES)) {
  test(`the types of ${name} are found, and its map draws no more advice`, async () => {
    const using = all.path(`it's (old)/${name}.cpy`);
    all.write("T", bytes);
    all.write(name, bytes);
    all.write(`it's (old)/${name}.cpy`, layout);
    const { map } = await inspected(all, { using });
    assert.equal(rulesIn(map), rules);
    all.write(`elsewhere/${name}.map`, map);
    assert.not.match(
      (await inspected(all, { using: all.path(`elsewhere/${name}.map`) })).text,
      /warning|error/,
    );
    const [warning] = (await warningsOf(withFile(bytes, layout), "SELECT * FROM T")).slice(-1);
    assert.match(warning.hint, /mqflc inspect .* TYPE lines/);
  });
}

test("those maps give the right rows", async () => {
  const totals = (name) =>
    `SELECT '${name}' AS F, COUNT(CUSTOMER) AS HEADS, SUM(CAST(PRICE AS INTEGER)) AS TOTAL FROM ${name} USING 'elsewhere/${name}.map'`;
  const { diagnostics } = await all.compile(Object.keys(FILES).map(totals).join(" UNION ALL "), {
    format: "csv",
  });
  assert.equal(diagnostics, []);
  assert.is(
    all.run().stdout,
    `F,HEADS,TOTAL\n${Object.keys(FILES)
      .map((name) => `${name},${TOTALS}\n`)
      .join("")}`,
  );
});

test("the command in the warning prints the map", async () => {
  const space = new Workspace({ "my data": FILES.PLAIN[1], "T.cpy": ORDERS });
  const [{ hint }] = await warningsOf(space, "SELECT * FROM 'my data' USING T", {
    codepage: "cp500",
  });
  assert.match(
    space.shell(/`(.*)`/.exec(hint)[1]).stdout,
    "RECORD RECFM=FB CODEPAGE=cp500\n  INCLUDE 'T.cpy'",
  );
});

test("only a query that reads a field in another type's records is warned", async () => {
  const space = withFile(FILES.PLAIN[1]);
  for (const [query, count] of [
    ["SELECT * FROM T WHERE KIND = 'H'", 0],
    ["SELECT * FROM (SELECT * FROM T) AS Q WHERE KIND = 'H'", 0],
    ["DECLARE K CHAR(1); SELECT * FROM T WHERE KIND = :K", 0],
    ["SELECT SUM(CASE WHEN KIND = 'I' THEN PRICE END) FROM T", 0],
    ["SELECT PRICE FROM T WHERE PRICE IS NUMERIC", 0],
    ["SELECT KIND, COUNT(*) FROM T GROUP BY KIND", 0],
    ["SELECT * FROM T WHERE KIND = 'I'", 1],
    ["SELECT SUM(PRICE) FROM T", 1],
  ]) {
    const codes = (await warningsOf(space, query)).map(({ code }) => code);
    assert.equal(codes, Array(count).fill("MQ3086"), query);
  }
});

test("a header and a trailer become types, and the other records take the rest", async () => {
  const layout = copybook(
    "01 HDR",
    "05 HDR-ID PIC X(3)",
    "05 RUN-DATE PIC X(10)",
    "01 DTL",
    "10 ACCOUNT PIC 9(8)",
    ITEM,
    "01 TRL",
    "05 TRL-ID PIC X(3)",
    "05 TOTAL PIC 9(9)",
  );
  const details = times(20_000, (n) => [zoned(n, 8), item(n)]);
  const { map } = await inspected(
    withFile(join(ebcdic("HDR2024-01-31", 17), details, ebcdic("TRL000020000", 17)), layout),
  );
  assert.equal(rulesIn(map), [
    "TYPE HDR WHEN HDR-ID = 'HDR'",
    "TYPE TRL WHEN TRL-ID = 'TRL'",
    "TYPE DTL WHEN TRUE",
  ]);
});

test("a type in the middle of a large file is found, and one that is absent is a comment", async () => {
  const layout = redefining("05 KIND PIC X", ITEM, [
    "05 NOTE REDEFINES HEAD",
    "10 WORDS PIC 9(20)",
  ]);
  const [heads, items] = [join(ebcdic("H"), head(1)), join(ebcdic("I"), padded(item(1)))];
  const runs = [heads, items, heads].map((record) => Buffer.alloc(21 * 110_000, record));
  const { map } = await inspected(withFile(join(runs), layout));
  assert.equal(rulesIn(map), USUAL);
  assert.match(map, "-- The sample has no NOTE.");
});

test("PARENT is suggested for a repeated key, and not for the order alone", async () => {
  const layout = redefining(["05 KIND PIC X", "05 ORDER-NO PIC 9(3)"]);
  const mapOf = async (number) => {
    const key = (kind) => (n) => join(ebcdic(kind), zoned(number(n), 3));
    return (await inspected(withFile(join(orders(key("H"), key("I"))), layout))).map;
  };
  assert.match(await mapOf((n) => n >> 2), /-- .*PARENT HEAD\n *TYPE ITEM WHEN KIND = 'I'\n/);
  assert.not.match(await mapOf((n) => n), "PARENT");
});

test("a second choice gets NULL WHEN, and alternatives that nothing tells apart are a guess", async () => {
  const layout = redefining([
    "05 KIND PIC X",
    "05 FORM PIC X",
    "05 ID-X PIC X(3)",
    "05 ID-N REDEFINES ID-X PIC 9(5) COMP-3",
  ]);
  const key = (kind) => (n) =>
    n % 3 ? ebcdic(`${kind}XABC`) : join(ebcdic(`${kind}N`), packed(n, 3));
  assert.equal(rulesIn((await inspected(withFile(join(orders(key("H"), key("I"))), layout))).map), [
    ...USUAL,
    "ID-X NULL WHEN NOT (FORM = 'X')",
    "ID-N NULL WHEN NOT (FORM = 'N')",
  ]);
  const twins = withFile(join(orders("1", "2", { body: head })), redefining("05 KIND PIC X", HEAD));
  assert.match((await inspected(twins)).map, "This is a guess");
});

test("a table cannot be a type, so it gets NULL WHEN", async () => {
  const layout = ORDERS.replace("REDEFINES HEAD", "REDEFINES HEAD OCCURS 2");
  const space = withFile(FILES.PLAIN[1], layout);
  const { map } = await inspected(space);
  assert.equal(rulesIn(map), [USUAL[0], "ITEM NULL WHEN NOT (KIND = 'I')"]);
  space.write("M.map", map);
  assert.equal(await warningsOf(space, "SELECT CUSTOMER, PRICE(1) FROM T USING M"), []);
});

test("where every record fits only a redefinition, the hint's line reads it", async () => {
  const layout = copybook("01 R", "05 RAW PIC X(9)", "05 ITEM REDEFINES RAW", ITEM);
  const space = withFile(join(times(20, item)), layout);
  const [{ hint }] = await warningsOf(space, "SELECT * FROM T");
  space.write("M.map", `INCLUDE T\n${/TYPE .*/.exec(hint)[0]}`);
  assert.match(
    (await inspected(space, { using: space.path("M.map") })).text,
    /type ITEM\n.*\n +0 +PART.*\n +6 +PRICE/,
  );
});

test.run();
