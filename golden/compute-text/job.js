// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   DECLARE MASK VARCHAR(44) DEFAULT '**';
//   SELECT QUALIFIER(DSNAME, 1) || '/' || LOWER(LEFT(VOLSER, 3)) AS OWNER, COUNT(*)
//     FROM FILES
//     WHERE DSNAME ACSLIKE :MASK AND SUBSTR(VOLSER, 1, 1) <> 'X'
//     GROUP BY OWNER

/** @import { Batch, CompiledJob, Format, GroupEntries, PreAggregation, ReaderSpec, RowBuffer, Sorter, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  Charset,
  ComputedMask,
  ExpressionSite,
  FOUND,
  HASHES,
  HashAggregate,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  Sort,
  TableScan,
  Text,
  TextSlot,
  alignLeft,
  alignRight,
  append,
  caseTable,
  changeCase,
  compareTexts,
  copyWords,
  differs,
  endLine,
  fieldText,
  fillWords,
  fixedReader,
  gunzipped,
  isEarlier,
  leftPart,
  mix,
  outputPipeline,
  putInteger,
  putString,
  putText,
  qualifier,
  recordOrigin,
  runCommand,
  serveAsWorker,
  shown,
  spread,
  substring,
  textParameter,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const CHARSET_CP037 = new Charset(CP037);
const dsnameText = new Text(CHARSET_CP037);
const maskText = new Text(CHARSET_CP037);
const mask_2 = new ComputedMask(CHARSET_CP037);
const site = new ExpressionSite("DSNAME ACSLIKE :MASK", 0);

/**
 * The record of FILES that the current row has.
 * @param {Batch} records
 */
function origin(records) {
  return recordOrigin(0, records);
}

const substrText = new Text(CHARSET_CP037);
const volserText = new Text(CHARSET_CP037);
const TEXT_X = new Text(CHARSET_CP037, "e7");

const qualifierDsname1LowerLeftVolser3Slot = new TextSlot(
  24,
  0x40,
  "QUALIFIER(DSNAME, 1) || '/' || LOWER(LEFT(VOLSER, 3))",
);

const joinedText = new Text(CHARSET_CP037);
const qualifierText = new Text(CHARSET_CP037);
const dsnameText_2 = new Text(CHARSET_CP037);
const TEXT = new Text(CHARSET_CP037, "61");
const LOWER_CASE = caseTable(CHARSET_CP037, false);
const lowerText = new Text(CHARSET_CP037);
const leftText = new Text(CHARSET_CP037);
const volserText_2 = new Text(CHARSET_CP037);

/**
 * Hashes the 28 bytes of an entry's group key.
 * @param {Int32Array} words
 * @param {number} entry
 */
function hashGroupKey(words, entry) {
  const at = entry >> 2;
  let hash = 0;
  hash = mix(hash, words[at + 1]);
  hash = mix(hash, words[at + 2]);
  hash = mix(hash, words[at + 3]);
  hash = mix(hash, words[at + 4]);
  hash = mix(hash, words[at + 5]);
  hash = mix(hash, words[at + 6]);
  hash = mix(hash, words[at + 7]);
  return spread(hash);
}

/**
 * Whether two entries have the same group key.
 * @param {Int32Array} words
 * @param {number} entry
 * @param {Int32Array} otherWords
 * @param {number} other
 */
function sameGroupKey(words, entry, otherWords, other) {
  const at = entry >> 2;
  const otherAt = other >> 2;
  return (
    words[at + 1] === otherWords[otherAt + 1] &&
    words[at + 2] === otherWords[otherAt + 2] &&
    words[at + 3] === otherWords[otherAt + 3] &&
    words[at + 4] === otherWords[otherAt + 4] &&
    words[at + 5] === otherWords[otherAt + 5] &&
    words[at + 6] === otherWords[otherAt + 6] &&
    words[at + 7] === otherWords[otherAt + 7]
  );
}

/**
 * Hashes the group keys of some entries.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 */
function hashGroupKeys(words, first, size, count) {
  for (let row = 0; row < count; row++) HASHES[row] = hashGroupKey(words, first + row * size);
}

/**
 * The first of some entries that has found another group key than its own, or else `count`.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 * @param {Int32Array} table
 * @param {number} row
 */
function checkGroupKeys(words, first, size, count, table, row) {
  for (; row < count; row++) {
    if (FOUND[row] >= 0 && !sameGroupKey(words, first + row * size, table, FOUND[row])) break;
  }
  return row;
}

/**
 * Adds each row to its group.
 * @param {Batch} records
 * @param {PreAggregation} preAggregation
 * @param {ThreadContext} thread
 */
