// Makes a layout as a tree of nodes, and writes it as a map and a copybook.
//
// A node is a `field`, a `computed` sum, or a container: the `record`, a `type`, an OCCURS `table`
// or a `section`. Each but the record knows the container that it is `within`.

/** A copybook with REDEFINES, one with several 01 levels, a map with sections, and two untyped. */
export const STYLES = ["redefines", "sections", "levels", "plain copybook", "plain map"];

export const HEADER_LENGTH = 4;

export const isNumber = (node) => !["text", "varchar"].includes(node.storage);
export const isRepeated = (node) => node.kind === "table" || node.isCounted;

export const nodesOf = (container) =>
  container.children.flatMap((node) => [node, ...(node.children ? nodesOf(node) : [])]);

/** The containers around a node, from the outermost. */
export const containersOf = ({ within }) => (within ? [...containersOf(within), within] : []);

export const ancestorsOf = ({ parent }) => (parent ? [parent, ...ancestorsOf(parent)] : []);

class Maker {
  #names = 0;

  constructor(dice, isCopybook) {
    Object.assign(this, { dice, isCopybook });
  }

  add(within, kind, properties) {
    const node = { kind, name: `${kind.toUpperCase()}${++this.#names}`, within, ...properties };
    within.children.push(node);
    return node;
  }

  field(within) {
    const { dice } = this;
    const storages = ["text", "zoned", "packed", "binary", ...(this.isCopybook ? ["varchar"] : [])];
    const storage = dice.pick(storages);
    const nullWhen =
      dice.chance(0.2) && this.add(within, "field", { storage: "text", length: 1, isFlag: true });
    const length = storage === "binary" ? 2 : dice.int(2, 4);
    this.add(within, "field", { storage, length, nullWhen });
  }

  table(within, depth) {
    const properties = { max: this.dice.pick([2, 3, 3, 5]), isVarying: this.dice.chance(0.75) };
    this.fill(this.add(within, "table", { ...properties, children: [] }), depth - 1);
  }

  section(within, depth) {
    const [isPointed, hasLength, isCounted] = [0.6, 0.75, 0.6].map((p) => this.dice.chance(p));
    const properties = { max: isCounted ? 3 : 1, isPointed, hasLength, isCounted, children: [] };
    this.fill(this.add(within, "section", properties), hasLength ? depth - 1 : 0);
  }

  /** Gives a container its fields, and others inside it to `depth`. */
  fill(container, depth) {
    const { dice } = this;
    const fields = (least) => dice.list(least, 2, () => this.field(container));
    fields(1);
    for (let left = depth > 0 ? dice.int(depth - 1, 2) : 0; left > 0; left--) {
      this[this.isCopybook ? "table" : "section"](container, depth);
      fields(0);
    }
    const numbers = container.children.filter((node) => node.kind === "field" && isNumber(node));
    if (numbers.length > 0 && dice.chance(0.4))
      this.add(container, "computed", { operands: [dice.pick(numbers), dice.pick(numbers)] });
  }
}

export function makeLayout(dice, style, recfm) {
  const isCopybook = ["redefines", "levels", "plain copybook"].includes(style);
  const maker = new Maker(dice, isCopybook);
  const record = { kind: "record", children: [] };
  const header = [
    maker.add(record, "field", { name: "KIND", storage: "text", length: 1 }),
    maker.add(record, "field", { name: "MARK", storage: "text", length: 1 }),
    maker.add(record, "field", { name: "SEQ", storage: "packed", length: 2 }),
  ];
  const types = [];
  if (style.startsWith("plain")) maker.fill(record, 2);
  else {
    for (const letter of "ABCD".slice(0, dice.int(3, 4))) {
      const parent = dice.chance(0.6) ? types.at(-1) : dice.pick([undefined, ...types]);
      const type = maker.add(record, "type", { letter, parent, children: [] });
      maker.fill(type, dice.pick([0, 1, 2, 2]));
      types.push(type);
    }
  }
  return { style, recfm, isCopybook, record, header, types, hasWhere: dice.chance(0.4) };
}

/** The most bytes that the nodes of a copybook take. */
export function longest(nodes) {
  const sizeOf = (node) => {
    if (node.kind === "table") return Number(node.isVarying) + node.max * longest(node.children);
    return node.kind === "field" ? node.length + (node.storage === "varchar" ? 2 : 0) : 0;
  };
  const types = nodes.filter((node) => node.kind === "type").map((type) => longest(type.children));
  return nodes.reduce((sum, node) => sum + sizeOf(node), Math.max(0, ...types));
}

