// The benchmark's data. Each value is a function of its record's number, so the files are the same
// on every machine, and one table can refer to another's rows without holding them.

import { binary, date, money, packed, text, zoned } from "./fields.js";

const SEED = 0x4d51464c;
const VOLUMES = 5000;
const ACCOUNTS = 1_000_000;

/** A number from 0 up to 1, by MurmurHash3's finaliser. Each `stream` is independent. */
export function random(record, stream) {
  let h = Math.imul(record, 0x9e3779b1) ^ Math.imul(stream + SEED, 0x7feb352d);
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return ((h ^ (h >>> 16)) >>> 0) / 2 ** 32;
}

const below = (limit, record, stream) => Math.floor(random(record, stream) * limit);
const digits = (number, count) => String(number).padStart(count, "0");

/** Draws from the words, the earlier ones more often. */
function skewed(words, stream) {
  const list = words.split(" ");
  return (record) => list[Math.floor(random(record, stream) ** 2 * list.length)];
}

const system = skewed("PROD DB2P TEST CICSP IMSP DEV QA ARCHIVE SYS1 USER", 1);
const application = skewed(
  "PAYROLL BILLING CLAIMS LEDGER ORDERS CARDS LOANS POLICY STOCK HR TAX AUDIT BRANCH RISK",
  2,
);
const kind = skewed("DATA MASTER BACKUP EXTRACT DAILY REPORT INDEX LOG LOAD CNTL SORTWK", 3);

/**
 * Unique, for up to 100 million records. Two names never first differ in a letter against a digit,
 * so they sort alike in EBCDIC and in ASCII.
 */
function dataSetName(record) {
  const serial = digits((record * 61_803_399) % 100_000_000, 8);
  const qualifiers = `${system(record)}.${application(record)}.${kind(record)}`;
  return `${qualifiers}.D${serial.slice(0, 3)}.T${serial.slice(3)}`;
}

const POOLS = ["PR", "DB", "TS", "WK", "AR"];
const volser = (volume) => POOLS[volume % POOLS.length] + digits(volume, 4);

/** From 56 KB to 10 GB, with as many in each power of ten. */
const allocated = (record) => Math.floor(56 * 180_000 ** random(record, 4));
const created = (record) => (2005 + below(16, record, 5)) * 1000 + 1 + below(365, record, 6);
const blockSize = skewed("27920 4096 32760 27998 6160 3120", 7);
const managementClass = skewed("MCSTD MCNOMIG MCGDG MCTEMP MCYEAR MCKEEP", 10);

/** A table's fields are in the order of its copybook. Bytes past the last are blanks. */
export const INVENTORY = {
  length: 128,
  fields: {
    DSNAME: [text(44), dataSetName],
    VOLSER: [text(6), (n) => volser(below(VOLUMES, n, 8))],
    STORGRP: [text(8), skewed("SGPROD SGBATCH SGTEST SGDB2 SGWORK SGLARGE SGUSER SGARCH", 9)],
    MGMTCLAS: [text(8), managementClass],
    ACCOUNT: [text(8), (n) => `AC${digits(below(ACCOUNTS, n, 11), 6)}`],
    DSORG: [text(2), skewed("PS VS PO DA", 12)],
    FLAGS: [binary(2), (n) => below(256, n, 13)],
    EXTENTS: [binary(2), (n) => Math.floor(123 ** random(n, 14))],
    BLKSIZE: [packed(3, 0xf), (n) => Number(blockSize(n))],
    ALLOCKB: [binary(4), allocated],
    USEDKB: [packed(5), (n) => below(allocated(n), n, 15)],
    COST: [money(6), (n) => below(allocated(n) / 4, n, 16)],
    CREDATE: [date(), created],
    REFDATE: [date(), (n) => created(n) + 1000 * below(6, n, 17)],
    OPENS: [zoned(6), (n) => Math.floor(999_999 ** random(n, 18))],
    CREATOR: [text(8), (n) => `JOB${digits(below(20_000, n, 19), 5)}`],
  },
};

/** A tenth of the inventory's volumes are not listed. */
export const LISTED_VOLUMES = 4500;

export const VOLUME_LIST = {
  length: 18,
  fields: {
    VOLSER: [text(6), volser],
    SUBSYS: [text(8), (n) => `DS8K${digits(below(40, n, 20), 2)}`],
    CAPMB: [binary(4), (n) => 2838 * (1 + below(20, n, 21))],
  },
};

/** Backups in no order. One in five is of a data set that is not among the inventory's `records`. */
export function backupsOf(records) {
  const original = (n) => below(1.25 * records, n, 22);
  return {
    length: 64,
    fields: {
      DSNAME: [text(44), (n) => dataSetName(original(n))],
      TAPE: [text(6), (n) => `T${digits(below(30_000, n, 23), 5)}`],
      BACKKB: [packed(5), (n) => below(allocated(original(n)), n, 24)],
    },
  };
}

/** A storage group, then its volumes, each before its data sets. One record in eight is a volume. */
function levelOf(record) {
  if (record % 1000 === 0) return "G";
  return record % 1000 === 1 || random(record, 25) < 1 / 8 ? "V" : "D";
}

function volumeOf(record) {
  while (record > 0 && levelOf(record) !== "V") record--;
  return volser(below(VOLUMES, record, 8));
}

const NAMES = { G: (n) => `SG${digits(n / 1000, 6)}`, V: volumeOf, D: dataSetName };
const allocatedIfDataSet = (n) => (levelOf(n) === "D" ? allocated(n) : 0);

/** Three record types. Only its place in the file tells which volume a data set is on. */
export const TREE = {
  length: 128,
  fields: {
    KIND: [text(1), levelOf],
    NAME: [text(44), (n) => NAMES[levelOf(n)](n)],
    MGMTCLAS: [text(8), (n) => (levelOf(n) === "D" ? managementClass(n) : "")],
    ALLOCKB: [binary(4), allocatedIfDataSet],
  },
};

/** The data sets of TREE with their volumes, and an empty one in the place of each other record. */
export const FLAT = {
  length: 128,
  fields: {
    DSNAME: [text(44), dataSetName],
    VOLSER: [text(6), volumeOf],
    MGMTCLAS: [text(8), managementClass],
    ALLOCKB: [binary(4), allocatedIfDataSet],
  },
};
