// The invented SMF records of the examples, for make-data.js.

import { binary, ebcdic, hex, join } from "../test/support/bytes.js";
import { bytesAt, clock, smfRecord, timeAndDate, withSections, word } from "../test/support/smf.js";

const today = (time) => `2025-06-30 ${time}`;

/** A job is known by its name and by the moment that the reader met it. */
const job = (name, id, user, read) => ({ name, id, user, read: timeAndDate(today(read)) });

const excp = (ddname, blocks) =>
  bytesAt(30, { 0: hex("20"), 4: ebcdic(ddname, 8), 12: word(blocks) });

/** Type 30. Times are in hundredths of a second. Without `usage`, it has no figures. */
function work({ name, id, user, read }, subtype, time, usage, excps = []) {
  const identification = { 0: ebcdic(name, 8), 32: ebcdic(id), 64: read, 108: ebcdic(user, 8) };
  const { tcb, srb, ziip = 0, abend } = usage ?? {};
  return withSections({ type: 30, stamp: today(time), subsystem: "JES2", subtype }, 192, {
    32: [bytesAt(250, identification)],
    48: usage ? [bytesAt(8, abend ? { 0: hex(`${abend} 0200`) } : {})] : [],
    56: usage ? [bytesAt(192, { 4: word(tcb), 8: word(srb), 116: word(ziip) })] : [],
    96: excps,
  });
}

/** Types 17 and 18, which have one name and two. */
function scratchOrRename({ name, read }, time, ...dsnames) {
  const volumes = 48 + 44 * dsnames.length;
  return smfRecord({ type: 16 + dsnames.length, stamp: today(time) }, volumes + 8, {
    18: join(ebcdic(name, 8), read, ebcdic("", 8)),
    44: join(dsnames.map((dsname) => ebcdic(dsname, 44))),
    [volumes - 1]: join(binary(1, 1), hex("0000"), ebcdic("PRD001")),
  });
}

/** Types 61 and 65. `entry` is the kind of entry, and its name. */
function catalog(type, { name, read }, time, action, entry) {
  return smfRecord({ type, stamp: today(time) }, 208, {
    22: ebcdic(type === 61 ? "IN" : "DE"),
    50: join(ebcdic(name, 8), read, ebcdic("", 8), ebcdic(action), ebcdic("CATALOG.PROD", 44)),
    119: join(ebcdic(entry[0]), ebcdic(entry[1], 44)),
  });
}

export function smfOfJobs() {
  const payroll = job("PAYROLL", "JOB04411", "PAYPROD", "01:00:00");
  const rerun = job("PAYROLL", "JOB04460", "PAYPROD", "02:10:00");
  const backup = job("BACKUP", "JOB04425", "STGADM", "01:30:00");
  const reorg = job("DB2REORG", "JOB04490", "DBADM", "03:00:00");
  return [
    work(payroll, 1, "01:00:00.12"),
    work(payroll, 4, "01:12:40.07", { tcb: 9120, srb: 310, abend: "00C7" }),
    work(payroll, 5, "01:12:40.09", { tcb: 9120, srb: 310, abend: "00C7" }),
    scratchOrRename(backup, "01:31:02.50", "BACKUP.DAILY.G0412V00"),
    work(backup, 5, "01:58:11.30", { tcb: 2210, srb: 1875 }, [excp("TAPE1", 88100)]),
    work(backup, 5, "01:58:11.30", undefined, [excp("DISK1", 41000), excp("DISK2", 47100)]),
    work(rerun, 5, "02:41:19.66", { tcb: 24480, srb: 795 }),
    work(reorg, 5, "03:20:05.01", { tcb: 15002, srb: 420, ziip: 31877 }),
  ];
}

export function smfOfDeletions() {
  const cleanup = job("CLEANUP", "JOB04502", "STGADM", "04:00:00");
  const session = job("JSMITH", "TSU04533", "JSMITH", "08:55:10");
  const later = job("CLEANUP", "JOB04570", "OPER2", "11:30:00");
  return [
    work(cleanup, 1, "04:00:00.20"),
    scratchOrRename(cleanup, "04:00:03.11", "PAY.OLD.SLIPS"),
    catalog(65, cleanup, "04:00:03.12", "S", ["A", "PAY.OLD.SLIPS"]),
    scratchOrRename(cleanup, "04:00:04.80", "TEST.SORT.WORK"),
    work(cleanup, 5, "04:00:05.00", { tcb: 12, srb: 1 }),
    work(session, 1, "08:55:10.40"),
    catalog(61, session, "09:02:51.00", " ", ["A", "PAY.TAX.TABLES.NEW"]),
    scratchOrRename(session, "09:14:27.93", "PAY.TAX.TABLES", "PAY.TAX.TABLES.OLD"),
    work(later, 1, "11:30:00.08"),
    catalog(65, later, "11:30:02.45", "U", ["A", "PAY.HISTORY.Y2019"]),
  ];
}

/** Type 115, subtype 215, for the half hour from `start`. */
function bufferStatistics(manager, start, end, pools) {
  const header = { type: 115, stamp: today(end), subsystem: manager, subtype: 215 };
  const interval = { 6: binary(2, 1), 36: clock(today(start)), 44: binary(1_800_000_000, 8) };
  const entries = pools.map(([buffers, fewestFree, requests, reads], pool) =>
    bytesAt(104, {
      0: join(hex("D70F 0068"), ebcdic("QPST"), [pool, buffers, fewestFree].map(word)),
      24: word(requests),
      32: word(reads),
    }),
  );
  return withSections(header, 44, { 28: [bytesAt(52, interval)], 36: entries });
}

export function smfOfQueueManagers() {
  return [
    bufferStatistics("MQP1", "09:00", "09:30", [
      [50000, 49870, 2210, 0],
      [20000, 11400, 480300, 0],
      [20000, 2950, 1204000, 36400],
    ]),
    bufferStatistics("MQT1", "09:00", "09:30", [
      [5000, 4960, 310, 0],
      [1000, 1000, 0, 0],
    ]),
    bufferStatistics("MQP1", "09:30", "10:00", [
      [50000, 49865, 2305, 0],
      [20000, 9100, 512900, 120],
      [20000, 610, 1530500, 211800],
    ]),
  ];
}
