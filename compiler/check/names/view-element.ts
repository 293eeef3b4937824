import type { Element, Field } from "../../layouts/layout.ts";

// There is one object for each view of an element, as there is for the element itself.
const byteViews = new WeakMap<Element, Element>();
const undatedViews = new WeakMap<Element, Element>();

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
