// The built-in layouts, on records that are made from the published offsets.
import { test } from "uvu";
import { SharedJob } from "../computed/support.js";
import { binary, ebcdic, hex, join } from "../support/index.js";
import { bytesAt, clock, smfRecord, timeAndDate, withSections, word } from "../support/smf.js";

const stamp = "2024-02-29 18:01:33.54";
const plain = (type, length, fields) => smfRecord({ type, stamp }, length, fields);
const subtyped = (type, subtype) => ({ type, stamp, subtype, subsystem: "SUB1" });

const job = { 18: join(ebcdic("NIGHTLY "), timeAndDate("2024-02-28 23:00")) };
const volumes = (...names) => join(binary(names.length, 1), ...names.map((v) => ebcdic(`  ${v}`)));
const excp = (ddname, size) => bytesAt(30, { 4: ebcdic(ddname, 8), 16: hex(size) });
const ucb = (volume) => bytesAt(24, { 2: ebcdic(volume), 16: join(word(70), word(15)) });
const catalog = (type, action) =>
  plain(type, 208, {
    50: ebcdic("CATJOB"),
    74: ebcdic(action),
    120: ebcdic("A.B", 44),
    164: ebcdic("A.C"),
  });
const pool = (number) => bytesAt(104, { 8: word(number), 24: word(100 + number) });
const interval = (length, triplets) =>
  bytesAt(length, { 6: binary(triplets, 1), 36: clock("2024-02-29 17:31:33") });

const SMF = join(
  withSections(subtyped(30, 4), 192, {
    32: [bytesAt(250, { 0: ebcdic("PAYROLL"), 108: ebcdic("PAYPROD") })],
    48: [hex("00C7 0200 00000000")],
    56: [bytesAt(192, { 4: word(150), 8: word(25), 52: word(1), 116: word(9) })],
    64: [join(binary(4, 1), ebcdic("D123"), binary(2, 1), ebcdic("XY"))],
    96: [excp("IN", "6D10"), excp("OUT", "ED10")],
  }),
  // An older release has a shorter processor section. An absent section may keep its offset and length.
  withSections(
    subtyped(30, 5),
    104,
    { 32: [bytesAt(100, { 0: ebcdic("OLD") })], 56: [bytesAt(56, { 4: word(7) })] },
    { 48: hex("00000068 0008 0000"), 96: hex("00000068 0000 0002") },
  ),
  plain(14, 320, {
    ...job,
    42: hex("2000 1C 02 18"),
    68: ebcdic("PAY.IN"),
    148: hex("7C003C"),
    155: hex("48"),
    168: hex("90"),
    185: join(binary(2, 1), ebcdic("VOL001VOL002")),
    268: hex("0124060F"),
    272: join(ucb("VOL001"), ucb("VOL002")),
  }),
  plain(15, 292, {
    ...job,
    42: hex("0000 18 01 18"),
    68: ebcdic("PAY.OUT"),
    155: hex("C0"),
    168: hex("C0"),
    268: ucb("TAPE01"),
  }),
  plain(17, 108, { ...job, 44: ebcdic("PAY.OLD"), 91: volumes("VOL001", "VOL002") }),
  plain(18, 144, { ...job, 44: ebcdic("PAY.A"), 88: ebcdic("PAY.B"), 135: volumes("VOL003") }),
  ...[catalog(61, " "), catalog(65, "S"), catalog(66, "R")],
  smfRecord(subtyped(126, 3), 56, { 24: hex("0020 01"), 52: binary(1154, 2) }).fill(0x7e, 4, 5),
  withSections(subtyped(115, 215), 44, { 28: [interval(52, 2)], 36: [pool(0), pool(1)] }),
  // An older release has its buffer pools in subtype 2, and sections where later triplets would be.
  withSections(subtyped(115, 2), 68, {
    28: [interval(36, 5)],
    36: [bytesAt(48, { 20: word(11) })],
    52: [pool(2)],
  }).fill(0xff, 76, 100),
);

const dcollect = (type, length, fields) =>
  bytesAt(length, { 0: binary(length, 2), 4: ebcdic(type, 2), ...fields });
const volume = (name, flags, length = 160) =>
  dcollect("V", length, { 24: ebcdic(name), 36: join([1, 2, 3].map(word)), 121: hex(flags) });

const DCOLLECT = join(
  ...[volume("SMALL1", "00"), volume("LARGE1", "80"), volume("OLDER1", "80", 112)],
  dcollect("D", 336, { 24: ebcdic("SET.D"), 69: hex("10") }),
  ...["M", "B", "A"].map((type) => dcollect(type, 200, { 24: ebcdic(`SET.${type}`) })),
  dcollect("DC", 200, { 24: Buffer.alloc(176, 0xff) }),
);

