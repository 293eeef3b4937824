import { test } from "uvu";
import * as assert from "uvu/assert";
import { storedFormat } from "../../runtime/index.ts";
import { ebcdic, hex, join, packed } from "../support/index.js";
import { formatted, frame } from "./reading.js";
import { catalogOf, resolverOf } from "./resolving.js";

const MAP = "NAME 0 6 CHAR\nQTY * 3 ZONED\n";
const RECORDS = ["ALPHA 001", "BETA  022"].map((text) => ebcdic(text));
const T = { kind: "dsname", name: "T" };
const dictionaryOf = (name) => ({
  recordLength: 9,
  columns: [{ name, offset: 0, length: 9, storage: "char", codepage: "cp500", nuls: "keep" }],
});
const storedWith = (name) => formatted(storedFormat(dictionaryOf(name)), RECORDS);

const summary = ({ attributes: { recfm, lrecl, page } }) => `${recfm} ${lrecl} ${page.name}`;
const firstField = (source) => source.layout.fields[0].name;

test("takes an attribute from the catalog, the flag, the RECORD line, the data or the default", () => {
  const files = { "T.map": MAP };
  const recfmWith = (more, flags) =>
    resolverOf(Object.assign(files, more), flags).resolve().attributes.recfm;
  assert.is(summary(resolverOf(files).resolve()), "FB 9 cp037");
  assert.is(recfmWith({ T: frame("RECORD", RECORDS) }), "RECORD");
  assert.is(recfmWith({ "T.map": `RECORD RECFM=VBS\n${MAP}` }), "V");
  assert.is(recfmWith({}, { recfm: "bdw" }), "BDW");
  assert.is(recfmWith({ "mqfl.json": catalogOf({ t: { recfm: "F" } }) }, { recfm: "bdw" }), "FB");
});

test("notes what it detects, unless that is the default", () => {
  for (const [bytes, expected, codes] of [
    [join(RECORDS), "FB 9 cp037", []],
    ["", "FB 9 cp037", []],
    [frame("V", RECORDS), "V 9 cp037", ["MQ3030"]],
    ["ALPHA 001", "FB 9 windows-1252", ["MQ3031"]],
    ["ALPHA 001\n", "TEXT 9 windows-1252", ["MQ3030"]],
    [join(RECORDS[0], hex("15")), "TEXT 9 cp037", ["MQ3030", "MQ3032"]],
  ]) {
    const { resolve, diagnostics } = resolverOf({ "T.map": MAP, T: bytes });
    assert.is(summary(resolve()), expected);
    assert.equal(
      diagnostics.map(({ code }) => code),
      codes,
    );
  }
});

test("judges the encoding by the layout's text fields alone", () => {
  const layout = "FLAG 0 1 CHAR\nN * 20 PACKED\n";
  const source = resolverOf({
    "T.map": layout,
    T: join(ebcdic("A"), packed(BigInt("34".repeat(19)), 20)),
  }).resolve();
  assert.is(summary(source), "FB 21 cp037");
  assert.equal(source.attributes.assumed, ["recfm", "codepage"]);
});

test("warns of a length that divides the size by chance", () => {
  const records = Array.from({ length: 900 }, (_, n) => join(ebcdic(`N${n}`, 8), packed(n, 6)));
  const files = { "T.map": MAP, T: join(records) };
  for (const [flags, expected] of [
    [{}, /^MQ3034 .* 14 bytes long/],
    [{ lrecl: 9 }, /^$/],
  ]) {
    const { resolve, said } = resolverOf(files, flags);
    resolve();
    assert.match(said(), expected);
  }
});

test("says once what it detected, however often the data set is read", () => {
  const { resolve, diagnostics } = resolverOf({ "T.map": MAP, T: frame("V", [ebcdic("A", 9)]) });
  assert.equal([resolve().attributes.recfm, resolve().attributes.recfm], ["V", "V"]);
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["MQ3030"],
  );
});

test("lists the candidates of a tie with their flags", () => {
  const { resolve, said } = resolverOf({ "T.map": MAP, T: frame("RECORD", [ebcdic("A", 0x101)]) });
  assert.is(resolve(), undefined);
  assert.match(said(), /MQ3033 .*--recfm RECORD.* or .*--recfm V-LE/);
});

test("warns of a flag only when the catalog overrides it for every source", () => {
  const files = { "T.map": MAP, "U.map": MAP, "mqfl.json": catalogOf({ T: { lrecl: 80 } }) };
  for (const [lrecl, names, count] of [
    [70, ["T"], 1],
    [80, ["T"], 0],
    [70, ["T", "U"], 0],
  ]) {
    const { resolve, resolver, diagnostics } = resolverOf(files, { lrecl });
    for (const name of names) resolve(name);
    resolver.finish();
    assert.equal(
      diagnostics.map(({ code }) => code),
      Array(count).fill("MQ3006"),
    );
  }
});

test("without USING, takes --layout, the catalog, the dictionary, then the file beside the data", () => {
  const files = {
    "in/sales.dat": join(RECORDS),
    "in/SALES.map": "BESIDE 0 9 CHAR",
    "a.map": "FLAG 0 9 CHAR",
    "b.map": "LISTED 0 9 CHAR",
  };
  const fieldWith = (more, layout) =>
    firstField(
      resolverOf(Object.assign(files, more), { dd: { T: "in/sales.dat" }, layout }).resolve(),
    );
  assert.is(fieldWith({}), "BESIDE");
  assert.is(fieldWith({ "in/sales.dat": storedWith("Embedded") }), "EMBEDDED");
  assert.is(fieldWith({ "mqfl.json": catalogOf({ T: { layout: "b.map" } }) }), "LISTED");
  assert.is(fieldWith({}, { t: "a.map" }), "FLAG");
});

