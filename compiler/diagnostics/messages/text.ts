import { error } from "../diagnostic.ts";

export const unreadableFile = error(
  "MQ1001",
  (name: string, reason: string) => `cannot read ${name}: ${reason}`,
);

export const fileTooLarge = error("MQ1002", (name: string) => ({
  text: `${name} is larger than the limit of 4 MB for a query, layout or catalog`,
  hint: "check that this is not the data file",
}));

export const notText = error("MQ1003", (name: string) => ({
  text: `${name} is not a text file`,
  hint: "a query, layout or catalog is plain text; check that this is not the data file, an archive or a word processor's document",
}));

export const brokenEncoding = error("MQ1004", (name: string, encoding: string) => ({
  text: `${name} starts as ${encoding}, but does not go on as valid ${encoding}`,
  hint: "it may be cut short or joined from two files; save it again as UTF-8",
}));

export const brokenCards = error("MQ1005", (name: string, size: number) => ({
  text: `${name} is EBCDIC without line ends, but its ${size} bytes are not whole 80-byte cards`,
  hint: "transfer it again as text",
}));

export const unknownCodePage = error("MQ1010", (name: string, known: readonly string[]) => ({
  text: `unknown code page ${name}`,
  hint: `the EBCDIC pages are ${known.join(", ")}; single-byte ASCII pages such as windows-1252, latin1 and cp850 work too`,
}));

export const doubleBytePage = error("MQ1011", (name: string) => ({
  text: `${name} is a double-byte code page, and only single-byte pages are supported`,
  hint: "a single-byte page such as cp037 still reads the numbers and the upper-case Latin text",
}));

export const unicodePage = error("MQ1012", (name: string) => ({
  text: `${name} is not a single-byte code page`,
  hint: "lines of Unicode text need no flag, and are converted as they are read: name a single-byte page that has its characters, or none for windows-1252",
}));
