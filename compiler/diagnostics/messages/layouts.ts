import { error, note, warning } from "../diagnostic.ts";
import { didYouMean } from "../did-you-mean.ts";

// Any layout

export const notALayout = error("MQ2001", (name: string) => ({
  text: `${name} is not a COBOL copybook, a map or an assembler DSECT`,
  hint: "a field looks like `05 NAME PIC X(8).`, `NAME 0 8 CHAR` or `NAME DS CL8`",
}));

export const noFields = error("MQ2002", (name: string) => `${name} declares no named field`);

export const layoutNotFound = error("MQ2003", (name: string, places: readonly string[]) => ({
  text: `cannot find the layout ${name}`,
  hint: `looked for ${places.join(", and for ")}`,
}));

export const layoutTie = error("MQ2004", (name: string, files: readonly string[]) => ({
  text: `the layout ${name} could be ${files.join(" or ")}`,
  hint: "rename one, or give the file's name with its extension",
}));

export const includeLoop = error("MQ2005", (chain: readonly string[]) => {
  return `${chain[0]} includes itself: ${chain.join(" -> ")}`;
});

export const pastLimit = error("MQ2006", (what: string, limit: string) => {
  return `${what} is past the limit of ${limit}`;
});

export const expected = error("MQ2007", (what: string, found: string, suggestion?: string) => ({
  text: `expected ${what}, but found ${found.length > 40 ? `${found.slice(0, 40)}...` : found}`,
  hint: didYouMean(suggestion),
}));

export const unclosedText = error("MQ2008", () => "this quote or comment is never closed");

export const unknownName = error("MQ2009", (name: string, suggestion?: string) => ({
  text: `no field ${name} is declared before this`,
  hint: didYouMean(suggestion),
}));

export const ambiguousName = error("MQ2010", (name: string, fits: readonly string[]) => ({
  text: `${name} could be ${fits.slice(0, 5).join(" or ")}`,
  hint: "say which with OF and the name of a group",
}));

export const declaredTwice = error("MQ2011", (what: string) => `${what} is given twice`);

export const pliDeclaration = error("MQ2012", (name: string) => ({
  text: `${name} is a PL/I declaration, which mqflc does not read`,
  hint: "write a map of its fields, a line each, as in `NAME 0 6 CHAR` and `QTY * 3 PACKED`",
}));

export const compilerListing = error("MQ2013", (name: string) => ({
  text: `${name} is a compiler's listing, and not the source`,
  hint: "use the copybook or the program that it was made from",
}));

// Copybooks

export const badPicture = error("MQ2101", (picture: string, reason: string) => {
  return `the picture ${picture.slice(0, 50)} is not valid: ${reason}`;
});

export const missingPicture = error("MQ2102", (name: string) => ({
  text: `${name} has neither a PIC clause nor fields under it`,
  hint: "check the level number of the next entry, and that the file is complete",
}));

export const pictureOnGroup = error("MQ2103", (name: string) => ({
  text: `${name} has both a PIC clause and fields under it`,
  hint: "check the level number of the next entry",
}));

export const usageMismatch = error("MQ2104", (usage: string, picture: string) => {
  return `${usage} needs a picture of only 9, S, V and P, but this one is ${picture}`;
});

export const unsupportedClause = error("MQ2105", (clause: string) => ({
  text: `${clause} is not supported, since the size that it gives an item is not in the copybook`,
  hint: "write the item out with a PIC clause and a fixed maximum",
}));

export const missingPeriod = warning("MQ2106", (name: string) => ({
  text: `the entry for ${name} has no closing period`,
  hint: "it is read as if it had; check that nothing was cut off",
}));

export const badOccurs = error("MQ2107", (min: number, max: number) =>
  max === 0 ? "a table needs at least one element" : `OCCURS ${min} TO ${max} runs backwards`,
);

export const badCount = error("MQ2108", (name: string, reason: string, suggestion?: string) => ({
  text: `${name} cannot be this table's count: ${reason}`,
  hint: didYouMean(suggestion),
}));

export const outsideCount = warning("MQ2109", (name: string, suggestion?: string) => ({
  text: `the count ${name} is not in the record, so the table is read at its maximum`,
  hint: didYouMean(suggestion),
}));

