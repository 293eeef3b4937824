import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PROJECT } from "../support/index.js";
import { PAGES, proseOf } from "./pages.js";

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function resolves(page, link) {
  const [file, anchor] = link.split("#");
  const target = path.resolve(PROJECT, file ? path.join(path.dirname(page), file) : page);
  return fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

/** What a pattern finds in the pages' prose, and `isSound` then rejects. */
function faults(pattern, isSound) {
  const found = PAGES.flatMap((page) =>
    (proseOf(page).match(pattern) ?? []).map((text) => [page, text]),
  );
  assert.ok(found.length > 0);
  return found.filter(([page, text]) => !isSound(page, text));
}

test("relative links and their anchors resolve", () => {
  assert.equal(faults(/(?<=\]\()(?!https?:)[^)]+/g, resolves), []);
});

test("the source files that the pages name exist", () => {
  const exists = (_, file) =>
    ["", "compiler"].some((folder) => fs.existsSync(path.join(PROJECT, folder, file)));
  const sourcePath = /(?<=`)((compiler|runtime|test|examples)\/[\w./-]+|[\w/-]+\.ts)(?=`)/g;
  assert.equal(faults(sourcePath, exists), []);
});

test.run();
