import { copybookField, counterField, dateField, mapField } from "./fields.js";

/** Names fields and puts them one after another. */
class Placer {
  length = 0;
  count = 0;

  constructor(prefix, page) {
    Object.assign(this, { prefix, page });
  }

  place(field) {
    const { prefix, page, length: offset } = this;
    this.length += field.length;
    return { ...field, name: `${prefix}${++this.count}`, offset, page };
  }
}

const entry = (level, { name, declares }) => `${level} ${name} ${declares}.`;

/** A table with DEPENDING ON, and the fields after it. Their offsets are those of a full table. */
function varyingPart(dice, placer, attributes) {
  const next = () => placer.place(copybookField(dice, attributes));
  const counter = placer.place(counterField(dice));
  const members = dice.list(1, 2, next);
  const stride = placer.length - members[0].offset;
  const table = { counter, least: dice.int(0, 1), most: dice.int(2, 3), stride };
  placer.length += (table.most - 1) * stride;
  const elements = members.flatMap((member) =>
    Array.from({ length: table.most }, (_, index) => ({
      ...member,
      name: `${member.name}(${index + 1})`,
      offset: member.offset + index * stride,
      subscript: index + 1,
      table,
    })),
  );
  const later = dice.list(0, 3, () => ({
    ...next(),
    table: attributes.odo === "slide" ? table : undefined,
  }));
  const lines = [
    entry("05", counter),
    `05 ITEMS OCCURS ${table.least} TO ${table.most} DEPENDING ON ${counter.name}.`,
    ...members.map((member) => entry("10", member)),
    ...later.map((field) => entry("05", field)),
  ];
  return {
    table,
    lines,
    fields: [counter, ...elements.sort((a, b) => a.offset - b.offset), ...later],
  };
}

function copybook(dice, placer, attributes) {
  const fixed = dice.list(4, 9, () => placer.place(copybookField(dice, attributes)));
  const {
    table,
    lines = [],
    fields = [],
  } = dice.chance(0.5) ? varyingPart(dice, placer, attributes) : {};
  const all = ["01 REC.", ...fixed.map((field) => entry("05", field)), ...lines];
  const text = all
    .map((line) => `       ${line.replace(/ (?=SIGN|BLANK)/, "\n           ")}\n`)
    .join("");
  return { text, fixed, table, fields: [...fixed, ...fields] };
}

function map(dice, placer, attributes) {
  const kinds = [dateField(dice), ...dice.list(5, 11, () => mapField(dice, attributes))];
  const fields = dice.some(12, 12, kinds).map((field) => placer.place(field));
  const lines = fields.map(
    ({ name, offset, length, declares }) => `${name} ${offset} ${length} ${declares}\n`,
  );
  return { text: lines.join(""), fixed: fields, fields };
}

/** Gives a layout's `text`, `length` and `fields`, of which the `fixed` ones precede any `table`. */
export function makeLayout(dice, prefix, { page, isMap }, attributes) {
  const placer = new Placer(prefix, page);
  const layout = (isMap ? map : copybook)(dice, placer, attributes);
  for (const field of layout.fields) {
    const canBeEmpty = field.kind === "number" && /zoned|packed|edited/.test(field.storage);
    field.isNullable =
      attributes.recfm === "VB" || field.subscript > 1 || (canBeEmpty && !field.isBlankZero);
  }
  return { ...layout, length: placer.length };
}
