import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { locate } from "../../compiler/diagnostics/locate.ts";
import { loadLayout } from "../../compiler/layouts/load/load-layout.ts";
import { placesOf } from "../../runtime/input/files/find.ts";
import { Workspace } from "../support/index.js";

const workspace = new Workspace();
let folders = 0;

/** Loads `text` with other files beside it. Each problem is given as `CODE line:column`. */
export function tryLoad(text, others) {
  const folder = others ? `with-${folders++}` : "alone";
  for (const [name, contents] of Object.entries({ MAIN: text, ...others })) {
    workspace.write(`${folder}/${name}`, contents);
  }
  const diagnostics = new Diagnostics();
  const places = placesOf({ root: workspace.path(`${folder}/root`) });
  const layout = loadLayout(workspace.path(`${folder}/MAIN`), { diagnostics, places });
  const problems = diagnostics.all.map(({ code, span }) => {
    const place = span && locate(span);
    return place ? `${code} ${place.line}:${place.column}` : code;
  });
  return { layout, problems, messages: diagnostics.all };
}

export function load(text, others) {
  const { layout, messages } = tryLoad(text, others);
  if (!layout) throw new Error(messages.map((message) => message.text).join("\n"));
  return layout;
}

export const fieldOf = (layout, name) => layout.fields.find((field) => field.name === name);

/** `NAME offset+length` for each field, then the record's length. */
export function offsets(text, others) {
  const { fields, length } = load(text, others);
  const places = fields.map((field) => `${field.name} ${field.offset}+${field.length}`);
  return `${places.join(", ")} = ${length}`;
}

/** Lines of fixed-format COBOL. */
export const cobol = (...lines) => lines.map((line) => `       ${line}\n`).join("");
