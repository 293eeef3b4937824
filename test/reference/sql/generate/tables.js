// Small tables with many equal values. Each has `columns` and `rows`, and the files of a job.
import { encode } from "../../generate/encode.js";
import { anyNumber } from "../../generate/values.js";
import { TODAY } from "../../interpreter/conditions.js";
import { addDays, daysSince1900, isoText } from "../../interpreter/dates.js";
import { hexOf } from "../../interpreter/decode.js";
import { decimal, toDouble } from "../../interpreter/numbers.js";
import { PAGES } from "../../interpreter/pages.js";
import { holdsNumber, valueOf } from "../../interpreter/records.js";
import { BOOLEAN, numberType, TEXT } from "../tree.js";

export const PSEUDO_DATES = [1998000, 1999366];

const CODES = ["", "A", "AB", "A B", " A", "ab", "a", "B1", "1", "10", "9", "Z!", "A'B", "A_%"];
const QUALIFIERS = ["SYS1", "PAY", "A", "AB", "B2", "LOAD", "$X#", "G0001V00"];
const NUMERALS = ["12", " 7", "-3", "007", "1.5", "-2.25", "99999", "0", "", "AB", "1-"];

export const anyCode = (dice) => dice.pick(CODES);

export const anyName = (dice) => dice.list(1, 4, () => dice.pick(QUALIFIERS)).join(".");

export const anyDay = (dice) =>
  dice.either(
    () => addDays(TODAY, dice.int(-2, 2)),
    () => addDays(TODAY, dice.int(-9000, 5000)),
    () => 1000 * dice.pick([1999, 2000, 2023, 2024]) + dice.pick([1, 31, 59, 60, 90, 365]),
  );

function numberField(storage, digits, scale, draw, role) {
  const length = { zoned: digits, packed: (digits >> 1) + 1 }[storage] ?? (digits > 4 ? 4 : 2);
  const picture = `PIC S9(${digits - scale})${scale > 0 ? `V9(${scale})` : ""}`;
  const usage = { zoned: "", packed: " COMP-3", signed: " COMP" }[storage];
  return {
    ...{ kind: "number", storage, length, digits, scale, draw },
    type: { ...numberType(digits - scale, scale), role },
    mapped: `${storage.toUpperCase()}(${scale})`,
    declared: picture + usage,
  };
}

function textField(length, draw, role) {
  const [type, declared] = [{ kind: "text", role }, `PIC X(${length})`];
  return { kind: "text", storage: "char", length, draw, type, mapped: "CHAR", declared };
}

function dateField(dice, draw) {
  const [storage, length, pattern] = dice.pick([
    ["packed", 4, "YYYYDDD"],
    ["packed", 4, "CYYDDD"],
    ["zoned", 7, "YYYYDDD"],
    ["char", 10, "YYYY-MM-DD"],
  ]);
  const odd = dice.pick([[], [0], storage === "char" ? [0] : [0, ...PSEUDO_DATES]]);
  return {
    ...{ kind: "date", storage, length, pattern, scale: 0 },
    draw: () => (odd.length > 0 && dice.chance(0.2) ? dice.pick(odd) : draw()),
    type: { kind: "date", isOdd: odd.length > 0, role: "day" },
    mapped: `${storage.toUpperCase()} DATE=${pattern}`,
  };
}

const floatField = (dice) => ({
  ...{ kind: "number", storage: "float", length: 8, mapped: "FLOAT", declared: "COMP-2" },
  draw: () => decimal(25 * dice.pick([0, 1, 2, 4, -6, 10, dice.int(-999, 999)]), 2),
  type: { kind: "double", isDyadic: true },
});

