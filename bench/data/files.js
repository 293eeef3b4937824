// The data files, each made when it is first asked for and then kept in the current folder.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { backupsOf, FLAT, INVENTORY, LISTED_VOLUMES, TREE, VOLUME_LIST } from "./tables.js";
import { writeFixed, writeParquet, writeVariable } from "./write.js";

const WRITERS = { dat: writeFixed, rdw: writeVariable, parquet: writeParquet };

/** Names hold a hash of the generator, so that a file from an older one is never used. */
const VERSION = ["fields.js", "tables.js", "write.js"]
  .reduce(
    (hash, name) => hash.update(fs.readFileSync(path.join(import.meta.dirname, name))),
    createHash("sha256"),
  )
  .digest("hex")
  .slice(0, 6);

/** The file of a table, in the form `dat`, `rdw` or `parquet`, for an inventory of `records`. */
export function dataFile(name, form, records) {
  const [table, count] = {
    INVENT: [INVENTORY, records],
    VOLUMES: [VOLUME_LIST, LISTED_VOLUMES],
    BACKUPS: [backupsOf(records), Math.ceil(records / 2)],
    TREE: [TREE, records],
    FLAT: [FLAT, records],
  }[name];
  const file = `${name.toLowerCase()}-${records}-${VERSION}.${form}`;
  if (!fs.existsSync(file)) {
    console.error(`making ${path.resolve(file)}`);
    WRITERS[form](`${file}.part`, table, count);
    fs.renameSync(`${file}.part`, file);
  }
  return file;
}
