// A layout as a tree of alternatives.

import { elementOf, tablesOf } from "../../layouts/elements.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { Field, Layout, Table } from "../../layouts/layout.ts";
import type { Attributes } from "../attribute-types.ts";

/** Elementary fields and choices, in the order of the record. */
export type Shape = readonly (Element | Choice)[];

/** Several descriptions of the same bytes: a field and its redefinitions, or the 01 levels. */
export interface Choice {
  readonly alternatives: readonly Alternative[];
  readonly start: number;
  readonly end: number;
}

export interface Alternative {
  /** The group or field that it is. An unnamed group has none. */
  readonly field?: Field;
  readonly shape: Shape;
  readonly end: number;
}

interface Node {
  readonly field: Field;
  readonly children: Node[];
  /** Whether `*` reads any of it. */
  isRead: boolean;
}

type Item = Node | { readonly runs: Item[][] };

/** Large tables are judged by their first elements. The first limit that is small enough holds. */
const TABLE_LIMITS = [100, 10, 2, 1];
const MOST_ELEMENTS = 2000;

const MOST_COUNTS = 200;

const shapes = { slide: new WeakMap<Layout, Shape>(), max: new WeakMap<Layout, Shape>() };

/** It leaves out the fields that only a map's expressions can place, or tell from NULL. */
export function shapeOf(layout: Layout, odo: Attributes["odo"]): Shape {
  const shape = shapes[odo].get(layout) ?? buildShape(layout, odo);
  shapes[odo].set(layout, shape);
  return shape;
}

export function isChoice(item: Shape[number]): item is Choice {
  return "alternatives" in item;
}

/** The elements of all the alternatives. */
export function elementsIn(shape: Shape): Element[] {
  return shape.flatMap((item) =>
    isChoice(item) ? item.alternatives.flatMap((one) => elementsIn(one.shape)) : item,
  );
}

/** Lists each choice before those inside it. */
export function choicesIn(shape: Shape): Choice[] {
  return shape
    .filter(isChoice)
    .flatMap((choice) => [choice, ...choice.alternatives.flatMap((one) => choicesIn(one.shape))]);
}

/** Whether it is one field of text, which describes the bytes no further. */
export function isRaw({ field }: Alternative): boolean {
  return field !== undefined && !field.isGroup && ["char", "hex"].includes(field.storage.kind);
}

/** Whether a map's TYPE lines choose among its alternatives. */
export function isTyped({ alternatives }: Choice): boolean {
  return alternatives.some(({ field }) => field?.types?.some(({ group }) => group === field));
}

/** Whether few enough counts move a place. The time to find them grows with their square. */
export function isQuickToPlace(
  { varyingBefore, tables = [] }: Partial<Field>,
  most = MOST_COUNTS,
): boolean {
  const countsIn = (some: readonly Table[]): number =>
    some.reduce((sum, { max, varyingWithin = [] }) => sum + 1 + max * countsIn(varyingWithin), 0);
  const chains = [varyingBefore, ...tables.map((table) => table.varyingBefore)];
  return countsIn(chains.flatMap((chain) => tablesOf(chain))) <= most;
}

function buildShape(layout: Layout, odo: Attributes["odo"]): Shape {
  const fields = layout.fields.filter(
    (field) => !field.section && !field.nullWhen && isQuickToPlace(field),
  );
  const size = (limit: number) =>
    fields.reduce(
      (sum, { tables }) => sum + tables.reduce((all, { max }) => all * Math.min(max, limit), 1),
      0,
    );
  const limit = TABLE_LIMITS.find((each) => size(each) <= MOST_ELEMENTS) ?? 1;

  const ofNode = (node: Node, subscripts: readonly number[]): Shape => {
    const { field, children, isRead } = node;
    const table = field.tables.at(subscripts.length);
    if (table) {
      const numbers = Array.from({ length: Math.min(table.max, limit) }, (_, at) => at + 1);
      return numbers.flatMap((number) => ofNode(node, [...subscripts, number]));
    }
    if (field.isGroup) return ofItems(itemsOf(children, isRead), subscripts);
    return [elementOf(layout, field, subscripts, odo)];
  };
  const ofItems = (items: readonly Item[], subscripts: readonly number[]): Shape =>
    items.flatMap((item) => {
      if ("field" in item) return ofNode(item, subscripts);
      const { tables } = firstField(item);
      const shift = subscripts.reduce((sum, n, at) => sum + (n - 1) * tables[at].stride, 0);
      const alternatives = item.runs.map((run) => ({
        field: run.length === 1 && "field" in run[0] ? run[0].field : undefined,
        shape: ofItems(run, subscripts),
        end: shift + endOf({ runs: [run] }, subscripts.length),
      }));
      const end = shift + endOf(item, subscripts.length);
      return { alternatives, start: shift + firstField(item).offset, end };
    });
  return ofItems(itemsOf(treeOf(fields), true), []);
}

function treeOf(fields: readonly Field[]): Node[] {
  const top: Node[] = [];
  const open: Node[] = [];
  for (const field of fields) {
    open.length = Math.min(open.length, field.groups.length);
    const node = { field, children: [], isRead: field.inStar };
    (open.at(-1)?.children ?? top).push(node);
    if (field.inStar) for (const group of open) group.isRead = true;
    if (field.isGroup) open.push(node);
  }
  return top;
}

/** Gathers the alternatives among a group's children: each steps back into bytes that are taken. */
function itemsOf(nodes: readonly Node[], isGroupRead: boolean): Item[] {
  const items: Item[] = [];
  for (const node of nodes) {
    const { field, children } = node;
    if (field.isGroup && children.length === 0) continue;
    const last = items.at(-1);
    const depth = last ? sharedTables(firstField(last), field) : 0;
    const reaches = (item: Item) => endOf(item, depth) > field.offset;
    const choice = last && "runs" in last ? last : undefined;
    const run = choice?.runs.at(-1);
    if (!last || node.isRead) items.push(node);
    else if (run && !run.some(reaches) && (isGroupRead || reaches(last))) run.push(node);
    else if (!reaches(last)) items.push(node);
    else {
      const from = items.findLastIndex((item) => !reaches(item)) + 1;
      if (!field.isGroup && items.slice(from).some((item) => hasTwin(item, field))) continue;
      if (choice && firstField(choice).offset <= field.offset) choice.runs.push([node]);
      else items.push({ runs: [items.splice(from), [node]] });
    }
  }
  return items;
}

/** Whether a field only gives another name to one in an item, as RENAMES does. */
function hasTwin(item: Item, field: Field): boolean {
  if ("runs" in item) return item.runs.flat().some((inner) => hasTwin(inner, field));
  const { isGroup, offset, length, storage } = item.field;
  if (isGroup) return item.children.some((child) => hasTwin(child, field));
  return offset === field.offset && length === field.length && storage === field.storage;
}

function sharedTables(one: Field, other: Field): number {
  return one.tables.filter((table, at) => table === other.tables[at]).length;
}

function firstField(item: Item): Field {
  return "field" in item ? item.field : firstField(item.runs[0][0]);
}

/** Where an item ends, in the first element of the `depth` tables around it. */
function endOf(item: Item, depth: number): number {
  if ("runs" in item) {
    return item.runs.flat().reduce((end, inner) => Math.max(end, endOf(inner, depth)), 0);
  }
  const { offset, length, tables } = item.field;
  return tables
    .slice(depth)
    .reduce((end, { max, stride }) => end + (max - 1) * stride, offset + length);
}
