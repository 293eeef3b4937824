// Where a layout ends, which is a record's length under `recfm STREAM`.

import type { Field, Layout, Part, Position, RecordType, Section, TableChain } from "./layout.ts";

/** The places outside all sections that a record reaches. The furthest of them is its end. */
export function endsOf(layout: Layout, type?: Pick<RecordType, "group">): Position[] {
  const parts = partsOf(layout);
  if (!type) return furthest(parts.map(({ end }) => end));
  const groups = [type, ...(layout.rules?.types ?? [])]
    .map(({ group }) => group)
    .filter((one) => !one.section);
  const isRedefined = ({ start, end }: Part) =>
    groups.some(({ offset, length }) => start < offset + length && offset < end.offset);
  const shared = parts.filter((part) => !isRedefined(part)).map(({ end }) => end);
  return furthest(type.group.section ? shared : [...shared, endOfType(type.group, layout)]);
}

/** Where a section's own fields end, from its start. */
export function endOfSection(section: Section, layout: Layout, type?: RecordType): Position {
  const isInside = type?.group.section === section && type.group !== section.group;
  if (isInside) return endOfType(type.group, layout);
  return { offset: section.extent, varyingBefore: section.varying };
}

/** The names of two 01 levels that end at different places, if there are such. */
export function rivalLevels(layout: Layout): string[] | undefined {
  const [first, ...rest] = partsOf(layout).filter(({ level01 }) => level01);
  const other = rest.find(
    ({ end }) => end.offset !== first.end.offset || end.varyingBefore !== first.end.varyingBefore,
  );
  return other && [first, other].map(({ level01 }) => level01?.name ?? "FILLER");
}

function partsOf({ parts, length }: Layout): readonly Part[] {
  return parts ?? [{ start: 0, end: { offset: length } }];
}

/** A type ends with its group, unless more follows all the alternatives of that group. */
function endOfType(group: Field, layout: Layout): Position {
  const fields = layout.fields.filter(
    ({ section, file }) => section === group.section && file === group.file,
  );
  const parts = group.section ? [] : partsOf(layout);
  const unnamed = parts.find(({ level01 }) => level01 && level01.name === undefined);
  const outwards = ({ groups, offset }: Field, end: Position): Position => {
    const path = groups.join(" ");
    const outer = fields.find((one) => [...one.groups, one.name].join(" ") === path);
    const outerEnd = outer ? endOf(outer) : unnamed?.end;
    const isFollowed =
      outerEnd !== undefined &&
      fields
        .filter((one) => one.offset === offset && one.groups.join(" ") === path)
        .every((one) => endOf(one).offset < outerEnd.offset);
    const own = isFollowed ? outerEnd : end;
    return outer ? outwards(outer, own) : own;
  };
  return outwards(group, endOf(group));
}

function endOf({ offset, length, tables, varyingBefore, varyingWithin = [] }: Field): Position {
  const chain = varyingWithin.reduce<TableChain | undefined>(
    (earlier, table) => ({ table, earlier }),
    varyingBefore,
  );
  return { offset: offset + length * (tables[0]?.max ?? 1), varyingBefore: chain };
}

/** Of the places that follow the same tables, keeps the last. */
function furthest(ends: readonly Position[]): Position[] {
  const kept = new Map<unknown, Position>();
  for (const end of ends.toSorted((a, b) => a.offset - b.offset))
    kept.set(end.varyingBefore?.table, end);
  return [...kept.values()];
}
