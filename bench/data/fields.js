// Field types. Each writes a value as mainframe bytes, and as text for DuckDB to load.
// Nothing here comes from mqflc, so the two sides cannot share a mistake.

/** Code page 037, for the characters that the data uses. */
const EBCDIC = new Uint8Array(128);
for (const [characters, first] of [
  [" ", 0x40],
  [".", 0x4b],
  ["ABCDEFGHI", 0xc1],
  ["JKLMNOPQR", 0xd1],
  ["STUVWXYZ", 0xe2],
  ["0123456789", 0xf0],
])
  [...characters].forEach((character, i) => (EBCDIC[character.charCodeAt(0)] = first + i));

export function text(length) {
  const write = (bytes, at, value) => {
    if (value.length > length) throw new Error(`${value} does not fit ${length} bytes`);
    for (let i = 0; i < value.length; i++) bytes[at + i] = EBCDIC[value.charCodeAt(i)];
  };
  return { length, type: "VARCHAR", write, show: String };
}

export function binary(length) {
  const write = (bytes, at, value) => bytes.writeUIntBE(value, at, length);
  return { length, type: "INTEGER", write, show: String };
}

export function zoned(length) {
  const write = (bytes, at, value) => {
    for (let i = length - 1; i >= 0; i--, value = (value / 10) | 0)
      bytes[at + i] = 0xf0 + (value % 10);
  };
  return { length, type: "INTEGER", write, show: String };
}

/** Values are from 0 to 2^31. An unsigned field has the sign F. */
export function packed(length, sign = 0xc) {
  const write = (bytes, at, value) => {
    let low = sign;
    for (let i = length - 1; i >= 0; i--) {
      bytes[at + i] = ((value % 10) << 4) | low;
      low = ((value / 10) | 0) % 10;
      value = (value / 100) | 0;
    }
  };
  return { length, type: "INTEGER", write, show: String };
}

/** The value is in cents. */
export function money(length) {
  const show = (cents) => (cents / 100).toFixed(2);
  return { ...packed(length), type: `DECIMAL(${2 * length - 1}, 2)`, show };
}

/** The value is yyyyddd. */
export function date() {
  const texts = new Map();
  const show = (value) => {
    if (!texts.has(value)) {
      const day = new Date(Date.UTC(Math.floor(value / 1000), 0, value % 1000));
      texts.set(value, day.toISOString().slice(0, 10));
    }
    return texts.get(value);
  };
  return { ...packed(4, 0xf), type: "DATE", show };
}
