import type { Statement, StatementStructures } from "ts-morph";
import { commentText } from "../generate/code.ts";
import type { Declaration } from "../generate/module.ts";
import { tsMorph } from "./slow-modules.ts";

/** A statement for each declaration. They are added all at once, since each edit reparses. */
export function buildModule(declarations: readonly Declaration[]): Statement[] {
  const project = new (tsMorph().Project)({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { allowJs: true, noResolve: true },
  });
  const file = project.createSourceFile("job.js", { statements: declarations.map(structureOf) });
  return file.getStatements();
}

function structureOf(declaration: Declaration): StatementStructures {
  const { StructureKind, VariableDeclarationKind } = tsMorph();
  const name = declaration.name.text;
  if (declaration.kind === "constant") {
    const { doc, type, value } = declaration;
    return {
      kind: StructureKind.VariableStatement,
      docs: jsDoc(doc, type ? [`@type {${type}}`] : []),
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name, initializer: value.text.trim() }],
    };
  }
  const { doc, parameters, returns, body } = declaration;
  const tags = parameters.map((parameter) => `@param {${parameter.type}} ${parameter.name.text}`);
  return {
    kind: StructureKind.Function,
    docs: jsDoc(doc, returns ? [...tags, `@returns {${returns}}`] : tags),
    name,
    parameters: parameters.map((parameter) => ({ name: parameter.name.text })),
    statements: body.text,
  };
}

function jsDoc(doc: string | undefined, tags: readonly string[]): string[] {
  // Users' text must not begin a tag, nor end the comment together with the line's own asterisk.
  const description = doc ? [commentText(doc).replace(/(?<=^|[\s{*])@|^[*/]/g, "\\$&")] : [];
  const lines = [...description, ...tags];
  return lines.length > 0 ? [lines.join("\n")] : [];
}
