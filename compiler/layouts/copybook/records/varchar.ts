import type { Draft, Field } from "../../layout.ts";
import type { Item } from "./tree.ts";

const VARCHAR_LEVEL = 49;

/** Db2 declares a VARCHAR as a group of two level-49 items: a binary length, and then the text. */
export function markVarchar({ children }: Item, group: Draft<Field>): void {
  const [length, text]: readonly Draft<Field>[] = group.members ?? [];
  const isPlain = ({ entry }: Item) => entry.level === VARCHAR_LEVEL && !entry.occurs;
  if (children.length !== 2 || !children.every(isPlain) || !text) return;
  if (length.storage.kind !== "binary" || length.storage.scale !== 0) return;
  if (text.storage.kind === "char") group.varchar = text.varchar = { length, text };
}
