// The functions that tell where a row came from. Each gives a column of a scan or of an UNNEST.

import path from "node:path";
import { FILE_NAME_LENGTH } from "../../../runtime/input/files/file-names.ts";
import * as messages from "../../diagnostics/messages/check.ts";
import { computedDecimal, textIn } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import type { PlaceFunction } from "../../ir/relation.ts";
import { aggregateType, type Type } from "../../ir/types.ts";
import type { RecordType } from "../../layouts/layout.ts";
import type { CallSyntax } from "../../syntax/tree.ts";
import { UNICODE } from "../../text/code-page.ts";
import type { Scope } from "../names/scope.ts";
import { isUnnest, recordOf, type Side } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";
import type { Clause } from "./clause.ts";
import { levelsOf } from "./name.ts";

const PLACE_TYPES: Record<PlaceFunction, (side: StoredSide, scope: Scope) => Type> = {
  RECORD_NUMBER: () => aggregateType("COUNT"),
  RECORD_LENGTH: () => computedDecimal(8, 0, true),
  // It is in the first source's code page, unless that cannot hold a name that is known now.
  FILE_NAME({ source }, { from, context }) {
    const { page } = from.attributes;
    const names = [...context.resolver.files, ...source.names.map(({ name }) => name)];
    const fits = names.every((name) =>
      [...path.basename(name).normalize()].every((one) => page.byteOf(one) !== undefined),
    );
    return { ...textIn(fits ? page : UNICODE, FILE_NAME_LENGTH), length: FILE_NAME_LENGTH };
  },
};

/** RECORD_NUMBER and its like. The argument names a source, or the type of one of its ancestors. */
export function checkPlace(
  name: PlaceFunction,
  call: CallSyntax,
  clause: Clause,
): Expr | undefined {
  const { scope } = clause;
  const written = argumentOf(call);
  const holderIn = (side: Side): RecordType | undefined =>
    side.kind === "derived"
      ? undefined
      : side.view.types.find(({ name }) =>
          [name, [...side.prefix, name].join(".")].includes(written ?? ""),
        );
  const isSource = (side: Side) => !isUnnest(side);
  const found =
    findSide(call, clause, isSource, (side) => side.prefix.join(".") === written) ??
    findSide(call, clause, isSource, (side) => holderIn(side) !== undefined);
  if (!found || found.side.kind === "derived") {
    const stored = (clause.sides ?? scope.sides).filter(({ kind }) => kind === "stored");
    const example = stored.map(({ prefix }) => prefix.join(".")).find(Boolean);
    const message = found ? messages.placeOfQuery(name) : messages.placeNeedsAlias(name, example);
    return scope.report(message, call.args[0]?.span ?? call.span);
  }
  const { side, noteUse } = found;
  const record = recordOf(side);
  const holder = side.prefix.join(".") === written ? undefined : holderIn(side);
  const other = holder && holder !== side.view.types[0] ? holder : side.view.ancestor;
  // An ancestor is in the same file.
  const ancestor = name === "FILE_NAME" ? undefined : other;
  const column =
    [...record.places].find(([, one]) => one.function === name && one.ancestor === ancestor)?.[0] ??
    scope.state.columns.make({
      name: `${name}(${written ?? ancestor?.name ?? ""})`,
      type: PLACE_TYPES[name](record, scope),
      nullable: record.isOptional || ancestor !== undefined,
      fallible: false,
    });
  record.places.set(column, { function: name, ancestor });
  noteUse?.(column, call.span);
  return column;
}

/** The argument is the alias of an UNNEST, or the name of its table. */
export function checkOccurrence(call: CallSyntax, clause: Clause): Expr | undefined {
  const written = argumentOf(call);
  const found =
    findSide(call, clause, isUnnest, ({ alias }) => alias === written) ??
    findSide(
      call,
      clause,
      isUnnest,
      (side) => isUnnest(side) && side.unnest.table.name === written,
    );
  if (!found || !isUnnest(found.side))
    return clause.scope.report(messages.occurrenceOfNothing(), call.args[0]?.span ?? call.span);
  const { occurrence } = found.side.unnest.node;
  found.noteUse?.(occurrence, call.span);
  return occurrence;
}

function argumentOf({ args }: CallSyntax): string | undefined {
  return args.length === 1 && args[0].kind === "field" ? args[0].written : undefined;
}

/** Without an argument, the query itself must have just one side of the kind. */
function findSide(
  call: CallSyntax,
  clause: Clause,
  isOfKind: (side: Side) => boolean,
  isNamed: (side: Side) => boolean,
) {
  const hasArgument = call.args.length > 0;
  if (hasArgument && argumentOf(call) === undefined) return undefined;
  for (const { sides, noteUse } of levelsOf(clause).slice(0, hasArgument ? undefined : 1)) {
    const [side, other] = sides.filter((one) => isOfKind(one) && (!hasArgument || isNamed(one)));
    if (side) return other ? undefined : { side, noteUse };
  }
  return undefined;
}
