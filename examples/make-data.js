// Writes the examples' data files: npx tsx examples/make-data.js [FOLDER]
// All the names and figures are invented.

import fs from "node:fs";
import path from "node:path";
import { binary, ebcdic, join, packed, zoned } from "../test/support/bytes.js";
import { smfOfDeletions, smfOfJobs, smfOfQueueManagers } from "./smf-records.js";

const folder = process.argv[2] ?? import.meta.dirname;

/** A field is a function from its value to its bytes. Blanks stand for a missing number. */
const text = (length) => (value) => ebcdic(value ?? "", length);
const number = (encode, length) => (value) =>
  value === null ? ebcdic("", length) : encode(value, length);

function writeRecords(name, records) {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, join(records));
}

function write(name, fields, rows) {
  const records = rows.map((row) => fields.map((field, i) => field(row[i])));
  writeRecords(name, records);
}

write(
  "first-query/inventory.dat",
  [text(44), text(6), number(binary, 2), number(packed, 5), text(7)],
  [
    ["SYS1.LINKLIB", "SYSRS1", 1, 184320],
    ["PAY.MASTER.CURRENT", "PRD001", 3, 921600],
    ["PAY.CONTROL.CARDS", "PRD001", 1, 56],
    ["HR.STAFF.EXTRACT", "PRD002", 2, 73728],
    ["PAY.HISTORY.Y2024", "ARC014", 16, 4718592],
    ["PAY.TAX.TABLES", "PRD002", 1, 1680],
    ["TEST.PAY.MASTER", "TST003", 5, 460800],
    ["PAY.SLIPS.PRINT", "PRD007", 4, 88200],
  ],
);

write(
  "space-by-storage-group/space.dat",
  [text(44), text(8), number(binary, 4), number(binary, 4)],
  [
    ["PAY.MASTER.CURRENT", "SGPROD", 921600, 870400],
    ["TEST.PAY.MASTER", "SGTEST", 460800, 20480],
    ["DB2P.DSNDBD.ORDERS.TS01", "SGDB2", 2949120, 2831155],
    ["HR.STAFF.EXTRACT", "SGPROD", 73728, 70112],
    ["DB2P.DSNDBD.ORDERS.IX01", "SGDB2", 737280, 589824],
    ["TEST.SORT.WORK", "SGTEST", 1843200, 0],
    ["PAY.SLIPS.PRINT", "SGPROD", 88200, 88200],
    ["JSMITH.ISPF.PROFILE", "SGUSER", 840, 112],
  ],
);

write(
  "delete-unreferenced/datasets.dat",
  [text(44), text(6), text(2), number(binary, 4), number(packed, 4)],
  [
    ["TEST.SORT.WORK", "TST003", "PS", 1843200, 2023045],
    ["PAY.MASTER.CURRENT", "PRD001", "PS", 921600, 2025180],
    ["PAY.NEW.NEVER.OPENED", "PRD001", "PS", 56, 0],
    ["PAY.OLD.SLIPS", "PRD001", "PS", 88200, 2021365],
    ["HR.RESTORED.NO.HISTORY", "PRD002", "PS", 73728, 1940001],
    ["SYS1.SAMPLIB", "SYSRS1", "PO", 92160, 2019200],
    ["TEST.OLD.LOADLIB", "TST003", "PO", 16800, 2024181],
    ["TEST.YEARLY.RUN", "TST003", "PS", 840, 2024182],
    ["TEST.ORDERS.KSDS", "TST003", "VS", 737280, 2022010],
  ],
);

const account = [text(10), text(24), number(packed, 6)];
write("reconcile-extracts/before.dat", account, [
  ["0000104417", "OKAFOR, N", 1250075],
  ["0000104425", "LINDQVIST, M", -4210],
  ["0000104433", "TANAKA, H", 98000000],
  ["0000104441", "MOREAU, C", 0],
  ["0000104458", "SILVA, R", 31999],
]);
write("reconcile-extracts/after.dat", account, [
  ["0000104417", "OKAFOR, N", 1250075],
  ["0000104425", "LINDQVIST, M", 4210],
  ["0000104441", "MOREAU, C", 0],
  ["0000104458", "SILVA, R", null],
  ["0000999999", "TEST ACCOUNT", 100],
]);

