import { memoized } from "../../ir/walk.ts";
import { type Code, construct, data } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { CursorFrame, Frame, SectionFrame } from "../../layouts/element-types.ts";
import { framesOf } from "../../layouts/elements.ts";

/** The objects in which a job keeps the place of each section, and the element of each table. */
const statesIn = memoized<Module, Map<Frame, Code>>(() => new Map());

/** The runtime's `Section` or `Cursor` for a frame. All the functions of a job share it. */
export function stateOf(frame: SectionFrame | CursorFrame, module: Module): Code {
  const states = statesIn(module);
  let state = states.get(frame);
  if (!state) {
    const name = frame.kind === "cursor" ? frame.name : nameOf(frame);
    const info = data({ name, id: states.size });
    const holder = framesOf({ frame: frame.outer }).find((one) => one.kind === "section");
    state =
      frame.kind === "cursor"
        ? module.object(frame.cursor.name, construct("Cursor", frame.count && info))
        : module.object(name, construct("Section", info, holder ? nameOf(holder) : "the record"));
    states.set(frame, state);
  }
  return state;
}

export function nameOf({ section: { group, origin } }: SectionFrame): string {
  return group ? `section ${group.name}` : `what follows section ${origin.after?.group?.name}`;
}
