// A field has a `kind` of value, a `storage` and a `length`; and how a copybook or a map `declares` it.

const DIGITS = [1, 2, 3, 4, 5, 7, 7, 8, 9, 10, 13, 14, 15, 16, 17, 18, 19, 23, 30, 31, 37, 38];
const TEXT_LENGTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 17, 26, 44, 70];

const number = (storage, length, rest) => ({ kind: "number", storage, length, scale: 0, ...rest });

/** Digits with a point among them, or with P before or after them. */
function picture(dice) {
  const digits = dice.pick(DIGITS);
  const nines = (count) => (count > 0 ? `9(${count})` : "");
  const places = Math.min(dice.int(1, 4), 38 - digits);
  if (places > 0 && dice.chance(0.15)) {
    return dice.chance(0.5)
      ? { digits, scale: -places, text: `${nines(digits)}P(${places})` }
      : { digits, scale: digits + places, text: `P(${places})${nines(digits)}` };
  }
  const scale = Math.min(digits, dice.pick([0, 0, 0, 1, 2, 2, 5, dice.int(0, digits)]));
  return { digits, scale, text: nines(digits - scale) + (scale > 0 ? `V${nines(scale)}` : "") };
}

function zoned(dice) {
  const { digits, scale, text } = picture(dice);
  const sign = dice.pick(["", "", "TRAILING", "LEADING", "TRAILING SEPARATE", "LEADING SEPARATE"]);
  const [isSignLeading, isSignSeparate] = [/LEADING/.test(sign), /SEPARATE/.test(sign)];
  const declares = sign ? `PIC S${text} SIGN ${sign}` : `PIC ${text}`;
  const rest = { digits, scale, isSignLeading, isSignSeparate, declares };
  return number("zoned", digits + Number(isSignSeparate), rest);
}

function packed(dice) {
  const { digits, scale, text } = picture(dice);
  const declares = `PIC ${dice.pick(["S", ""])}${text} COMP-3`;
  return number("packed", Math.floor(digits / 2) + 1, { digits, scale, declares });
}

function binary(dice) {
  const { digits, scale, text } = picture(dice);
  const sign = dice.pick(["S", ""]);
  const fewest = Math.ceil(((10n ** BigInt(digits)).toString(2).length + 1) / 8);
  const length = digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : fewest;
  const declares = `PIC ${sign}${text} ${dice.pick(["COMP", "COMP-5"])}`;
  return number(sign ? "signed" : "binary", length, { digits, scale, declares });
}

function edited(dice) {
  const scale = dice.pick([0, 2, 3]);
  const before = dice.pick(["-", "+", "$", ""]);
  const after = /[-+]/.test(before) ? "" : dice.pick(["CR", "DB", "-", ""]);
  const whole = dice.pick(["ZZ9", "Z,ZZZ,ZZ9", "ZZZZZ", "***9", `${"Z".repeat(18)}9`]);
  const editing = before + whole + (scale ? `.${"9".repeat(scale)}` : "") + after;
  const clause = !whole.includes("*") && dice.chance(0.3) ? " BLANK WHEN ZERO" : "";
  return number("edited", editing.length, {
    digits: editing.match(/[Z9*]/g).length,
    scale,
    editing,
    isBlankZero: clause !== "" || !editing.includes("9"),
    declares: `PIC ${editing}${clause}`,
  });
}

function float(dice, { float }, declare) {
  const length = dice.pick([4, 8]);
  const precision = length === 8 ? "double" : float;
  return number("float", length, {
    precision,
    isIeee: float === "ieee",
    declares: declare(length),
  });
}

function text(dice, { nuls }, declare) {
  const length = dice.pick(TEXT_LENGTHS);
  return {
    kind: "text",
    storage: "char",
    length,
    isNulBlank: nuls === "blank",
    declares: declare(length),
  };
}

function hex(dice) {
  return { kind: "text", storage: "hex", length: dice.int(1, 9), declares: "HEX" };
}

function mappedNumber(dice) {
  const storage = dice.pick(["zoned", "packed", "binary", "signed"]);
  const wanted = dice.pick(DIGITS);
  const length =
    { zoned: wanted, packed: Math.ceil(wanted / 2) }[storage] ??
    dice.pick([1, 2, 3, 4, 5, 6, 7, 8, 9, 16]);
  const digits = { zoned: length, packed: 2 * length - 1 }[storage] ?? Math.floor(2.4 * length);
  const scale = Math.min(digits, dice.pick([0, 0, 1, 2, 6]));
  return number(storage, length, { digits, scale, declares: `${storage.toUpperCase()}(${scale})` });
}

export function dateField(dice) {
  const digits = dice.pick(["YYYYDDD", "YYYYDDD", "CYYDDD", "YYYYMMDD", "DDMMYYYY", "DDDYYYY"]);
  const spelt = dice.pick([digits, "YYYY-MM-DD", "MM/DD/YYYY", "YYYY.DDD"]);
  const [storage, length, pattern] = dice.pick([
    ["char", spelt.length, spelt],
    ["char", spelt.length, spelt],
    ["zoned", digits.length, digits],
    ["packed", Math.floor(digits.length / 2) + 1, digits],
    ["packed", 5, digits],
    [dice.pick(["binary", "signed"]), 4, digits],
    dice.pick([
      ["hex", 3, "DSCB"],
      ["binary", 8, "TOD"],
    ]),
  ]);
  return {
    kind: "date",
    storage,
    length,
    pattern,
    scale: 0,
    declares: `${storage.toUpperCase()} DATE=${pattern}`,
  };
}

export function copybookField(dice, attributes) {
  const characters = () => text(dice, attributes, (length) => `PIC X(${length})`);
  const floating = () => float(dice, attributes, (length) => `COMP-${length / 4}`);
  const makers = [
    characters,
    characters,
    characters,
    zoned,
    zoned,
    packed,
    packed,
    binary,
    edited,
    floating,
  ];
  return dice.pick(makers)(dice);
}

export function mapField(dice, attributes) {
  const characters = () => text(dice, attributes, () => "CHAR");
  const floating = () => float(dice, attributes, () => "FLOAT");
  const makers = [
    characters,
    characters,
    characters,
    hex,
    mappedNumber,
    mappedNumber,
    mappedNumber,
    dateField,
    floating,
  ];
  return dice.pick(makers)(dice);
}

export function counterField(dice) {
  return dice.pick([
    number("signed", 2, { digits: 4, declares: "PIC S9(4) COMP" }),
    number("packed", 2, { digits: 3, declares: "PIC S9(3) COMP-3" }),
    number("zoned", 1, { digits: 1, declares: "PIC 9" }),
  ]);
}
