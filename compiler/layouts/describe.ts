import type { Field } from "./layout.ts";

/** What a field holds, in a few words: "character", "packed decimal", "date". */
export function describeType({ storage, date, isGroup }: Field): string {
  if (date) return "date";
  if (isGroup) return "group";
  switch (storage.kind) {
    case "char":
      return "character";
    case "hex":
      return "hex";
    case "float":
      return "floating point";
    case "binary":
      return storage.signed ? "signed binary" : "unsigned binary";
    case "packed":
    case "zoned":
      return `${storage.kind} decimal`;
    case "edited":
      return "edited number";
  }
}