test("finds a USING name under the root, by a binding, or built in, and never in the data", () => {
  const files = { "T.txt": "ALPHA 001\n", "T.map": MAP, "a.map": "OTHER 0 9 CHAR" };
  assert.is(firstField(resolverOf(files).resolve("T", "T")), "NAME");
  assert.is(firstField(resolverOf(files).resolve("T")), "NAME");
  for (const options of [
    { layout: { L: "a.map" } },
    { layout: { T: "a.map" } },
    { dd: { L: "a.map" } },
  ]) {
    assert.is(firstField(resolverOf(files, options).resolve("T", "L")), "OTHER");
  }
  assert.is(resolverOf({}).resolve("T", "MQFL.MAPS(SMF)").attributes.recfm, "V");
});

test("takes a DEFERRED layout from a self-defining example", () => {
  const source = resolverOf({ example: storedWith("X") }, { layout: { T: "example" } }).resolve(
    "T",
    "DEFERRED",
  );
  assert.equal(source.dictionary, dictionaryOf("X"));
});

test("knows what an earlier statement creates, whatever is there now", () => {
  const catalog = catalogOf({ U: { recfm: "V", skip: 2 }, T: { recfm: "TEXT", skip: 1 } });
  const { resolve, resolver, said } = resolverOf({
    T: "stale\n",
    "U.map": MAP,
    "mqfl.json": catalog,
  });
  resolver.created(T, { kind: "copy", source: resolve("U") });
  assert.is(summary(resolve("T", "DEFERRED")), "V 9 cp037");
  assert.equal(resolve("./T").attributes.margins, [{}]);
  resolver.created(T, { kind: "records", dictionary: dictionaryOf("X"), selfDefining: false });
  assert.equal([summary(resolve()), resolve().dictionary], ["FB 9 cp500", undefined]);
  resolver.created(T, { kind: "records", dictionary: dictionaryOf("X"), selfDefining: true });
  assert.equal(resolve().dictionary, dictionaryOf("X"));
  assert.is(resolve("T", "U"), undefined);
  resolver.created(T, { kind: "text" });
  assert.is(resolve(), undefined);
  assert.match(said(), /^MQ3016 .*\nMQ3015 /);
});

test("a list shares one layout and one set of attributes, but keeps each key and skip", () => {
  const catalog = catalogOf({ U: { key: "name", skip: 1 } });
  const files = { "T.map": MAP, "U.map": MAP, U: frame("V", RECORDS), "mqfl.json": catalog };
  const { attributes, keys } = resolverOf(files).resolve("T U V");
  assert.equal(
    [attributes.recfm, attributes.margins.map(({ skip = 0 }) => skip), keys],
    ["V", [0, 1, 0], [undefined, "NAME", undefined]],
  );
});

for (const [files, names, using, expected] of [
  [{}, "T", undefined, /MQ3011 cannot find the data set T/],
  [{ T: "x" }, "T", undefined, /MQ3011 T has no layout.*\.cpy/],
  [{ T: "x", t: "y" }, "T", undefined, /MQ3010 T could be/],
  [{ "T.map": MAP }, "T", "DEFERRED", /MQ3012/],
  [{ T: "x" }, "T", "FROMDATASET", /MQ3013 .*is not self-defining/],
  [{}, "T", "FROMDATASET", /MQ3013 .*is not there/],
  [{ T: storedWith("X").subarray(0, 30) }, "T", undefined, /MQ3014 .*cut short/],
  [{ T: storedWith("X"), U: storedWith("Y") }, "T U", undefined, /MQ3018 .*field Y in place of X/],
  [{ "T.map": MAP, "U.map": "X 0 9 CHAR" }, "T U", undefined, /MQ3018 .*one layout/],
  [
    { "T.map": MAP, T: join(RECORDS), U: frame("V", RECORDS) },
    "T U",
    "T",
    /MQ3018 .*T has FB and U has V/,
  ],
  [{ "T.map": `RECORD RECFM=X\n${MAP}` }, "T", undefined, /MQ3004 recfm must be/],
]) {
  test(`refuses with ${expected.source}`, () => {
    const { resolve, said } = resolverOf(files);
    assert.is(resolve(names, using), undefined);
    assert.match(said(), expected);
  });
}

test("warns of a key that is no field, and of a plain layout for self-defining data", () => {
  const { resolve, said } = resolverOf({ "T.map": `RECORD KEY=NAMES\n${MAP}`, T: storedWith("X") });
  resolve("T", "T");
  assert.match(said(), /^MQ3017 .*\nMQ3007 .*did you mean NAME\?$/);
});

test("sees X'00' padding in the sample", () => {
  const source = resolverOf({
    "T.map": "A 0 3 CHAR\nB * 3 CHAR\nC * 3 CHAR",
    T: hex("C10000 C14040 000000"),
  }).resolve();
  const elements = source.layout.fields.map((field) => ({
    field,
    offset: field.offset,
    gapsBefore: [],
  }));
  assert.equal(elements.map(source.isNulPadded), [true, false, false]);
});

test.run();
