// A warning about a file that is read rightly is a fault.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Dice } from "../reference/generate/dice.js";
import { binary, ebcdic, join, Workspace } from "../support/index.js";
import { padded, randomFields } from "./generate.js";
import { copybook, FRAMED, inspected, rulesIn, times, warningsOf } from "./support.js";

/** `ADVICE_SEEDS=2000` tries more. */
const SEEDS = Number(process.env.ADVICE_SEEDS ?? 24);
const RECFMS = ["FB", "FB", "FB", "V", "BDW", "V-LE"];

/** Each gives more entries for a record, and a maker of their bytes. None makes another type. */
const EXTRAS = [
  () => [[], () => []],
  (dice) => [["05 FLAGS PIC X"], () => binary(dice.int(0, 255), 1)],
  (dice) => [
    ["05 DAY-X PIC X(8)", "05 DAY-R REDEFINES DAY-X", "10 YEAR PIC 9(4)", "10 MMDD PIC 9(4)"],
    () => ebcdic(dice.pick(["20240131", "19991231", "UNKNOWN", ""]), 8),
  ],
  (dice) => [
    ["05 N PIC 9", "05 E PIC XX OCCURS 0 TO 3 DEPENDING ON N"],
    () => ebcdic(`${dice.int(0, 3)}A1B2C3`),
  ],
  (dice) => [
    ["05 NOTE", "49 NOTE-LEN PIC S9(4) COMP", "49 NOTE-TEXT PIC X(4)"],
    () => [binary(2, 2), ebcdic("OK"), binary(dice.chance(0.05) ? 258 : 0, 2)],
  ],
];

test("files of one type draw no warning and no map", async () => {
  for (let seed = 0; seed < 2 * SEEDS; seed++) {
    const dice = new Dice(seed);
    const fields = randomFields(dice, "F", "05", dice.chance(0.15) ? ["text"] : undefined);
    const [entries, more] = dice.pick(EXTRAS)(dice);
    const records = times(dice.pick([1, 2, 5, 12, 60]), () => join(fields.make(), more()));
    const T = FRAMED[dice.pick(RECFMS)](records);
    const space = new Workspace({ T, "T.cpy": copybook("01 R", fields.entries, entries) });
    const warnings = (await warningsOf(space, "SELECT * FROM T")).filter(({ code }) =>
      /MQ308/.test(code),
    );
    assert.equal(warnings, [], `seed ${seed}`);
    if (seed % 4 === 0)
      assert.is(
        (await inspected(space)).text.match(/warning.*|INCLUDE[^]*/)?.[0],
        undefined,
        `seed ${seed}`,
      );
  }
});

test("files of several types get their map, and then draw no warning", async () => {
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const dice = new Dice(seed);
    const names = dice.some(2, 4, ["ALPHA", "BETA", "GAMMA", "DELTA"]);
    const codes = dice.some(4, 4, [..."1234XY"]);
    const shared = randomFields(dice, "S", "05");
    const types = names.map((name) => randomFields(dice, name, "10"));
    const recfm = dice.pick(RECFMS);
    const longest = Math.max(...types.map(({ length }) => length));
    const records = times(40, (n) => {
      const at = n < types.length ? n : dice.int(0, types.length - 1);
      const own = types[at].make();
      return join(shared.make(), ebcdic(codes[at]), recfm === "FB" ? padded(own, longest) : own);
    });
    const groups = names.map((name, at) => [
      `05 ${name}${at ? ` REDEFINES ${names[0]}` : ""}`,
      types[at].entries,
    ]);
    const layout = copybook("01 R", shared.entries, "05 K PIC X", groups);
    const space = new Workspace({ T: FRAMED[recfm](records), "T.cpy": layout });
    const { map } = await inspected(space);
    const wanted = names.map((name, at) => `TYPE ${name} WHEN K = '${codes[at]}'`);
    assert.equal(rulesIn(map), wanted, `seed ${seed}`);
    space.write("M.map", map);
    assert.equal(await warningsOf(space, "SELECT * FROM T USING M"), [], `seed ${seed}`);
  }
});

test.run();
