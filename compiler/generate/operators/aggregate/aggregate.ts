import { ENTRIES, withBindings, WORDS, type Binding } from "../../../js/bindings.ts";
import {
  call,
  comment,
  construct,
  data,
  identifier,
  imported,
  joined,
  js,
  type Code,
} from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { AggregateOperator, RowForm } from "../../../plan/physical.ts";
import { copyBytes } from "../../expressions/bytes.ts";
import { EntryLayout, placeIn, type Extent } from "../../expressions/entry-layout.ts";
import { declareLoop } from "../../expressions/loop.ts";
import { indexOf } from "../../expressions/value.ts";
import { keyFunctions } from "../key-functions.ts";
import { CURRENT_ENTRY, entryLoop, openRow, type Rows } from "../rows.ts";
import { Accumulators, type State } from "./accumulators.ts";
import { GroupKey, SLOTS } from "./group-key.ts";

const [STATE, START] = [identifier("state"), identifier("start")];
const [OTHER_STATE, OTHER_START] = [identifier("otherState"), identifier("otherAt")];
const OTHER_VIEW = identifier("otherView");

/** The group that is added to, and a partial group that is merged into it. */
const GROUP: State = {
  bytes: ENTRIES,
  view: ENTRIES,
  base: js`group`,
  doubles: STATE,
  firstDouble: START,
};
const OTHER: State = {
  bytes: OTHER_VIEW,
  view: OTHER_VIEW,
  base: js`other`,
  doubles: OTHER_STATE,
  firstDouble: OTHER_START,
};

const GROUP_START: Binding = [START, js`group >> 3`];

/** The groups of the input, in no order. */
export function aggregateRows(
  { keys, calls }: AggregateOperator,
  input: Rows,
  form: RowForm,
  module: Module,
): Rows {
  const row = openRow(input, module);
  const layout = new EntryLayout();
  const groupKey = new GroupKey(keys, form, layout, row);
  const { sequence } = groupKey;
  const firstRow = { offset: sequence.offset, length: layout.size - sequence.offset };
  const stateAt = layout.size;
  const accumulators = new Accumulators(layout, CURRENT_ENTRY);
  const readings = new Map(groupKey.readings);
  for (const call of calls) readings.set(call.result, accumulators.add(call));
  const groupSize = layout.align();
  const key = keyFunctions("group", layout.keyLength, module);

  // Every argument is decoded before the group is made, so that a skipped record leaves no trace.
  for (const { argument } of calls) if (argument) row.value(argument);
  const updates = withBindings([GROUP_START], js`preAggregation`, accumulators.updates(row, GROUP));
  const body = js`${[groupKey.findGroup(key, groupSize), updates]}`;
  const parts = [ENTRIES, WORDS, STATE, SLOTS].filter((name) => body.uses(name));
  if (parts.length > 0) row.setup.push(js`const { ${joined(parts, ", ")} } = preAggregation;`);
  const canGrow = row.isInInnerLoop && keys.length > 0;
  row.add(canGrow ? js`${call("makeRoom", js`preAggregation`)};` : undefined, body);
  const into = { name: js`preAggregation`, type: "PreAggregation" } as const;
  const addRows = declareLoop(row, "add rows", "Adds each row to its group.", into);

  const merges = js`${[keepEarlier(firstRow), accumulators.merges(GROUP, OTHER)]}`;
  const spec = data({
    ...key.spec,
    groupSize,
    stateAt,
    merge: declareMerge(merges, groupSize, module),
  });
  const groups = module.object(
    "groups",
    construct("HashAggregate", input.declare(), addRows, spec),
  );
  return {
    makeLoop: () => entryLoop(readings, { sequence: placeIn(CURRENT_ENTRY, sequence) }),
    declare: () => groups,
  };
}

function declareMerge(merges: Code, groupSize: number, module: Module): Code {
  const loop = js`for (let row = 0, other = first; row < count; row++, other += ${groupSize}) {
    const group = ${imported("FOUND")}[row];
    ${withBindings([[OTHER_START, js`other >> 3`], GROUP_START], js`table`, merges)}
  }`;
  const bindings: Binding[] = [
    [ENTRIES],
    [STATE],
    [OTHER_VIEW, js`partials.entries`],
    [OTHER_STATE, js`partials.state`],
  ];
  return module.function("merge groups", {
    doc: "Adds some partial groups to the groups that were found for them.",
    parameters: [
      { name: js`partials`, type: "GroupEntries" },
      { name: js`first`, type: "number" },
      { name: js`count`, type: "number" },
      { name: js`table`, type: "GroupEntries" },
    ],
    body: withBindings(bindings, js`table`, loop),
  });
}

function keepEarlier(firstRow: Extent): Code {
  const [own, other] = [GROUP, OTHER].map((entry) => placeIn(entry, firstRow));
  const isEarlier = call("isEarlier", other.view, indexOf(other), own.view, indexOf(own));
  return js`${comment("First appearance")}\nif (${isEarlier}) {\n${copyBytes(other, own)}\n}`;
}
