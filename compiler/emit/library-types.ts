import fs from "node:fs";
import type { ts as TypeScript } from "ts-morph";
import { NARROW_DIGITS } from "../../runtime/values/exact.ts";
import { canYieldNull } from "../ir/nullability.ts";
import type { ValueType } from "../ir/operand.ts";
import type { Program, Statement } from "../ir/program.ts";
import { packageFile, version } from "../package-files.ts";
import { tsMorph } from "./slow-modules.ts";
import { fillTemplate } from "./template.ts";

/** A library stands alone, so its types hold a copy of these interfaces of the runtime. */
const COPIED_INTERFACES = {
  "runtime/job/options.ts": ["RunOptions", "RunResult", "RowStream"],
  "runtime/run.ts": ["Stats"],
};

/** The text of `job.d.mts`. It uses ts-morph's TypeScript, which is loaded already. */
export function libraryTypes({ statements }: Program): string {
  const { ts } = tsMorph();
  const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });
  const parse = (text: string) => ts.createSourceFile("types.ts", text, ts.ScriptTarget.Latest);
  const print = (node: TypeScript.Node, file: TypeScript.SourceFile) =>
    printer.printNode(ts.EmitHint.Unspecified, node, file);

  const copied = Object.entries(COPIED_INTERFACES).flatMap(([path, names]) => {
    const file = parse(fs.readFileSync(packageFile(path), "utf8"));
    return file.statements
      .filter((node) => ts.isInterfaceDeclaration(node) && names.includes(node.name.text))
      .map((node) => print(node, file));
  });
  const row = print(rowInterface(statements[statements.length - 1]), parse(""));
  const declarations = [row, ...copied].join("\n\n");
  return fillTemplate("job/library.d.mts", { version, declarations });
}

function rowInterface(statement: Statement): TypeScript.InterfaceDeclaration {
  const { factory, SyntaxKind } = tsMorph().ts;
  const nullType = factory.createLiteralTypeNode(factory.createNull());
  // Of two columns with one name, an object keeps the later.
  const operands = new Map(statement.columns.map(({ name, operand }) => [name, operand]));
  const members = Array.from(operands, ([name, operand]) => {
    const type = factory.createKeywordTypeNode(SyntaxKind[keywordOf(operand.type)]);
    const isNullable = operand.type.kind === "date" || canYieldNull(operand, statement);
    return factory.createPropertySignature(
      undefined,
      /^[A-Za-z_]\w*$/.test(name) ? name : factory.createStringLiteral(name),
      undefined,
      isNullable ? factory.createUnionTypeNode([type, nullType]) : type,
    );
  });
  const exported = [factory.createModifier(SyntaxKind.ExportKeyword)];
  return factory.createInterfaceDeclaration(exported, "Row", undefined, undefined, members);
}

function keywordOf(type: ValueType) {
  if (type.kind === "float") return "NumberKeyword";
  if (type.kind !== "decimal" || type.scale > 0) return "StringKeyword";
  return type.digits > NARROW_DIGITS ? "BigIntKeyword" : "NumberKeyword";
}
