// Rewrites the expected files of the named golden cases, or of all of them.
import fs from "node:fs";
import path from "node:path";
import { caseNames, EXPECTED, filesOf, GOLDEN, produce } from "./cases.js";

async function update(name) {
  const produced = await produce(name);
  const files = filesOf(name);
  for (const file of Object.keys(files).filter((file) => EXPECTED.test(file))) {
    if (!(file in produced)) fs.rmSync(path.join(GOLDEN, name, file));
  }
  for (const [file, text] of Object.entries(produced)) {
    if (files[file] === text) continue;
    fs.writeFileSync(path.join(GOLDEN, name, file), text);
    console.log(`updated golden/${name}/${file}`);
  }
}

const wanted = process.argv.slice(2);

for (const name of wanted.length > 0 ? wanted : caseNames) {
  await update(name).catch((error) => {
    console.error(`golden/${name}: ${error.message}`);
    process.exitCode = 1;
  });
}
