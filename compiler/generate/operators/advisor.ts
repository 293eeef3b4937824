import type { Knowledge } from "../../../runtime/input/detect/layout-advisor.ts";
import type { Source } from "../../ir/source.ts";
import { call, type Code, data, imported } from "../../js/code.ts";
import { stepOf } from "../../sources/fit/chains.ts";
import { isChoice, isTyped, shapeOf } from "../../sources/fit/shape.ts";

/** The advisor for a source's errors. Most need only the plain one, which is smaller. */
export function advisorOf({ layout, attributes }: Source): Code {
  const { recfm, odo, level01, prefixBytes } = attributes;
  const choices = shapeOf(layout, odo)
    .filter(isChoice)
    .filter((choice) => !isTyped(choice));
  const levels = (layout.parts ?? []).filter((part) => part.level01);
  const hasLevels = levels.length > 1 && level01 === "alternatives" && !layout.rules?.types.length;
  const stream = { ...attributes, layout, margins: {}, recfm: "STREAM" } as const;
  const knowledge = {
    levels: hasLevels
      ? levels.reduce((sum, { end }) => sum + end.offset - prefixBytes, prefixBytes)
      : undefined,
    choices: choices.length > 0 ? spansOf(choices) : undefined,
    canStream: (recfm === "FB" && stepOf(stream) !== undefined) || undefined,
  } satisfies Knowledge;
  const isPlain = Object.values(knowledge).every((value) => value === undefined);
  return isPlain ? imported("ADVISOR") : call("advisorKnowing", data(knowledge));
}

/** A long list would make the job large, so it becomes one span. */
function spansOf(choices: readonly { start: number; end: number }[]): [number, number][] {
  const spans = choices.map(({ start, end }): [number, number] => [start, end]);
  return spans.length > MOST_SPANS ? [[spans[0][0], spans[spans.length - 1][1]]] : spans;
}

const MOST_SPANS = 20;