/** The first four are in every table, and `ID` has no value twice. */
function fieldsFor(dice, { codes, days, wides }) {
  const storage = () => dice.pick(["packed", "packed", "zoned", "signed"]);
  const often = (values, fresh) => () => (dice.chance(0.8) ? dice.pick(values) : fresh(dice));
  const small = (least, most, scale) => () => decimal(dice.int(least, most), scale);
  const [digits, scale] = [dice.pick([15, 16, 18, 19, 23, 31]), dice.pick([0, 0, 2, 6])];
  const wide = often(wides, () => anyNumber(dice, { digits, scale }));
  const iso = () => isoText(anyDay(dice));
  const clock = () => 10000 * dice.int(0, 23) + 100 * dice.int(0, 59) + dice.pick([0, 5, 59]);
  const usual = {
    ID: numberField(storage(), 4, 0, (at) => decimal(at), "key"),
    KEY: numberField(storage(), 4, dice.pick([0, 0, 0, 1]), small(-1, 5), "key"),
    CODE: textField(dice.pick([3, 4, 9]), often(codes, anyCode), "code"),
    DAY: dateField(dice, often(days, anyDay)),
  };
  const others = {
    QTY: numberField(storage(), 3, 0, small(-9, 20), "key"),
    COST: numberField(storage(), 9, dice.pick([1, 2, 2, 4]), small(-300, 999, 2)),
    WIDE: numberField(dice.pick(["packed", "zoned"]), digits, scale, wide, "wide"),
    DSN: textField(dice.pick([36, 44]), () => (dice.chance(0.1) ? "" : anyName(dice)), "name"),
    NOTE: textField(8, () => dice.text(0, 8, "AABab01  .-!"), "code"),
    RATE: floatField(dice),
  };
  const rare = {
    NUMERAL: textField(6, () => dice.pick(NUMERALS), "numeral"),
    ISO: textField(10, () => dice.pick([iso(), iso(), iso(), "", "2023-02-29", "AB"]), "iso"),
    YMD: textField(8, () => (dice.chance(0.2) ? "" : iso().replaceAll("-", "")), "ymd"),
    JULIAN: numberField("packed", 7, 0, () => decimal(dice.pick([0, ...days])), "julian"),
    CLOCK: numberField("zoned", 6, 0, () => decimal(clock()), "clock"),
  };
  return [
    ...Object.entries(usual),
    ...dice.some(3, 6, Object.entries(others)),
    ...dice.some(1, 3, Object.entries(rare)),
  ];
}

/** Fields that are used in one way only, so their table is never read with `*`. */
function specialFields(dice, page) {
  const seconds = () => 86_400 * daysSince1900(anyDay(dice)) + dice.pick([0, 43_200, 86_399]);
  const ticks = () => (BigInt(seconds()) * 1_000_000n + BigInt(dice.pick([0, 5, 999_999]))) << 12n;
  const dirty = numberField("packed", 3, 0, () => decimal(dice.int(0, 5)));
  const special = (field, write) => ({ ...field, write, isSpecial: true });
  return Object.entries({
    PADDED: special(textField(5), () => page.encode(anyCode(dice).padEnd(5, "\0"))),
    TOD: special({ ...textField(8), storage: "hex", mapped: "HEX" }, () => [
      ...Buffer.from(ticks().toString(16).padStart(16, "0"), "hex"),
    ]),
    DIRTY: special(dirty, () => {
      const bytes = encode(dice, dirty.draw(), dirty);
      return dice.chance(0.3) ? bytes.with(0, 0xfa) : bytes;
    }),
  });
}

function bytesFor(dice, field, at) {
  const { write, draw, kind, page, length, emptiness } = field;
  if (write) return write();
  if (kind === "text") return page.encode(draw().padEnd(length));
  if (dice.chance(emptiness)) return Array(length).fill(dice.pick([0, page.blank]));
  return encode(dice, draw(at), field);
}

function plainValue(record, field) {
  const value = valueOf(record, field);
  if (value?.bytes) return field.page.decode(value.bytes).replace(/[ \0]+$/, "");
  return value && field.type.kind !== "number" ? toDouble(value) : value;
}

/** What depends on a record's bytes or place, as columns. `@` stands for the alias. */
function extraColumns(dice, fields, { isCopybook, isForeign }) {
  const named = (suffix) => fields.find(({ name }) => name.endsWith(suffix));
  const [code, padded, tod, dirty] = ["CODE", "PADDED", "TOD", "DIRTY"].map(named);
  const ofBytes = (field, make) => (record) => {
    const bytes = record.bytes.slice(field.offset, field.offset + field.length);
    return bytes.length > 0 ? make(bytes, record) : null;
  };
  const isOpen = (_, record) => ["A", "AB"].includes(plainValue(record, code));
  const moment = (bytes) => decimal(BigInt(`0x${hexOf(bytes)}`) >> 12n, 6);
  const checked = (record) => (holdsNumber(record, dirty) ? valueOf(record, dirty) : null);
  const shown = dirty ?? dice.pick(fields);
  const extras = [
    ["RECORD_NUMBER(@)", numberType(3), ({ number }) => decimal(number)],
    ["RECORD_LENGTH(@)", numberType(3), ({ bytes }) => decimal(bytes.length)],
    !isForeign && ["FILE_NAME(@)", TEXT, ({ dataset }) => dataset.split("/").at(-1)],
    !isForeign && [`HEX(@.${shown.name})`, TEXT, ofBytes(shown, hexOf)],
    [`(@.${code.name} ON B'01000001')`, BOOLEAN, ofBytes(code, ([one]) => (one & 65) === 65)],
    isCopybook && [`@.${code.name}-OPEN`, BOOLEAN, ofBytes(code, isOpen)],
    padded && [`(@.${padded.name} || '')`, TEXT, (record) => plainValue(record, padded)],
    tod && [`TO_TIMESTAMP(@.${tod.name})`, { kind: "timestamp", scale: 6 }, ofBytes(tod, moment)],
    dirty && [
      `CASE WHEN @.${dirty.name} IS NUMERIC THEN @.${dirty.name} END`,
      { ...numberType(3), role: "key" },
      checked,
    ],
  ];
  return extras
    .filter(Boolean)
    .map(([form, type, read], at) => ({ name: `EXTRA${at}`, form, type, read }));
}