function addRows(records, preAggregation, thread) {
  const { view } = records;
  const settings = thread.settings;
  const mask = textParameter(settings, 0, "cp037", 44, 0x40);
  const watched = site.watch(records, thread, origin);
  const { entries, words, state, slots } = preAggregation;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // DSNAME ACSLIKE :MASK
    if (
      mask_2.matches(
        dsnameText.point(view, at, 20),
        maskText.point(mask.view, 0, mask.used),
        watched,
      ) !== 1
    )
      continue;
    // SUBSTR(VOLSER, 1, 1) <> 'X'
    if (
      !differs(
        compareTexts(substring(substrText, fieldText(volserText, view, at + 20, 6), 1, 1), TEXT_X),
        0,
      )
    )
      continue;
    const hasQualifierDsname1LowerLeftVolser3 = qualifierDsname1LowerLeftVolser3Slot.hold(
      (joinedText.clear(),
      append(joinedText, qualifier(qualifierText, fieldText(dsnameText_2, view, at, 20), 1)),
      append(joinedText, TEXT),
      append(
        joinedText,
        changeCase(
          lowerText,
          leftPart(leftText, fieldText(volserText_2, view, at + 20, 6), 3),
          LOWER_CASE,
          false,
        ),
      )),
    );
    // GROUP BY QUALIFIER(DSNAME, 1) || '/' || LOWER(LEFT(VOLSER, 3))
    const entry = preAggregation.next * 48;
    if (!hasQualifierDsname1LowerLeftVolser3) fillWords(entries, entry + 4, 28, 0);
    else {
      entries.setInt32(entry + 4, 1);
      copyWords(qualifierDsname1LowerLeftVolser3Slot.view, 0, entries, entry + 8, 24);
    }
    let slot = hashGroupKey(words, entry) >>> 16;
    let group = slots[slot] * 48;
    while (group > 0 && !sameGroupKey(words, entry, words, group)) {
      slot = (slot + 1) & 0xffff;
      group = slots[slot] * 48;
    }
    if (group === 0) {
      group = entry;
      slots[slot] = preAggregation.count++;
    }
    const start = group >> 3;
    // COUNT(*)
    state[start + 5]++;
  }
}

/**
 * Adds some partial groups to the groups that were found for them.
 * @param {GroupEntries} partials
 * @param {number} first
 * @param {number} count
 * @param {GroupEntries} table
 */
function mergeGroups(partials, first, count, table) {
  const { entries, state } = table;
  const otherView = partials.entries;
  const otherState = partials.state;
  for (let row = 0, other = first; row < count; row++, other += 48) {
    const group = FOUND[row];
    const otherAt = other >> 3;
    const start = group >> 3;
    // First appearance
    if (isEarlier(otherView, other + 32, entries, group + 32)) {
      entries.setInt32(group + 32, otherView.getInt32(other + 32, true), true);
      entries.setInt32(group + 36, otherView.getInt32(other + 36, true), true);
    }
    // COUNT(*)
    state[start + 5] += otherState[otherAt + 5];
  }
}

/** @type {ReaderSpec} */
const FILES = {
  datasets: [{ name: { kind: "dsname", name: "FILES" } }],
  recfm: "FB",
  lrecl: 37,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["text", 0, 20],
    ["text", 20, 6],
    ["packed", 29, 4],
    ["packed", 33, 4],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanFiles = new TableScan(fixedReader(FILES));

const groups = new HashAggregate(scanFiles, addRows, {
  keyLength: 28,
  sameKey: sameGroupKey,
  hashKeys: hashGroupKeys,
  checkKeys: checkGroupKeys,
  groupSize: 48,
  stateAt: 40,
  merge: mergeGroups,
});

/**
 * Makes entries that sort by first appearance.
 * @param {Batch} rows
 * @param {Sorter} sorter
 */
function collectRows(rows, sorter) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const hasQualifierDsname1LowerLeftVolser3 = view.getInt32(at + 4) !== 0;
    const count = view.getFloat64(at + 40, true);
    const entry = sorter.add(48);
    const entries = sorter.view;

    // First appearance
    entries.setInt32(entry + 4, view.getInt32(at + 32, true), true);
    entries.setInt32(entry + 8, view.getInt32(at + 36, true), true);
    // QUALIFIER(DSNAME, 1) || '/' || LOWER(LEFT(VOLSER, 3))
    if (!hasQualifierDsname1LowerLeftVolser3) fillWords(entries, entry + 12, 28, 0);
    else {
      entries.setInt32(entry + 12, 1);
      copyWords(view, at + 8, entries, entry + 16, 24);
    }
    // COUNT(*)
    entries.setFloat64(entry + 40, count, true);
  }
}

const sorted = new Sort(groups, collectRows, { keyLength: 0 });
const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const hasQualifierDsname1LowerLeftVolser3 = view.getInt32(at + 12) !== 0;
    const count = view.getFloat64(at + 40, true);
    let end = out.reserve(125);
    end = alignLeft(
      out,
      end,
      !hasQualifierDsname1LowerLeftVolser3
        ? end
        : putText(out, end, view, at + 16, 24, SHOWN_CP037),
      24,
    ); // OWNER
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, count), 13); // COUNT(*)
    endLine(out, end);
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(40);
      end = putString(out, end, "OWNER                          COUNT(*)");
      endLine(out, end);
      end = out.reserve(40);
      end = putString(out, end, "------------------------  -------------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "DECLARE MASK VARCHAR(44) DEFAULT '**';\nSELECT QUALIFIER(DSNAME, 1) || '/' || LOWER(LEFT(VOLSER, 3)) AS OWNER, COUNT(*)\n  FROM FILES\n  WHERE DSNAME ACSLIKE :MASK AND SUBSTR(VOLSER, 1, 1) <> 'X'\n  GROUP BY OWNER\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  parameters: [
    {
      name: "MASK",
      typeName: "VARCHAR(44)",
      default: "**",
      kind: "text",
      width: 44,
      pages: { cp037: CP037 },
    },
  ],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
