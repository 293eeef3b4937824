// An ESLint rule against import cycles. The well-known ones pass over `import type`, so this is ours.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const known = new Map();

/** The files of this project that a file imports, types included. */
function importsOf(file) {
  if (!known.has(file)) {
    const text = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
    const names = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    const own = names.filter((name) => name.startsWith("."));
    known.set(
      file,
      own.map((name) => path.resolve(path.dirname(file), name)),
    );
  }
  return known.get(file);
}

/** A chain of imports from one file to another, if there is one. */
function chainOf(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chainOf(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export default {
  create(context) {
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const imported = path.resolve(path.dirname(context.filename), source.value);
      const chain = chainOf(imported, context.filename)?.map((file) =>
        path.relative(context.cwd, file),
      );
      if (chain) context.report({ node: source, message: `Import cycle: ${chain.join(" -> ")}` });
    };
    const nodes = [
      "ImportDeclaration",
      "ImportExpression",
      "ExportNamedDeclaration",
      "ExportAllDeclaration",
    ];
    return Object.fromEntries(nodes.map((node) => [node, check]));
  },
};
