import { compareKeys } from "../interpreter/compare.js";
import { PAGES } from "../interpreter/pages.js";
import { valueOf } from "../interpreter/records.js";
import { damage, encode, encodeCount } from "./encode.js";
import { makeLayout } from "./layouts.js";
import { makeDrawer } from "./values.js";

/** Gives a function that makes one field's bytes. */
function makeWriter(dice, field, stock) {
  const draw = makeDrawer(dice, field, stock);
  const emptiness =
    field.kind === "number" && !/zoned|packed|edited/.test(field.storage)
      ? 0
      : dice.pick([0, 0, 0.05, 0.4]);
  const dirtiness = field.isDirty ? dice.pick([0.01, 0.05, 0.2]) : 0;
  return () => {
    if (dice.chance(emptiness)) return Array(field.length).fill(dice.pick([0, field.page.blank]));
    const bytes = encode(dice, draw(), field);
    return dice.chance(dirtiness) ? damage(dice, bytes, field) : bytes;
  };
}

function makeRecord(dice, { fields, table, length }, writers, { recfm, odo }, page) {
  const isWrong = table?.counter.isDirty && dice.chance(0.05);
  const count =
    table &&
    (isWrong ? dice.pick([table.least - 1, table.most + 1]) : dice.int(table.least, table.most));
  const bytes = fields.flatMap((field, index) => {
    if (field === table?.counter) return encodeCount(dice, count, field);
    return odo === "slide" && field.subscript > count ? [] : writers[index]();
  });
  if (recfm === "FB") return [...bytes, ...Array(length - bytes.length).fill(page.blank)];
  return dice.chance(0.2) ? bytes.slice(0, dice.int(1, bytes.length)) : bytes;
}

/** Sorts the records by some fields, and now and then puts one out of order. */
function arrange(dice, records, keys) {
  const keyOf = (record) => keys.map((field) => valueOf(record, field));
  records.sort((a, b) => compareKeys(keyOf(a), keyOf(b)));
  const isSpoilt = records.length > 2 && dice.chance(0.2);
  if (isSpoilt) records.splice(dice.int(0, records.length - 2), 0, records.pop());
  return !isSpoilt;
}

function fileBytes(records, recfm) {
  const header = ({ length }) =>
    recfm === "VB" ? [(length + 4) >> 8, (length + 4) & 255, 0, 0] : [];
  return Buffer.from(records.flatMap(({ bytes }) => [...header(bytes), ...bytes]));
}

/**
 * A layout and one or two data sets of it. `sortedBy` has a field for each of `keyKinds`, as far as
 * the layout allows, and `disk` has what the job needs to find.
 */
export function makeSource(dice, name, { size, isMap, stock, keyKinds, usualPage, dirtyShare }) {
  const page = dice.chance(0.6) ? usualPage : dice.pick(PAGES);
  const attributes = {
    codepage: page.name,
    recfm: dice.pick(["FB", "FB", "VB"]),
    odo: dice.pick(["slide", "slide", "max"]),
    float: dice.pick(["ibm", "ieee"]),
    nuls: dice.pick(["keep", "keep", "blank"]),
  };
  const layout = makeLayout(dice, name, { page, isMap }, attributes);
  const { fields, fixed } = layout;
  const keys = keyKinds.map((kind) => dice.pick(fixed.filter((field) => field.kind === kind)));
  const sortedBy = dice.chance(0.7) ? [...new Set(keys.filter(Boolean))] : [];
  for (const field of fields) field.isDirty = !sortedBy.includes(field) && dice.chance(dirtyShare);

  const writers = fields.map((field) => makeWriter(dice, field, stock));
  const records = dice.list(size, size, () => ({
    bytes: makeRecord(dice, layout, writers, attributes, page),
  }));
  const isSorted = sortedBy.length > 0 && arrange(dice, records, sortedBy);
  if (isSorted && dice.chance(0.5)) attributes.key = sortedBy[0].name;

  const cut = dice.int(0, size);
  const parts = dice.chance(0.3) ? [records.slice(0, cut), records.slice(cut)] : [records];
  const datasets = parts.map((_, index) => `DATA.${name}${index + 1}`);
  const files = parts.map((part, index) =>
    part.map((record, at) => ({ ...record, dataset: datasets[index], number: at + 1 })),
  );
  const disk = Object.fromEntries(
    datasets.map((dataset, index) => [dataset, fileBytes(files[index], attributes.recfm)]),
  );
  disk[`LAYOUT.${name}`] = layout.text;
  return {
    layout: `LAYOUT.${name}`,
    datasets,
    attributes,
    fields,
    files,
    sortedBy,
    isSorted,
    disk,
  };
}
