import { test } from "uvu";
import * as assert from "uvu/assert";
import { caseNames, EXPECTED, filesOf, produce } from "./cases.js";

for (const name of caseNames) {
  test(`golden/${name}`, async () => {
    const produced = await produce(name);
    const files = filesOf(name);
    const expected = Object.keys(files).filter((file) => EXPECTED.test(file));
    assert.equal(Object.keys(produced).sort(), expected.sort());
    for (const file of expected) {
      assert.fixture(produced[file], files[file], `${file} differs; if it should: npm run golden`);
    }
  });
}

test.run();
