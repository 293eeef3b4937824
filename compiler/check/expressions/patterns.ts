import * as messages from "../../diagnostics/messages/check.ts";
import { maskProblem } from "../../../runtime/values/text/acs-mask.ts";
import { likeParts, textLiteral } from "../../functions/literals.ts";
import type { Literal } from "../../ir/expr.ts";
import type { TextLiteral } from "../../syntax/tree.ts";
import type { Scope } from "../names/scope.ts";
import { encodeText, type TextSubject, warnIfTooLong } from "./encode-text.ts";

export function checkLikePattern(
  { text, span }: TextLiteral,
  subject: TextSubject,
  scope: Scope,
): Literal | undefined {
  const bytes = encodeText(text.replace(/%+/g, "%"), subject.type.page, span, scope);
  if (!bytes) return undefined;
  const pattern = textLiteral(bytes, { ...subject.type, isHex: false });
  warnIfTooLong(bytes.length + 1 - likeParts(pattern).length, subject, span, scope);
  return pattern;
}

export function checkAcsMask(
  { text, span }: TextLiteral,
  subject: TextSubject,
  scope: Scope,
): Literal | undefined {
  // A name is matched without its trailing blanks, so the mask's are dropped too.
  const mask = text.normalize().trimEnd();
  const qualifiers = mask.split(".");
  const problem = maskProblem(mask);
  if (problem) return scope.report(messages[problem](), span);
  const bytes = encodeText(mask, subject.type.page, span, scope);
  if (!bytes) return undefined;

  const needed = qualifiers.filter((qualifier) => qualifier !== "**");
  warnIfTooLong(needed.join(".").replaceAll("*", "").length, subject, span, scope);
  return textLiteral(bytes, { ...subject.type, isHex: false });
}
