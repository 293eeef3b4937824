import type { Statement, StatementStructures } from "ts-morph";
import type { GeneratedJob } from "../generate/generate.ts";
import { commentText, type RuntimeName } from "../js/code.ts";
import { GLOBAL_TYPES, type Declaration, type TypeName } from "../js/module.ts";
import { tsMorph } from "./slow-modules.ts";

export interface BuiltModule {
  /** The two ways to get the runtime's parts: from `mqflc/runtime`, or from the job's own file. */
  readonly importing: Statement;
  readonly linking: Statement;
  readonly statements: readonly Statement[];
}

/** The parts of the runtime that a job's code uses, in order. */
export function runtimeNames({ declarations, start }: GeneratedJob): RuntimeName[] {
  const codes = declarations.map((one) => (one.kind === "constant" ? one.value : one.body));
  return [...new Set([...codes, start].flatMap((code) => [...code.imports]))].sort();
}

/** Builds a job's module from structures. They are added all at once, since each edit reparses. */
export function buildModule(job: GeneratedJob): BuiltModule {
  const { Project, StructureKind, VariableDeclarationKind } = tsMorph();
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { allowJs: true, noResolve: true },
  });
  const names = runtimeNames(job);
  const types = runtimeTypes(job.declarations).filter(
    (type) => !names.includes(type as RuntimeName),
  );
  const header: StatementStructures[] = [
    {
      kind: StructureKind.ImportDeclaration,
      leadingTrivia: `/** @import { ${types.join(", ")} } from "mqflc/runtime" */\n`,
      namedImports: names,
      moduleSpecifier: "mqflc/runtime",
    },
    {
      kind: StructureKind.VariableStatement,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name: `{ ${names.join(", ")} }`, initializer: "linkRuntime()" }],
    },
  ];
  const file = project.createSourceFile("job.js", {
    statements: [...header, ...job.declarations.map(structureOf), job.start.text],
  });
  const [importing, linking, ...statements] = file.getStatements();
  return { importing, linking, statements };
}

/** The runtime's types that the JSDoc comments name. */
function runtimeTypes(declarations: readonly Declaration[]): TypeName[] {
  const types = declarations.flatMap((one) =>
    one.kind === "constant" ? [one.type] : [one.returns, ...one.parameters.map(({ type }) => type)],
  );
  const globals: readonly string[] = GLOBAL_TYPES;
  return [...new Set(types)]
    .flatMap((type) => (type && !globals.includes(type) ? type : []))
    .sort();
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
  const { doc, parameters, returns, body, isExported } = declaration;
  const tags = parameters.map(
    ({ type, name: { text }, isOptional }) => `@param {${type}} ${isOptional ? `[${text}]` : text}`,
  );
  return {
    kind: StructureKind.Function,
    docs: jsDoc(doc, returns ? [...tags, `@returns {${returns}}`] : tags),
    isExported,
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
