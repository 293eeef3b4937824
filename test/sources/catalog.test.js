import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { readCatalog } from "../../compiler/sources/catalog.ts";
import { parseJson } from "../../compiler/sources/json.ts";
import { catalogPath } from "../../runtime/input/files/catalog.ts";
import { Workspace } from "../support/index.js";
import { mutated } from "./mutations.js";
import { runs } from "./reading.js";
import { catalogOf, resolverOf } from "./resolving.js";

const entry = (text) => `{"datasets": {"T": {${text}}}}`;

for (const [catalog, code, place, words] of [
  [entry('"lrcl": 80'), "MQ3003", '"lrcl"', "did you mean lrecl?"],
  [entry('"lrecl": 0'), "MQ3004", "0", "from 1 to 16777216"],
  [entry('"skip": 1.5'), "MQ3004", "1.5", "a whole number"],
  [entry('"recfm": "U"'), "MQ3004", '"U"', "V-EXCLUSIVE"],
  [entry('"odo": null'), "MQ3004", "null", "slide or max, not null"],
  [entry('"path": 7'), "MQ3004", "7", "a file's path"],
  [entry('"codepage": 930'), "MQ1011", "930", "double-byte"],
  [entry('"key": "A", "key": "B"'), "MQ3005", '"key"', "given twice"],
  [entry('"key": "A",'), "MQ3001", "}", "no comma after the last"],
  [entry("'key': 1"), "MQ3001", "'", "double quotes"],
  [entry('"path": "C:\\data"'), "MQ3001", '"C:\\data"', "backslash"],
  ["// mine\n{}", "MQ3001", "/", "no comments"],
  ['{"dataset": {}}', "MQ3003", '"dataset"', "did you mean datasets?"],
  ['{"datasets": {"T": "x"}}', "MQ3002", '"x"', "the entry for T must be an object"],
  ["[".repeat(100_000), "MQ3001", "[", "200 levels"],
  ['{"a":'.repeat(100_000), "MQ3001", "{", "200 levels"],
  [`${"[".repeat(201)}1${"]".repeat(201)}`, "MQ3001", "1", "200 levels"],
  [`${"[".repeat(201)}${"]".repeat(201)}`, "MQ3002", "[", "must be an object"],
  ["{} /* mine", "MQ3001", "/", "no comments"],
  ["# mine\n{}", "MQ3001", "#", "no comments"],
  ['{"$schema": [1,]}', "MQ3001", "]", "no comma after the last"],
  ['{"datasets": {}', "MQ3001", "", "expected a comma or }"],
  ['{"$schema": [', "MQ3001", "", "expected a value"],
  ["{} {}", "MQ3001", "{", "expected the end of the file"],
  ['{"datasets": {}, "datasets": {}}', "MQ3005", '"datasets"', "given twice"],
  [entry('"__proto__": {}'), "MQ3003", '"__proto__"', "unknown attribute"],
  [entry('"lrecl": [80]'), "MQ3004", "[", "not ["],
  [entry('"lrecl": 080'), "MQ3001", "080", "expected a number"],
  [entry('"lrecl": 32K'), "MQ3001", "32K", "expected a number"],
  [entry('"lrecl": 1ee5'), "MQ3001", "1ee5", "expected a number"],
  [entry('"lrecl": 80.'), "MQ3001", ".", "expected a comma or }"],
  [entry('"odo": null;'), "MQ3001", ";", "expected a comma or }"],
  [entry('"lrecl" = 80'), "MQ3001", "=", "expected a colon"],
  [entry('"path": t.dat'), "MQ3001", "t", "double quotes"],
  [entry(', "skip": 1'), "MQ3001", ",", "expected a name"],
  [entry('"path": "a\tb"'), "MQ3001", '"a\tb"', "valid escapes"],
  [entry('"path": "t.dat\n'), "MQ3001", '"t.dat', "ends on its line"],
]) {
  test(`places the mistake in ${catalog.slice(0, 50)}`, () => {
    const { resolve, diagnostics, said } = resolverOf({ "mqfl.json": catalog });
    assert.is(resolve(), undefined);
    const places = diagnostics.map(({ code, span }) => [
      code,
      span.file.text.slice(span.start, span.end),
    ]);
    assert.equal(places, [[code, place]]);
    assert.match(said(), words);
  });
}

const VALID = catalogOf({
  T: { path: "é/t.dat", recfm: "vb", lrecl: 80, codepage: "IBM-1047", skip: 1 },
});

test("accepts just the JSON that JSON.parse accepts", () => {
  const original = Buffer.from('{"a": [1, -0.5e+3, true, null, "\\u00e9\\n"], "b": {}, "c": 10}');
  fc.assert(
    fc.property(mutated(original), (bytes) => {
      const text = bytes.toString("latin1").replaceAll("\r", "\n");
      const isAccepted = parseJson({ name: "", text }, new Diagnostics()) !== undefined;
      if (isAccepted) JSON.parse(text);
      else assert.throws(() => JSON.parse(text));
    }),
    runs(1500),
  );
});

test("a mutated catalog is refused, or gives the job the path that it gave the compiler", () => {
  const workspace = new Workspace();
  const originals = [Buffer.from(VALID), Buffer.from(`\ufeff${VALID}`, "utf16le")];
  fc.assert(
    fc.property(fc.oneof(...originals.map(mutated)), (bytes) => {
      workspace.write("mqfl.json", bytes);
      const diagnostics = new Diagnostics();
      const path = readCatalog(workspace.folder, diagnostics).get("T")?.path?.text;
      if (diagnostics.errorCount > 0) return;
      const expected = path && (path.startsWith("/") ? path : workspace.path(path));
      assert.is(catalogPath(workspace.folder, "T"), expected);
    }),
    runs(400),
  );
});

test.run();