const PICTURES = {
  text: (length) => `X(${length})`,
  zoned: (length) => `S9(${length})`,
  packed: (length) => `S9(${2 * length - 1}) COMP-3`,
  binary: () => "S9(4) COMP",
};

function entriesOf(nodes, level) {
  return nodes.flatMap(({ kind, name, storage, length, max, isVarying, children }) => {
    if (storage === "varchar")
      return [
        `${level} ${name}`,
        `49 ${name}-LEN PIC S9(4) COMP`,
        `49 ${name}-TEXT PIC X(${length})`,
      ];
    if (kind === "field") return `${level} ${name} PIC ${PICTURES[storage](length)}`;
    if (kind !== "table") return [];
    const occurs = isVarying ? `0 TO ${max} DEPENDING ON ${name}-N` : max;
    return [
      ...(isVarying ? [`${level} ${name}-N PIC 9`] : []),
      `${level} ${name} OCCURS ${occurs}`,
      ...entriesOf(children, level + 5),
    ];
  });
}

export function copybookText({ style, record, types }) {
  const typesAs = (heading) =>
    types.flatMap(({ name, children }) => [...heading(name), ...entriesOf(children, 15)]);
  const entries =
    style === "levels"
      ? typesAs((name) => [`01 ${name}`, `15 FILLER PIC X(${HEADER_LENGTH})`])
      : [
          "01 REC",
          ...entriesOf(record.children, 10),
          ...(types.length > 0 ? [`10 BODY PIC X(${longest(types)})`] : []),
          ...typesAs((name) => [`10 ${name} REDEFINES BODY`]),
        ];
  return entries.map((entry) => `       ${entry}.\n`).join("");
}

const MAP_TYPES = { text: "CHAR", zoned: "ZONED", packed: "PACKED", binary: "SIGNED" };

const fieldLine = ({ name, length, storage }, at = "*") =>
  `${name} ${at} ${length} ${MAP_TYPES[storage]}`;

function expressionLines({ name, operands, nullWhen }) {
  if (operands) return [`${name} = ${operands[0].name} + ${operands[1].name}`];
  return nullWhen ? [`${name} NULL WHEN ${nullWhen.name} = 'N'`] : [];
}

/** A section comes after three fields that give its offset, its length and its count. */
function sectionLines({ name, isPointed, hasLength, isCounted, children }) {
  const clauses = [
    isPointed && `AT ${name}-AT`,
    hasLength && `LENGTH ${name}-LEN`,
    isCounted ? `COUNT ${name}-N` : `WHEN ${name}-N > 0`,
  ];
  return [
    ...[`${name}-AT * 4 BINARY`, `${name}-LEN * 2 BINARY`, `${name}-N * 4 BINARY`],
    `SECTION ${name} ${clauses.filter(Boolean).join(" ")}`,
    ...mapLines(children),
    "END",
  ];
}

function mapLines(nodes) {
  return nodes.flatMap((node) => {
    if (node.kind === "section") return sectionLines(node);
    if (node.kind === "type")
      return [`SECTION ${node.name} AT ${HEADER_LENGTH}`, ...mapLines(node.children), "END"];
    return [...(node.kind === "field" ? [fieldLine(node)] : []), ...expressionLines(node)];
  });
}

export function mapText({ style, recfm, isCopybook, record, header, types, hasWhere }, lrecl) {
  const fields = isCopybook
    ? [
        "INCLUDE 'tree.cpy'",
        ...(style === "levels" ? header.map(fieldLine) : []),
        ...nodesOf(record).flatMap(expressionLines),
      ]
    : mapLines(record.children);
  const typeLine = ({ name, letter, parent }) =>
    `TYPE ${name} WHEN KIND = '${letter}'${parent ? ` PARENT ${parent.name}` : ""}`;
  return [
    `RECORD RECFM=${recfm} CODEPAGE=cp037${recfm === "FB" ? ` LRECL=${lrecl}` : ""}`,
    ...fields,
    ...types.map(typeLine),
    ...(hasWhere ? ["WHERE MARK <> 'X'"] : []),
  ].join("\n");
}
