// The few characters that generated text uses, written out so as not to trust the compiler's tables.

const run = (characters, first) => [...characters].map((one, index) => [one, first + index]);

const EBCDIC = [
  ...run("ABCDEFGHI", 0xc1),
  ...run("JKLMNOPQR", 0xd1),
  ...run("STUVWXYZ", 0xe2),
  ...run("abc", 0x81),
  ...run("0123456789", 0xf0),
  ...run(".<(+", 0x4b),
  ...run("$*", 0x5b),
  ...run("-/", 0x60),
  ...run(",%_", 0x6b),
  ...run("#@'=\"", 0x7b),
  [" ", 0x40],
  ["\0", 0],
];

const ASCII = Array.from({ length: 128 }, (_, byte) => [String.fromCharCode(byte), byte]);

function page(name, common, own) {
  const bytes = new Map([...common, ...Object.entries(own)]);
  const characters = new Map([...bytes].map(([character, byte]) => [byte, character]));
  return {
    name,
    isAscii: common === ASCII,
    blank: bytes.get(" "),
    has: (character) => bytes.has(character),
    encode: (text) => [...text].map((character) => bytes.get(character)),
    decode: (encoded) => encoded.map((byte) => characters.get(byte) ?? "\ufffd").join(""),
  };
}

export const PAGES = [
  page("cp037", EBCDIC, { "!": 0x5a, "[": 0xba, "]": 0xbb, "¤": 0x9f }),
  page("cp500", EBCDIC, { "!": 0x4f, "[": 0x4a, "]": 0x5a, "¤": 0x9f }),
  page("cp1140", EBCDIC, { "!": 0x5a, "[": 0xba, "]": 0xbb, "€": 0x9f }),
  page("windows-1252", ASCII, { "€": 0x80, "¤": 0xa4 }),
];
