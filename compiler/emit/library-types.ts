import fs from "node:fs";
import type { ts as TypeScript } from "ts-morph";
import { rowProperties } from "../generate/formats/objects.ts";
import type { DeclaredParameter, Program, Statement } from "../ir/program.ts";
import { isNumber } from "../ir/types.ts";
import { packageFile, version } from "../package-files.ts";
import { tsMorph } from "./slow-modules.ts";
import { fillTemplate } from "./template.ts";

/** A library stands alone, so its types hold a copy of these interfaces of the runtime. */
const COPIED_INTERFACES = {
  "runtime/job/options.ts": ["RunOptions", "RunResult", "RowStream"],
  "runtime/core/run.ts": ["Stats"],
};

/** The text of `job.d.mts`. It uses ts-morph's TypeScript, which is loaded already. */
export function libraryTypes({ statements, parameters }: Program): string {
  const { ts } = tsMorph();
  const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });
  const parse = (text: string) => ts.createSourceFile("types.ts", text, ts.ScriptTarget.Latest);
  const print = (node: TypeScript.Node, file: TypeScript.SourceFile) =>
    printer.printNode(ts.EmitHint.Unspecified, node, file);

  const copied = Object.entries(COPIED_INTERFACES).flatMap(([path, names]) => {
    const file = parse(fs.readFileSync(packageFile(path), "utf8"));
    return file.statements
      .filter(ts.isInterfaceDeclaration)
      .filter((node) => names.includes(node.name.text))
      .map((node) => print(withOwnSet(node, parameters), file));
  });
  const row = print(rowInterface(statements[statements.length - 1]), parse(""));
  const declarations = [row, ...copied].join("\n\n");
  return fillTemplate("job/library.d.mts", { version, declarations });
}

function rowInterface(statement: Statement): TypeScript.InterfaceDeclaration {
  const { factory, SyntaxKind } = tsMorph().ts;
  const members = rowProperties(statement.columns).map(({ name, type }) =>
    factory.createPropertySignature(
      undefined,
      propertyName(name),
      undefined,
      factory.createTypeReferenceNode(type),
    ),
  );
  const exported = [factory.createModifier(SyntaxKind.ExportKeyword)];
  return factory.createInterfaceDeclaration(exported, "Row", undefined, undefined, members);
}

/** Gives the option `set` the query's own parameters, or leaves it out if there are none. */
function withOwnSet(
  node: TypeScript.InterfaceDeclaration,
  parameters: readonly DeclaredParameter[],
): TypeScript.InterfaceDeclaration {
  const { ts } = tsMorph();
  const { factory } = ts;
  const properties = parameters.map(({ name, type, default: text }) =>
    factory.createPropertySignature(
      [factory.createModifier(ts.SyntaxKind.ReadonlyKeyword)],
      propertyName(name),
      text === undefined ? undefined : factory.createToken(ts.SyntaxKind.QuestionToken),
      factory.createTypeReferenceNode(isNumber(type) ? "number | bigint | string" : "string"),
    ),
  );
  const members = node.members.flatMap((member): TypeScript.TypeElement | [] => {
    if (!ts.isPropertySignature(member)) return member;
    const { modifiers, name, questionToken } = member;
    if (!ts.isIdentifier(name) || name.text !== "set") return member;
    if (properties.length === 0) return [];
    const type = factory.createTypeLiteralNode(properties);
    return factory.updatePropertySignature(member, modifiers, name, questionToken, type);
  });
  const { modifiers, name, typeParameters, heritageClauses } = node;
  return factory.updateInterfaceDeclaration(
    node,
    modifiers,
    name,
    typeParameters,
    heritageClauses,
    members,
  );
}

function propertyName(name: string): string | TypeScript.StringLiteral {
  return /^[A-Za-z_]\w*$/.test(name) ? name : tsMorph().ts.factory.createStringLiteral(name);
}