function layoutText(fields, isCopybook) {
  if (!isCopybook)
    return fields.map((one) => `${one.name} ${one.offset} ${one.length} ${one.mapped}\n`).join("");
  const entries = fields.flatMap(({ name, declared }) => [
    `05 ${name} ${declared}`,
    ...(name.endsWith("CODE") ? [`88 ${name}-OPEN VALUE 'A' 'AB'`] : []),
  ]);
  return ["01 REC", ...entries].map((entry) => `       ${entry}.\n`).join("");
}

function makeTable(dice, name, { size, page, stock, isCopybook, isForeign, hasSpecials }) {
  const recfm = dice.pick(["FB", "FB", "VB"]);
  let end = 0;
  const fields = [...fieldsFor(dice, stock), ...(hasSpecials ? specialFields(dice, page) : [])]
    .filter(([, { declared }]) => declared || !isCopybook)
    .map(([suffix, field]) => ({
      ...{
        ...field,
        name: `${name}-${suffix}`,
        page,
        offset: (end += field.length) - field.length,
      },
      emptiness:
        /zoned|packed/.test(field.storage) && field.kind === "number" && dice.pick([0, 0.1, 0.3]),
    }));

  const isSplit = dice.chance(0.3);
  const [paths, cut] = isSplit ? [["1", "2"], dice.int(0, size)] : [["1"], size];
  const datasets = paths.map((part) => `data/${name}${part}.dat`);
  const records = dice.list(size, size, (at) => {
    const count = recfm === "VB" && dice.chance(0.25) ? dice.int(1, fields.length) : undefined;
    const bytes = fields.slice(0, count).flatMap((field) => bytesFor(dice, field, at));
    return { bytes, dataset: datasets[at < cut ? 0 : 1], number: (at < cut ? at : at - cut) + 1 };
  });
  const framed = ({ bytes }) =>
    recfm === "VB" ? [(bytes.length + 4) >> 8, (bytes.length + 4) & 255, 0, 0, ...bytes] : bytes;
  const fileOf = (path) =>
    Buffer.from(records.filter((one) => one.dataset === path).flatMap(framed));

  const ordinary = fields
    .filter(({ isSpecial }) => !isSpecial)
    .map((field) => ({
      name: field.name,
      type: isForeign && field.kind === "text" ? { kind: "foreign" } : field.type,
      read: (record) => plainValue(record, field),
    }));
  const all = [...ordinary, ...extraColumns(dice, fields, { isCopybook, isForeign })];
  const rows = records.map((record) => all.map(({ read }) => read(record)));
  const columns = all.map(({ name, form, type }, at) => {
    const samples = rows.map((row) => row[at]).filter((value) => value !== null);
    return { name, form, type: { ...type, samples } };
  });

  const layout = `LAYOUT.${name}`;
  const attributes = `RECORD RECFM=${recfm} CODEPAGE=${page.name}\n`;
  const files = {
    ...Object.fromEntries(datasets.map((path) => [path, fileOf(path)])),
    [layout]: isCopybook ? `${attributes}INCLUDE COPY.${name}\n` : attributes + layoutText(fields),
    ...(isCopybook && { [`COPY.${name}`]: layoutText(fields, true) }),
  };
  const list = datasets.map((path) => `'${path}'`).join(" ");
  const source = dice.chance(0.25) ? `'data/${name}*.dat'` : isSplit ? `(${list})` : list;
  return { name, source, layout, columns, rows, files, hasSpecials };
}

export function makeTables(dice) {
  const stock = {
    codes: dice.some(4, 6, CODES),
    days: dice.list(5, 5, () => anyDay(dice)),
    wides: dice.list(5, 5, () => anyNumber(dice, { digits: dice.pick([9, 15, 18]) })),
  };
  const [page, other] = dice.some(2, 2, PAGES.slice(0, 2));
  const kinds = {
    A: { size: dice.int(50, 120) },
    B: { size: dice.int(12, 30), hasSpecials: true },
    C: { size: dice.int(6, 14), isCopybook: true },
    D: { size: dice.int(4, 10) },
    E: { size: dice.pick([0, 0, 1, 2]) },
    F: { size: dice.int(4, 12), page: other, isForeign: true },
  };
  return Object.entries(kinds).map(([name, own]) => makeTable(dice, name, { page, stock, ...own }));
}