const shared = new SharedJob({
  SMF,
  DCOLLECT,
  "OWN.map": "INCLUDE MQFL.MAPS(SMF)\nSMFSTAMP 6 8 HEX",
});

shared.givesOnce(
  "a map's own SMFSTAMP replaces the header's",
  "SELECT SMFSTAMP FROM SMF USING OWN LIMIT 1",
  "0063050A0124060F",
);

function gives(name, items, member, rest, expected) {
  const source = member.startsWith("DCOL") ? "DCOLLECT" : "SMF";
  const query = `SELECT ${items} FROM ${source} USING MQFL.MAPS(${member}) ${rest}`;
  shared.givesOnce(`${member}: ${name}`, query, expected);
}

gives(
  "a subtype needs its flag, and an extended header has the true type",
  ...["SMF-TRUE-TYPE, SMFSSI, SMFSTY, SMFSTAMP", "SMF", "WHERE SMFRTY IN (17, 126)"],
  `17,,,${stamp} 1154,SUB1,3,${stamp}`,
);

gives(
  "* is the header's nine fields",
  ...["*", "SMF", "WHERE SMFRTY = 126"],
  "56,0,7E,126,6489354,2024-02-29,SYSA,SUB1,3",
);

gives(
  "a section is absent if any of its triplet is zero, and may be short",
  "SMF30STP, SMF30JBN, SMF30RUD, SMF30SCC, SMF30ABD, CPU-SECONDS, SMF30_TIME_ON_ZIIP, SMF30ACT",
  ...["SMF30", ""],
  "4,PAYROLL,PAYPROD,199,true,1.76,9,D123 5,OLD,,,,0.07,,",
);

gives(
  "a block size is without its flag",
  ...["SMF30JBN, SMF30DDN, SMF30BSZ", "SMF30", "LEFT JOIN UNNEST(EXCP)"],
  "PAYROLL,IN,27920 PAYROLL,OUT,27920 OLD,,",
);

gives(
  "the JFCB's codes are told apart",
  "SMF15JBN, JFCBDSNM, JFCBCRDT, JFCNEW, JFCOLD, JFCMOD, JFCFIX, JFCUND, JFCBVOL(2), SMF14OPD",
  ...["SMF14", ""],
  "NIGHTLY,PAY.IN,2024-02-29,false,true,false,true,false,VOL002,2024-02-29 " +
    "NIGHTLY,PAY.OUT,,true,false,false,false,true,,",
);

gives(
  "the UCBs follow a section of any length",
  ...["SMFRTY, SMFSRTEV, SMFEXCP, SMF14NTA", "SMF14", ", UNNEST(UCB)"],
  "14,VOL001,70,15 14,VOL002,70,15 15,TAPE01,70,",
);

gives(
  "each volume is a row",
  ...["SMF17SID, SMF17RSD, SMF17DSN, SMF17FVL", "SMF17", ", UNNEST(VOLUMES)"],
  "SYSA,2024-02-28,PAY.OLD,VOL001 SYSA,2024-02-28,PAY.OLD,VOL002",
);

gives("both names", "SMF18ODS, SMF18NDS, SMF18FVL(1)", "SMF18", "", "PAY.A,PAY.B,VOL003");

gives(
  "any spelling reads all three types, and only 66 has a new name",
  ...["SMFRTY, SMF61JNM, SMF65FNC, SMF66ENM, SMF66NNM", "SMF61", ""],
  "61,CATJOB,,A.B, 65,CATJOB,S,A.B, 66,CATJOB,R,A.B,A.C",
);

gives(
  "buffer pools are in either subtype, and missing triplets are not followed",
  "SMFSTY, INTERVAL-START, QMSTPUT, QTSTDESC, QPSTPOOL, QPSTGETP",
  ...["MQ115", ", UNNEST(QPST) WHERE QESDSTR(1) IS NULL"],
  "215,2024-02-29 17:31:33.000000,,,0,100 215,2024-02-29 17:31:33.000000,,,1,101 2,,11,,2,102",
);

gives(
  "sizes are in KB for either unit",
  ...["DCVVOLSR, FREE-KB, ALLOCATED-KB, CAPACITY-KB", "DCOLV", "LIMIT 4"],
  "SMALL1,1,2,3 LARGE1,1024,2048,3072 OLDER1,1,2,3 ,,,",
);

gives(
  "bits and dates are NULL in other types",
  "COUNT(DCDPDSE), COUNT(DCDCREDT)",
  "DCOLD",
  "",
  "1,1",
);

for (const [type, name] of Object.entries({
  D: "DCDDSNAM",
  M: "UMDSNAM",
  B: "UBDSNAM",
  A: "DCADSNAM",
})) {
  const items = `COUNT(*), COUNT(${name}), MAX(${name})`;
  gives("the body is NULL in other types", items, `DCOL${type}`, "", `8,1,SET.${type}`);
}

test.run();