const discount = number(packed, 2);
write(
  "copybook-to-parquet/orders.dat",
  [
    number(zoned, 8),
    text(24),
    text(2),
    number(binary, 2),
    number(packed, 7),
    discount,
    discount,
    text(3),
  ],
  [
    [20250001, "Müller & Söhne", "DE", 12, 1438800, 50, 25],
    [20250002, "Harbour Lights, Ltd", "GB", 1, 9999, 0, null],
    [20250003, "Café Lumière", "FR", -3, -35970, null, null],
  ],
);

const dataSet = [text(44), text(6), number(binary, 4), number(binary, 4), number(packed, 4)];
const DATA_SETS = [
  ["SYS1.LINKLIB", "SYSRS1", 184320, 171008, 2025181],
  ["PAY.MASTER.CURRENT", "PRD001", 921600, 870400, 2025180],
  ["PAY.HISTORY.Y2023", "PRD001", 1658880, 1658880, 2024031],
  ["PAY.OLD.SLIPS", "PRD002", 88200, 88200, 2021365],
  ["PAY.NEW.NEVER.OPENED", "PRD002", 56, 0, 0],
  ["HR.STAFF.EXTRACT", "PRD002", 73728, 70112, 2025020],
  ["DB2P.DSNDBD.ORDERS.TS01", "DB2001", 7372800, 7077888, 2025181],
  ["DB2P.DSNDBD.ORDERS.IX01", "DB2001", 737280, 589824, 2025181],
  ["TEST.SORT.WORK", "TST003", 1843200, 0, 2023045],
  ["TEST.PAY.MASTER", "TST003", 460800, 20480, 2025100],
];
write("space-by-qualifier/datasets.dat", dataSet, DATA_SETS);

write("volumes-nearly-full/datasets.dat", dataSet, DATA_SETS);
write(
  "volumes-nearly-full/volumes.dat",
  [text(6), text(8), number(binary, 4)],
  [
    ["SYSRS1", "", 2771502],
    ["PRD001", "SGPROD", 2771502],
    ["PRD002", "SGPROD", 2771502],
    ["PRD003", "SGPROD", 2771502],
    ["DB2001", "SGDB2", 8314506],
    ["TST003", "SGTEST", 2771502],
  ],
);

write("stale-without-backup/datasets.dat", dataSet, DATA_SETS);
write(
  "stale-without-backup/backups.dat",
  [text(44), number(packed, 4)],
  [
    ["PAY.MASTER.CURRENT", 2025179],
    ["PAY.HISTORY.Y2023", 2023365],
    ["PAY.OLD.SLIPS", 2021300],
    ["PAY.OLD.SLIPS", 2022007],
    ["TEST.PAY.MASTER", 2025101],
  ],
);

function sale(type, ...fields) {
  const record = join(ebcdic(type), fields);
  return [record, ebcdic("", 29 - record.length)];
}
const customer = (key, name, country) =>
  sale("C", ebcdic(String(key)), ebcdic(name, 20), ebcdic(country));
const invoice = (key, ...payments) =>
  sale(
    "I",
    packed(key, 4),
    binary(payments.length, 2),
    payments.map(([method, cents]) => [ebcdic(method), packed(cents, 5)]),
  );
const line = (quantity, cents, product) =>
  sale("L", binary(quantity, 2), packed(cents, 4), ebcdic(product));

writeRecords("table-for-each-type/sales.dat", [
  customer(104417, "HARBOUR LIGHTS LTD", "GB"),
  invoice(5001, ["CC", 10000], ["BT", 6450]),
  line(10, 1250, "ROPE, 10 M"),
  line(1, 3950, "LANTERN"),
  invoice(5002),
  line(4, 725, "SHACKLE"),
  customer(104425, "LINDQVIST MARIN AB", "SE"),
  invoice(5003, ["BT", 93800]),
  line(2, 44900, "ANCHOR"),
  line(16, 250, "CHAIN, 1 M"),
  customer(104433, "TANAKA SHOTEN", "JP"),
]);

writeRecords("cpu-by-job/smf.dat", smfOfJobs());
writeRecords("who-deleted/smf.dat", smfOfDeletions());
writeRecords("buffer-pools/smf.dat", smfOfQueueManagers());
