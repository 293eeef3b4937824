import type { Element } from "../../layouts/element-types.ts";
import type { Field } from "../../layouts/layout.ts";

// There is one object for each view of an element, as there is for the element itself.
const byteViews = new WeakMap<Element, Element>();
const undatedViews = new WeakMap<Element, Element>();
const assumingViews = {
  type: new WeakMap<Element, Element>(),
  bytes: new WeakMap<Element, Element>(),
};

/** The element in a record that is known to have its type, or just as its bytes are. */
export function assuming(assumes: "type" | "bytes", element: Element): Element {
  const { types = [], nullWhen } = element.field;
  if (assumes === "bytes" && !nullWhen) assumes = "type";
  if (assumes === "type" && types.length === 0) return element;
  const changed = assumingViews[assumes].get(element) ?? { ...element, assumes };
  assumingViews[assumes].set(element, changed);
  return changed;
}

/** The element as characters, whatever it holds. */
export function asBytes(element: Element): Element {
  const { kind } = element.field.storage;
  if (kind === "char" || kind === "hex") return withoutDate(element);
  return view(element, byteViews, { storage: { kind: "hex" }, date: undefined });
}

/** The element as its copybook declared it, before a map made it a date. */
export function withoutDate(element: Element): Element {
  return element.field.date ? view(element, undatedViews, { date: undefined }) : element;
}

function view(element: Element, views: WeakMap<Element, Element>, change: Partial<Field>): Element {
  const changed = views.get(element) ?? { ...element, field: { ...element.field, ...change } };
  views.set(element, changed);
  return changed;
}