export const redefinedVarying = warning("MQ2110", (name: string) => ({
  text: `${name} shares its bytes with a DEPENDING ON table, so the fields after it do not slide`,
  hint: "COBOL forbids this; the shared bytes are taken at their longest",
}));

export const badRenames = error("MQ2111", (reason: string) => `RENAMES cannot ${reason}`);

export const orphanEntry = error("MQ2112", (level: number) => {
  return `a level-${level} entry needs a field before it`;
});

export const undecodedField = note("MQ2113", (name: string, what: string, shown: string) => {
  return `${name} is ${what}, which is not decoded: such fields are read as ${shown}`;
});

export const doubtfulComma = warning("MQ2114", (picture: string) => ({
  text: `the comma in ${picture} is not read as a decimal point`,
  hint: "if it is one, put the line `DECIMAL-POINT IS COMMA.` at the top of the copybook",
}));

export const doubtfulStar = warning("MQ2115", () => ({
  text: "this line is read as code, since columns 1-6 are ignored in fixed format",
  hint: "if it is a comment, move the star to column 7",
}));

// Maps

export const badLength = error("MQ2201", (type: string, lengths: string) => {
  return `a ${type} field takes ${lengths}`;
});

export const badDatePattern = error("MQ2202", (pattern: string) => ({
  text: `${pattern} is not a date pattern`,
  hint: "use YYYY with MM and DD or with DDD, in any order and with any separators; or CYYDDD, DSCB or TOD",
}));

export const dateMisfit = error("MQ2203", (name: string, pattern: string, reason: string) => {
  return `${name} cannot hold a ${pattern} date: ${reason}`;
});

export const badBit = error("MQ2204", (reason: string) => ({
  text: `this is no bit of a field: ${reason}`,
  hint: "after the field, write NAME BIT X'80' or NAME BIT B'10000000'",
}));

export const fixedType = error("MQ2205", (name: string, reason: string) => ({
  text: `${name} cannot be given another type, since it is ${reason}`,
  hint: "add a field of your own at the same offset",
}));

export const notInMap = error("MQ2260", (what: string) => ({
  text: `a map cannot have ${what}`,
  hint: "its expressions are about one record; write this in the query",
}));

export const unknownInMap = error("MQ2261", (name: string, suggestion?: string) => ({
  text: `this map has no field or condition ${name}`,
  hint: didYouMean(suggestion),
}));

export const unknownParent = error("MQ2262", (name: string, types: readonly string[]) => ({
  text: `the parent ${name} has no TYPE line`,
  hint: `the types are ${types.slice(0, 12).join(", ")}`,
}));

export const ownAncestor = error("MQ2263", (line: readonly string[]) => {
  return `${line[0]} would be its own ancestor: ${line.join(" -> ")}`;
});

export const typeInTable = error("MQ2264", (name: string) => ({
  text: `${name} cannot be a record type, since it is in a table`,
  hint: "for alternatives within an element, use NAME NULL WHEN condition",
}));

export const notInSection = error("MQ2265", (what: string) => ({
  text: `${what} cannot be in a section`,
  hint: "it is about the whole record, so put it after the section's END",
}));

export const unendedSection = error("MQ2266", (name: string) => `the section ${name} has no END`);

export const strayEnd = error("MQ2267", () => "this END has no SECTION");

export const needsLength = error("MQ2268", (name: string) => ({
  text: `the section ${name} needs a LENGTH, since its fields do not give it a fixed one`,
  hint: "what comes after it cannot be found without that",
}));

// DSECTs

export const macroLogic = error("MQ2301", (what: string) => ({
  text: `${what} is macro logic, which is not supported`,
  hint: "assemble a call of the macro under PRINT GEN, and use the assembler's listing as the layout",
}));

export const unknownOperation = error("MQ2302", (operation: string) => ({
  text: `${operation} is not DS, DC, EQU or ORG`,
  hint: "if it calls a macro, assemble this under PRINT GEN, and use the assembler's listing as the layout",
}));

export const badOperand = error("MQ2303", (operand: string, reason: string) => {
  return `cannot work out ${operand.slice(0, 50)}: ${reason}`;
});
