import * as messages from "../diagnostics/messages/check.ts";
import type { Predicate } from "../ir/condition.ts";
import type { TextLiteral } from "../syntax/tree.ts";
import { encodeText, type TextSubject, warnIfTooLong } from "./encode-text.ts";
import type { Scope } from "./scope.ts";

export function checkLikePattern(
  { text, span }: TextLiteral,
  subject: TextSubject,
  scope: Scope,
): Predicate | undefined {
  const parts: Uint8Array[] = [];
  for (const part of text.replace(/%+/g, "%").split("%")) {
    const bytes = encodeText(part, subject.type.page, span, scope);
    if (!bytes) return undefined;
    parts.push(bytes);
  }
  const shortest = parts.reduce((sum, part) => sum + part.length, 0);
  warnIfTooLong(shortest, subject, span, scope);
  return { kind: "like", operand: subject.operand, parts };
}

export function checkAcsMask(
  { text, span }: TextLiteral,
  subject: TextSubject,
  scope: Scope,
): Predicate | undefined {
  // The name is matched without its trailing blanks, so the mask's can mean nothing.
  const mask = text.normalize().trimEnd();
  const qualifiers = mask.split(".");
  if (/[!|¦]/.test(mask)) return scope.report(messages.unverifiedMask(), span);
  if (qualifiers.includes("")) return scope.report(messages.emptyQualifier(), span);
  if (qualifiers.some((qualifier) => qualifier !== "**" && qualifier.includes("**"))) {
    return scope.report(messages.crowdedDoubleStar(), span);
  }
  if (!encodeText(mask, subject.type.page, span, scope)) return undefined;

  const needed = qualifiers.filter((qualifier) => qualifier !== "**");
  warnIfTooLong(needed.join(".").replaceAll("*", "").length, subject, span, scope);
  return { kind: "acslike", operand: subject.operand, mask };
}
