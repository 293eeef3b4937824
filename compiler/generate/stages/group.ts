import type { Condition } from "../../ir/condition.ts";
import type { Operand } from "../../ir/operand.ts";
import type { Grouping } from "../../ir/program.ts";
import { copyBytes } from "../bytes.ts";
import { call, comment, data, imported, joined, js, mentions, type Code } from "../code.ts";
import { describe, isTrue, requireCondition } from "../conditions/index.ts";
import { EntryLayout, placeIn, type Extent } from "../entry-layout.ts";
import { keyFunctions } from "../key-functions.ts";
import type { Module } from "../module.ts";
import type { Reading } from "../reading.ts";
import { indexOf } from "../value.ts";
import { Accumulators, GROUP, OTHER } from "./accumulators.ts";
import { GroupKey } from "./group-key.ts";
import { ENTRY_IN_HAND, entryLoop, openRow, type Needs, type Rows } from "./rows.ts";

/** The groups that pass HAVING, in no order. */
export function groupRows(
  input: Rows,
  { keys, aggregates, filters }: Grouping,
  having: Condition | undefined,
  needs: Needs,
  module: Module,
): Rows {
  const row = openRow(input, module);
  const layout = new EntryLayout();
  const groupKey = new GroupKey(keys, needs, layout, row);
  const { sequence } = groupKey;
  const readings = new Map<Operand, Reading>(groupKey.readings);
  const firstRow = { offset: sequence.offset, length: layout.size - sequence.offset };
  const stateAt = layout.size;
  const accumulators = new Accumulators(layout, row);
  for (const aggregate of aggregates) {
    const filter = filters.get(aggregate);
    if (filter) row.add(describe(filter));
    const test = filter && row.constant("passes", isTrue(filter, row));
    readings.set(
      aggregate,
      test ? accumulators.addFiltered(aggregate, test) : accumulators.add(aggregate),
    );
  }
  const groupSize = layout.align();
  const key = keyFunctions("group", layout.keyLength, module);

  const find = groupKey.findGroup(key, groupSize);
  const body = js`${[find, withStart(js`${accumulators.updates}`)]}`;
  row.setup.push(takeFrom(js`recent`, [js`entries`, js`words`, js`state`, js`slots`], body));
  row.add(body);
  const addRows = row.declare({
    name: "add rows",
    doc: "Adds each row to its group.",
    into: { name: js`recent`, type: "RecentGroups" },
  });
  const merges = [keepEarlier(firstRow), ...accumulators.merges];
  const merge = declareMerge(js`${merges}`, groupSize, module);
  const spec = data({ ...key.spec, groupSize, stateAt, merge });
  const groups = js`new ${imported("Group")}(${input.declare()}, ${addRows}, ${spec})`;
  const declared = module.step("groups", groups);
  return {
    makeLoop: () => entryLoop(readings, { sequence: placeIn(ENTRY_IN_HAND, sequence) }),
    filter: (each) => having && requireCondition(having, each),
    declare: () => declared,
  };
}

function declareMerge(merges: Code, groupSize: number, module: Module): Code {
  const otherAt = mentions(merges, js`otherAt`) ? js`const otherAt = other >> 3;` : undefined;
  const loop = js`for (let row = 0, other = first; row < count; row++, other += ${groupSize}) {
    ${[js`const group = ${imported("FOUND")}[row];`, otherAt, withStart(merges)]}
  }`;
  const otherState = otherAt && js`, state: otherState`;
  return module.function("merge groups", {
    doc: "Adds some partial groups to the groups that were found for them.",
    parameters: [
      { name: js`partials`, type: "GroupEntries" },
      { name: js`first`, type: "number" },
      { name: js`count`, type: "number" },
      { name: js`table`, type: "GroupEntries" },
    ],
    body: js`const { entries: otherView${otherState} } = partials;
      ${takeFrom(js`table`, [js`entries`, js`state`], loop)}
      ${loop}`,
  });
}

function keepEarlier(firstRow: Extent): Code {
  const [own, other] = [GROUP, OTHER].map((entry) => placeIn(entry, firstRow));
  const isEarlier = call("isEarlier", other.view, indexOf(other), own.view, indexOf(own));
  return js`${comment("First appearance")}\nif (${isEarlier}) {\n${copyBytes(other, own)}\n}`;
}

function withStart(code: Code): Code {
  return mentions(code, js`start`) ? js`const start = group >> 3;\n${code}` : code;
}

/** Declares those of an object's properties that some code uses. */
function takeFrom(object: Code, properties: readonly Code[], user: Code): Code {
  const used = properties.filter((name) => mentions(user, name));
  return used.length > 0 ? js`const { ${joined(used, ", ")} } = ${object};` : js``;
}
