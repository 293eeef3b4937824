import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { SourceResolver } from "../../compiler/sources/resolve.ts";
import { layoutName } from "../../compiler/layouts/find-layout.ts";
import { Workspace } from "../support/index.js";

const span = { file: { name: "q.sql", text: "" }, start: 0, end: 0 };

/** A resolver among some files. Paths in `dd` and `layout` are from the root. */
export function resolverOf(files, { dd = {}, layout = {}, ...flags } = {}) {
  const workspace = new Workspace(files);
  const inRoot = (paths) =>
    Object.fromEntries(Object.entries(paths).map(([name, file]) => [name, workspace.path(file)]));
  const diagnostics = new Diagnostics();
  const options = { root: workspace.folder, dd: inRoot(dd), layout: inRoot(layout), ...flags };
  const resolver = new SourceResolver(options, diagnostics);
  return {
    resolver,
    diagnostics: diagnostics.all,
    /** `names` is a list with blanks between; `using` is FROMDATASET, DEFERRED or a name. */
    resolve(names = "T", using = undefined) {
      const kind = /^(FROMDATASET|DEFERRED)$/.test(using) ? using.toLowerCase() : "name";
      return resolver.resolve({
        names: names.split(" ").map((name) => ({ name: layoutName(name), span })),
        using: using && { kind, name: layoutName(using), span },
        span,
      });
    },
    said: () =>
      diagnostics.all.map(({ code, text, hint }) => `${code} ${text}; ${hint}`).join("\n"),
  };
}

export const catalogOf = (datasets) => JSON.stringify({ datasets }, null, 2);
