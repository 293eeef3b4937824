import { likeParts, textOfLiteral } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import type { Call } from "../../ir/expr.ts";
import type { TextType } from "../../ir/types.ts";
import { all, call, type Code, construct, hex, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { padded, slice, trimmed } from "./bytes.ts";
import { equalsBytes } from "./compare-text.ts";
import type { TextReading } from "./reading.ts";
import { charactersOf, literalPlace } from "./tables.ts";
import { indexOf } from "./value.ts";

/** Each part is looked for once, leftmost first, which is enough when `%` is the only wildcard. */
export function like(predicate: Call, text: TextReading, module: Module): Code {
  const [subject, pattern] = predicate.args;
  const parts = likeParts(pattern);
  const { place, type } = text;
  if (parts.reduce((sum, part) => sum + part.length, 0) > type.length) return js`false`;
  const [first, ...others] = parts;
  if (others.length === 0) return equalsBytes(place, padded(first, type), type.page, module);
  const start = first.length > 0 ? startsWith(text, first, module) : undefined;
  if (others.every((part) => part.length === 0)) return start ?? js`true`;
  const search = module.helper(`${exprText(subject)} matches`, {
    doc: `${exprText(predicate)}, from the first % on.`,
    parameters: [
      { name: js`view`, type: "DataView" },
      { name: js`at`, type: "number" },
    ],
    body: searchParts(others, type.length - first.length, type, module),
  });
  return all([start, call(search, place.view, indexOf(place, first.length))]);
}

function searchParts(parts: Uint8Array[], length: number, type: TextType, module: Module): Code {
  const { blank } = type.page;
  const last = parts[parts.length - 1];
  const ending = trimmed(last, blank);
  const partOf = (bytes: Uint8Array): Code =>
    js`${literalPlace(bytes, module, type.page).view}, ${bytes.length}`;
  const searches = parts
    .slice(0, -1)
    .filter((part) => part.length > 0)
    .map(
      (part) =>
        js`if ((at = ${call("after", js`view, at, end`, partOf(part), ...rarest(part, type))}) < 0) return false;`,
    );
  const blanks = last.length - ending.length;
  const ends =
    last.length > 0
      ? call("endsWith", js`view, at, end`, partOf(ending), blanks, hex(blank))
      : true;
  return js`${[js`const end = at + ${length};`, ...searches, js`return ${ends};`]}`;
}

/** The commonest characters in names and records, roughly in order. Any other counts as rare. */
const BY_FREQUENCY = " .0EA1TSRONID2LCP";

/** The indexes of a part's two rarest bytes. */
function rarest(part: Uint8Array, { page }: TextType): [number, number] {
  const rarity = (index: number): number =>
    BY_FREQUENCY.indexOf(page.characters[part[index]].toUpperCase()) >>> 0;
  const [one, other = one] = [...part.keys()].sort((a, b) => rarity(b) - rarity(a));
  return [one, other];
}

export function acsLike(
  { args: [subject, pattern] }: Call,
  text: TextReading,
  module: Module,
): Code {
  const mask = textOfLiteral(pattern);
  const { place, type } = text;
  // Most names differ in their first characters, which are compared in line.
  const fixed = /^[^*%<>]*/.exec(mask)?.[0].replace(/\.$/, "") ?? "";
  const prefix = Uint8Array.from(fixed, (character) => type.page.byteOf(character) ?? 0);
  if (prefix.length > type.length) return js`false`;
  const create = construct("AcsMask", mask, charactersOf(type.page, module));
  const matcher = module.constant(`${exprText(subject)} mask`, create);
  const matches = js`${matcher}.matches(${place.view}, ${indexOf(place)}, ${place.length})`;
  return all([prefix.length > 0 ? startsWith(text, prefix, module) : undefined, matches]);
}

function startsWith({ place, type }: TextReading, prefix: Uint8Array, module: Module): Code {
  return equalsBytes(slice(place, 0, prefix.length), prefix, type.page, module);
}
