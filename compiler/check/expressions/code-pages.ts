// Decides the code page of computed text.

import { bytesOf, textLiteral, textOfLiteral } from "../../functions/literals.ts";
import { apply } from "../../functions/table.ts";
import { textIn, textWidth } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import type { TextType } from "../../ir/types.ts";
import { memoized } from "../../ir/walk.ts";
import { type CodePage, UNICODE } from "../../text/code-page.ts";
import { computed, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { allValid } from "./clause.ts";

/** Brings some text to one code page: that of its fields, or else Unicode. Hex stays hex only if `keepsHex`. */
export function inOnePage(texts: readonly Expr[], keepsHex = false): Expr[] {
  const types = texts.map(({ type }) => type as TextType).filter(({ isPageless }) => !isPageless);
  if (types.length === 0) return [...texts];
  const plain = types.filter(({ isHex }) => !isHex);
  const [page, ...others] = new Set(
    (plain.length > 0 ? plain : types.slice(0, 1)).map((type) => type.page),
  );
  const moved =
    others.length === 0 &&
    page !== UNICODE &&
    allValid(texts.map((text) => inPage(text, page, keepsHex)));
  return moved || texts.map(inUnicode);
}

/** Gives text that no field has given a code page that of the first source, if that can hold it. */
export function withPage(operand: Operand, scope: Scope): Operand {
  const { value, type } = operand;
  if (type.kind !== "text" || !type.isPageless) return operand;
  return computed(pagelessIn(value, scope.from.attributes.page) ?? inUnicode(value), operand.name);
}

function inPage(text: Expr, page: CodePage, keepsHex: boolean): Expr | undefined {
  const type = text.type as TextType;
  if (type.isPageless) return pagelessIn(text, page);
  const isHex = type.isHex && keepsHex;
  if (type.page === page && type.isHex === isHex) return text;
  const wanted = { ...textIn(page, type.length), isHex };
  return text.kind === "literal"
    ? textLiteral(bytesOf(text), wanted)
    : apply("CONVERT", [text], wanted);
}

function inUnicode(text: Expr): Expr {
  const type = text.type as TextType;
  if (type.isPageless) return pagelessIn(text, UNICODE) ?? text;
  if (type.page === UNICODE) return text;
  return apply(
    "CONVERT",
    [inPage(text, type.page, false) ?? text],
    textIn(UNICODE, textWidth(text)),
  );
}

/** Gives nothing if the page lacks a character of a literal. */
function pagelessIn(text: Expr, page: CodePage): Expr | undefined {
  const visit: (part: Expr) => Expr | undefined = memoized((part: Expr) => {
    if (part.type.kind !== "text" || !part.type.isPageless) return part;
    const type = textIn(page, textWidth(part));
    if (part.kind === "call") {
      const args = allValid(part.args.map(visit));
      return args && { ...part, args, type };
    }
    if (part.kind !== "literal") return { ...part, type };
    const bytes =
      page === UNICODE
        ? bytesOf(part)
        : allValid([...textOfLiteral(part)].map((one) => page.byteOf(one)));
    return bytes && textLiteral(Uint8Array.from(bytes), type);
  });
  return visit(text);
}
