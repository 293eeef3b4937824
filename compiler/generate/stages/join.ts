import { KEY_AT } from "../../../runtime/engine/entry.ts";
import type { Condition } from "../../ir/condition.ts";
import type { JoinPlan, PushedCondition, StatementPlan } from "../../plan/plan.ts";
import { call, comment, data, imported, joined, js, not, type Code } from "../code.ts";
import { describe, isTrue, requireCondition } from "../conditions/index.ts";
import { keyFunctions } from "../key-functions.ts";
import { LoopRow, OUT, type Loop } from "../loop.ts";
import type { Module } from "../module.ts";
import { RecordFields } from "../record-fields.ts";
import { declareScreen, FallibleKeys } from "./join-faults.ts";
import { JoinKey } from "./join-key.ts";
import { JoinSide } from "./join-side.ts";
import { watchOrder } from "./key-order.ts";
import type { Rows } from "./rows.ts";
import { ScanRows } from "./scan.ts";
import { filterSourceRow } from "./source-filter.ts";

/** The pairs of a join that pass WHERE. */
export function joinRows(plan: StatementPlan, join: JoinPlan, module: Module): Rows {
  const key = new JoinKey(join, plan.statement, module);
  const scans = ([0, 1] as const).map((side) => new ScanRows(plan, side, module));
  const sides = ([0, 1] as const).map((side) => new JoinSide(side, scans[side].source, key));

  function declareSide(side: 0 | 1): Code {
    const scan = scans[side];
    const loop = scan.makeLoop();
    const row = new LoopRow(module, scan.makeLoop, undefined, loop);
    scan.filter(row);
    const fallibleKeys = new FallibleKeys(join, side, row);
    if (scan.source.promisesOrder) {
      fallibleKeys.skipGuarded();
      const keys = key.parts.map(({ operands }) => operands[side]);
      const order = watchOrder("NOSORT", keys, row);
      row.add(js`${call(js`${order}.requireAscent`, js`records`, fallibleKeys.readKeys)};`);
    }
    const applied = requirePushed(join.pushed[side], row);
    if (!scan.source.promisesOrder) fallibleKeys.skipGuarded(applied);
    const writeKey = key.read(side, row);
    const { size } = sides[side].layout;
    row.add(
      js`const entry = out.reserve(${size});`,
      js`const entries = out.view;`,
      js`entries.setInt32(entry, ${size}, true);`,
      writeKey,
      js`${call("writeOrigin", js`entries, entry + ${KEY_AT + key.length}, records`)};`,
      js`${sides[side].copies(loop)}`,
      js`out.end = entry + ${size};`,
    );
    const doc = `Makes the join's ${sides[side].name} entries: the key, and the bytes used later.`;
    const write = row.declare({ name: `key ${sides[side].name} records`, doc, into: OUT });
    return js`[${scan.declare()}, ${write}]`;
  }

  function declare(): Code {
    const screen = declareScreen(plan, () => pairLoop(sides), module);
    const inputs = [declareSide(0), declareSide(1)];
    const isMerge = join.strategy === "merge";
    const spec = data({
      ...(isMerge ? { keyLength: key.length } : keyFunctions("join", key.length, module).spec),
      leftSize: sides[0].layout.size,
      rightSize: sides[1].layout.size,
      keepsLeft: key.keeps[0] || undefined,
      keepsRight: key.keeps[1] || undefined,
      sortsRight: join.sortsRight || undefined,
      recordOffsets: sides.some(({ whole }) => whole)
        ? sides.map(({ whole }) => whole?.offset ?? 0)
        : undefined,
    });
    const operator = imported(isMerge ? "MergeJoin" : "Join");
    return module.step("joined", js`new ${operator}(${joined([...inputs, spec, screen], ", ")})`);
  }

  return {
    makeLoop: () => pairLoop(sides),
    filter: (row) => filterSourceRow(plan, row),
    declare,
  };
}

function pairLoop(sides: readonly JoinSide[]): Loop {
  return {
    batch: { name: js`left`, type: "Pairs" },
    operands: new RecordFields(...sides),
    bindings: () => ({
      outer: sides.flatMap(({ bindings }) => bindings.outer),
      inner: sides.flatMap(({ bindings }) => bindings.inner),
    }),
  };
}

/**
 * From the first guarded condition on, a record with a guard that has no value goes untested.
 * It gives the conditions before that one, which every record that goes on has passed.
 */
function requirePushed(pushed: readonly PushedCondition[], row: LoopRow): Condition[] {
  const guarded = pushed.findIndex(({ guards }) => guards.length > 0);
  const terms = pushed
    .slice(0, guarded < 0 ? undefined : guarded)
    .map(({ condition }) => condition);
  if (terms.length > 0) requireCondition({ kind: "and", terms }, row);
  if (guarded < 0) return terms;
  row.add(comment("A record with a bad or NULL value here is tested after the join instead."));
  row.guardedBlock((guard) => {
    for (const { condition, guards } of pushed.slice(guarded)) {
      row.add(describe(condition));
      guards.forEach(guard);
      row.add(js`if (${not(isTrue(condition, row))}) continue;`);
    }
  });
  return terms;
}
