// Maps whose lines all parse, and name one another at random: in circles, across sections, with any type.

const FIELDS = ["A", "B", "C", "D"];
const SECTIONS = ["S1", "S2", "S3"];
const COMPUTED = ["X", "Y"];

const STORAGES = [
  "1 BINARY",
  "1 BINARY",
  "1 SIGNED",
  "1 ZONED",
  "2 PACKED(1)",
  "9 BINARY",
  "2 CHAR",
];
const CONSTANTS = ["0", "1", "2", "3", "-1", "1.5", "4000000000", "NULL", "RECORD_LENGTH()"];

/** Gives a `map`, and a `query` of T with it. */
export function oddMap(dice) {
  const name = () => dice.pick([...FIELDS, ...FIELDS, "K", "K", "K", ...COMPUTED]);
  const reference = () => name() + (dice.chance(0.05) ? `(${dice.int(0, 2)})` : "");
  const simple = () => (dice.chance(0.5) ? reference() : dice.pick(CONSTANTS));
  const value = () => (dice.chance(0.8) ? simple() : `${simple()} ${dice.pick("+-*")} ${simple()}`);
  const condition = () =>
    dice.pick([`${reference()} > 1`, `K < ${value()}`, `${dice.pick(SECTIONS)} IS NULL`, "TRUE"]);
  const maybe = (chance, text) => (dice.chance(chance) ? [text] : []);

  const lines = [
    `RECORD RECFM=${dice.pick(["VB", "VB", "FB LRECL=24", "STREAM"])}`,
    "K 0 1 BINARY",
  ];
  const declared = ["K"];
  let depth = 0;
  for (const one of dice.some(9, 9, [...FIELDS, ...SECTIONS, ...COMPUTED])) {
    if (COMPUTED.includes(one)) lines.push(`${one} = ${value()}`);
    else if (FIELDS.includes(one))
      lines.push(`${one} ${dice.pick(["*", "*", 0, 2])} ${dice.pick(STORAGES)}`);
    else {
      const clauses = ["AT", "LENGTH", "COUNT"].flatMap((word) => maybe(0.4, `${word} ${value()}`));
      lines.push(["SECTION", one, ...clauses, ...maybe(0.3, `WHEN ${condition()}`)].join(" "));
      lines.push(...maybe(0.7, `${one}-FIELD * 1 BINARY`));
      depth++;
    }
    if (!COMPUTED.includes(one)) declared.push(one);
    lines.push(...maybe(0.05, `${dice.pick(declared)} NULL WHEN ${condition()}`));
    for (; depth > 0 && dice.chance(0.6); depth--) lines.push("END");
  }
  lines.push(...Array(depth).fill("END"));
  const types = dice.chance(0.4) ? dice.some(1, 3, SECTIONS) : [];
  for (const [at, type] of types.entries()) {
    const parent = maybe(at > 0 ? 0.7 : 0.02, `PARENT ${types.at(at - 1)}`);
    lines.push([`TYPE ${type} WHEN ${condition()}`, ...parent].join(" "));
  }
  lines.push(...maybe(0.15, `WHERE ${condition()}`), ...maybe(0.05, `LENGTH IS ${value()}`));

  const counted = lines.flatMap((line) => /^SECTION (\w+).*COUNT/.exec(line)?.[1] ?? []);
  const query = [
    `SELECT ${dice.pick(["*", `${reference()}, ${reference()}`, `${dice.pick(SECTIONS)}.*`])} FROM T R`,
    ...(types.length > 0 ? maybe(0.7, `TYPE ${dice.pick(types)}`) : []),
    ...counted.flatMap((one) => maybe(0.8, `${dice.pick(["LEFT", "CROSS"])} JOIN UNNEST(${one})`)),
    ...maybe(0.3, `WHERE ${condition()}`),
  ];
  return { map: lines.join("\n"), query: query.join(" ") };
}
