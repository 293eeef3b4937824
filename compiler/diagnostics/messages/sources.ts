import type { Container } from "../../../runtime/input/detect/containers.ts";
import { error, note, warning } from "../diagnostic.ts";
import { didYouMean } from "../did-you-mean.ts";

const CATALOG_HINT = 'a catalog looks like {"datasets": {"MY.DATA": {"layout": "my.cpy"}}}';

export const badJson = error("MQ3001", (expected: string, hint?: string) => ({
  text: `the catalog is not valid JSON: expected ${expected}`,
  hint,
}));

export const badCatalogShape = error("MQ3002", (what: string) => ({
  text: `${what} must be an object in braces`,
  hint: CATALOG_HINT,
}));

export const unknownAttribute = error(
  "MQ3003",
  (name: string, known: readonly string[], likely?: string) => ({
    text: `unknown attribute ${name}`,
    hint: didYouMean(likely) ?? `what can stand here: ${known.join(", ")}`,
  }),
);

export const badAttribute = error(
  "MQ3004",
  (name: string, value: string, wanted: string) => `${name} must be ${wanted}, not ${value}`,
);

export const repeatedEntry = error("MQ3005", (name: string) => `${name} is given twice`);

export const overriddenFlag = warning("MQ3006", (flag: string) => ({
  text: `--${flag} has no effect, since the catalog gives every source another ${flag}`,
  hint: "the catalog comes before flags: change the entry in mqfl.json",
}));

export const unknownKey = warning("MQ3007", (key: string, layout: string, likely?: string) => ({
  text: `the key ${key} is not a field of ${layout}, so FROMKEY cannot seek`,
  hint: didYouMean(likely),
}));

export const idleLayout = warning("MQ3008", (name: string, likely?: string) => ({
  text: `--layout ${name} has no effect, since the query has no source or layout of that name`,
  hint: didYouMean(likely),
}));

export const emptyCatalog = note("MQ3009", (file: string) => ({
  text: `the catalog ${file} is empty, so it gives no data set a path or a layout`,
  hint: CATALOG_HINT,
}));

export const unreadableData = error("MQ3010", (text: string, hint?: string) => ({ text, hint }));

export const noLayout = error("MQ3011", (name: string, searched: string, isFound: boolean) => ({
  text: isFound ? `${name} has no layout` : `cannot find the data set ${name}, or a layout for it`,
  hint: `name one with USING, --layout ${name}=PATH or "layout" in mqfl.json; looked for ${searched}`,
}));

export const noDeferredLayout = error("MQ3012", (name: string) => ({
  text: `the layout of ${name} is DEFERRED, but no earlier statement creates it`,
  hint: `give it with --layout ${name}=PATH, or say USING FROMDATASET if the data set exists and is self-defining`,
}));

export const noDictionary = error("MQ3013", (name: string, why: string) => ({
  text: `FROMDATASET needs the dictionary of ${name}, which ${why}`,
  hint: `name a layout with USING, or give one with --layout ${name}=PATH; that may be another self-defining file`,
}));

export const badDictionary = error("MQ3014", (file: string, problem: string, hint?: string) => ({
  text: `cannot read the dictionary of ${file}: ${problem}`,
  hint,
}));

export const createdAsText = error("MQ3015", (name: string) => ({
  text: `an earlier statement writes ${name} in a form that has no layout`,
  hint: "drop its FORMAT clauses and its file extension to make it self-defining",
}));

export const createdSelfDefining = error("MQ3016", (name: string) => ({
  text: `an earlier statement makes ${name} self-defining, so it takes no other layout`,
  hint: "drop USING here, or write plain records with FORMAT OPTIONS NOSTRING NODICTIONARY",
}));

export const foundSelfDefining = warning("MQ3017", (name: string) => ({
  text: `${name} is self-defining, but has a layout for plain records here, so the job will refuse it`,
  hint: "say USING FROMDATASET",
}));

export const membersDisagree = error("MQ3018", (what: string, one: string, other: string) => ({
  text: `the data sets of a list must have one ${what}, but ${one} and ${other}`,
  hint: "give them the same, or read them in separate statements",
}));

export const noLength = error("MQ3019", (name: string) => ({
  text: `${name} has neither a layout nor a record length`,
  hint: "name a layout with USING, or give --lrecl; mqflc inspect tells what fits",
}));

export const unknownFile = error(
  "MQ3020",
  (name: string, layout: string, files: readonly string[]) => ({
    text: `${layout} has no file ${name}`,
    hint: `its files are ${files.join(", ")}`,
  }),
);

export const fieldsOfTwoFiles = error("MQ3021", (layout: string, files: readonly string[]) => ({
  text: `the query names fields of ${files.join(" and ")}, which are different files of ${layout}`,
  hint: "a data set is one of them: name only its fields",
}));

export const chosenFile = note(
  "MQ3022",
  (name: string, layout: string, file: string) =>
    `${name} is read as the file ${file} of ${layout} (--fd ${file})`,
);

export const detectedFraming = note(
  "MQ3030",
  (name: string, words: string, recfm: string) => `${name} is read as ${words} (--recfm ${recfm})`,
);

export const detectedAscii = note(
  "MQ3031",
  (name: string, page: string) => `${name} is read as ASCII, not EBCDIC (--codepage ${page})`,
);

export const detectedEbcdic = note(
  "MQ3032",
  (name: string, page: string) => `the lines of ${name} are read as EBCDIC (--codepage ${page})`,
);

export const undecided = error("MQ3033", (name: string, candidates: readonly string[]) => ({
  text: `${name} could be ${candidates.join(" or ")}`,
  hint: "choose with the flag, or in the data set's entry in mqfl.json",
}));

export const otherLength = warning(
  "MQ3034",
  (name: string, found: number, length: number, isCure: boolean) => ({
    text: `the records of ${name} seem to be ${found} bytes long, but the layout's are ${length}`,
    hint: isCure
      ? `check the layout, or say which is right with --lrecl ${found} or --lrecl ${length}`
      : "check that this is its layout: mqflc inspect shows the fields beside their bytes",
  }),
);

export const alteredFile = warning("MQ3035", (name: string, hint: string) => ({
  text: `the fields of ${name} do not seem to be as its layout has them`,
  hint,
}));

export const inContainer = error("MQ3036", (label: string, container: Container) => ({
  text: `${label} is ${container.name}`,
  hint: container.cure,
}));

export const streamWithoutLayout = error("MQ3080", (name: string) => ({
  text: `${name} is a STREAM, whose records only a layout can tell apart`,
  hint: "name its layout with USING",
}));

export const unevenLevels = error("MQ3081", (name: string, [one, other]: readonly string[]) => ({
  text: `${name} is a STREAM, but its layout does not say whether a record is as long as ${one} or as ${other}`,
  hint: "INCLUDE it in a map with a TYPE line for each, or with LENGTH IS; if they follow one another, give --level01 consecutive",
}));

export const notInStreamLength = error("MQ3083", (layout: string, name: string) => ({
  text: `the length of a record in ${layout} depends on ${name}(), which is not known until that record has been found`,
  hint: "under recfm STREAM, let LENGTH IS, or else the TYPE and SECTION lines, read only fields and RECORD_NUMBER()",
}));

export const unusedLength = note(
  "MQ3082",
  (name: string, recfm: string) =>
    `LENGTH IS applies only under recfm STREAM, and ${name} has recfm ${recfm}`,
);

export const otherReading = warning("MQ3085", (finding: string, hint: string) => ({
  text: finding,
  hint,
}));

export const severalTypes = warning("MQ3086", (finding: string, hint: string) => ({
  text: finding,
  hint,
}));
