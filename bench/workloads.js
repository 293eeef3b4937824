// Each workload in MQFL and in DuckDB's SQL.

const INVENT = "DD INVENT USING DATASETS";

/** A workload whose text is the same in both languages. */
const inBoth = (query) => ({
  mqfl: query.replace("{INVENT}", INVENT),
  sql: query,
});

const EXPORT = inBoth("SELECT * FROM {INVENT}");
const totalsBy = (key) =>
  inBoth(`SELECT ${key}, COUNT(*), SUM(ALLOCKB), SUM(COST) FROM {INVENT} GROUP BY ${key}`);

export const WORKLOADS = {
  filter: {
    title: "Selective filter",
    mqfl: `SELECT DSNAME, VOLSER, ALLOCKB FROM ${INVENT}
           WHERE STORGRP = 'SGDB2' AND COMPRESSED AND ALLOCKB > 2000000`,
    sql: `SELECT DSNAME, VOLSER, ALLOCKB FROM {INVENT}
          WHERE STORGRP = 'SGDB2' AND FLAGS & 8 <> 0 AND ALLOCKB > 2000000`,
  },
  like: {
    title: "LIKE with inner wildcards",
    ...inBoth("SELECT DSNAME, VOLSER FROM {INVENT} WHERE DSNAME LIKE '%.CLAIMS.%LOG%.T1%'"),
  },
  group: { title: "Group by 5,000 keys", ...totalsBy("VOLSER") },
  "group-large": { title: "Group by 1 million keys", ...totalsBy("ACCOUNT") },
  join: {
    title: "Join to 4,500 rows, then group",
    mqfl: `SELECT SUBSYS, COUNT(*), SUM(ALLOCKB) FROM ${INVENT}
           JOIN DD VOLUMES USING VOLUMES ON VOLSER = VOLSER GROUP BY SUBSYS`,
    sql: `SELECT SUBSYS, COUNT(*), SUM(ALLOCKB) FROM {INVENT}
          JOIN {VOLUMES} USING (VOLSER) GROUP BY SUBSYS`,
  },
  "join-large": {
    title: "Join of two large files",
    mqfl: `SELECT I.DSNAME, VOLSER, TAPE, BACKKB FROM ${INVENT} AS I
           JOIN DD BACKUPS USING BACKUPS ON DSNAME = DSNAME`,
    sql: "SELECT DSNAME, VOLSER, TAPE, BACKKB FROM {INVENT} JOIN {BACKUPS} USING (DSNAME)",
  },
  sort: {
    title: "Sort by a 44-byte name",
    ...inBoth("SELECT DSNAME, VOLSER, ALLOCKB FROM {INVENT} ORDER BY DSNAME"),
    ordered: true,
  },
  top: {
    title: "Top 100",
    ...inBoth("SELECT DSNAME, VOLSER, ALLOCKB FROM {INVENT} ORDER BY ALLOCKB DESC LIMIT 100"),
    // A job leaves ties in the input's order. DuckDB is held to that in the check, but not timed so.
    checkSql: `SELECT DSNAME, VOLSER, ALLOCKB FROM read_parquet({INVENT}, file_row_number = true)
               ORDER BY ALLOCKB DESC, file_row_number LIMIT 100`,
    ordered: true,
  },
  export: { ...EXPORT, title: "Export to CSV" },
  "export-create": { ...EXPORT, title: "Export to CSV, the job's file synced", create: true },
  "export-single": { ...EXPORT, title: "Export to CSV, one thread", threads: 1 },
  jsonl: { ...inBoth(EXPORT.sql), title: "Export to JSON Lines", format: "jsonl" },
  parquet: { ...inBoth(EXPORT.sql), title: "Export to Parquet", format: "parquet" },
};
