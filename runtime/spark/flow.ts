import { Group } from "../engine/group.ts";
import { Join } from "../engine/join.ts";
import { MergeJoin } from "../engine/merge-join.ts";
import type { Feed, Phase } from "../engine/phase.ts";
import { Scan } from "../engine/scan.ts";
import { Sort } from "../engine/sort.ts";

/** A phase and all that feeds it, as the driver needs to know them. */
export interface Flow {
  readonly phase: string;
  readonly feed: FeedFlow;
}

type FeedFlow =
  | { readonly kind: "scan"; readonly side: number; readonly cut: Cut }
  /** A NOSORT merge, which is one task. */
  | { readonly kind: "merge" }
  | { readonly kind: "group"; readonly input: Flow; readonly isSingle: boolean }
  | { readonly kind: "sort"; readonly input: Flow; readonly isSingle: boolean }
  | {
      readonly kind: "join";
      readonly left: Flow;
      readonly right: Flow;
      readonly keepsLeft: boolean;
      readonly keepsRight: boolean;
      /** Whether `--on-invalid skip` must see all the records of a key together. */
      readonly isScreened: boolean;
    };

/** How a source can be cut into tasks. */
type Cut = "by arithmetic" | "by index" | "each file" | "all files";

export function flowOf({ name, feed }: Phase): Flow {
  return { phase: name, feed: feedFlow(feed) };
}

function feedFlow(feed: Feed): FeedFlow {
  if (feed instanceof Scan) {
    const cut = feed.source.spec.recfm === "FB" ? "by arithmetic" : "by index";
    return { kind: "scan", side: feed.side, cut: feed.options.sequential ?? cut };
  }
  if (feed instanceof Group) {
    return { kind: "group", input: flowOf(feed.input), isSingle: feed.spec.keyLength === 0 };
  }
  if (feed instanceof Sort) {
    return { kind: "sort", input: flowOf(feed.input), isSingle: feed.spec.limit !== undefined };
  }
  if (!(feed instanceof Join)) return { kind: "merge" };
  const { keepsLeft = false, keepsRight = false } = feed.spec;
  return {
    kind: "join",
    left: flowOf(feed.left),
    right: flowOf(feed.right),
    keepsLeft,
    keepsRight,
    isScreened: feed.screen !== undefined,
  };
}

/** A phase's feed, and every feed before it. */
export function feedsOf({ feed }: Phase): Feed[] {
  if (feed instanceof Group || feed instanceof Sort) return [feed, ...feedsOf(feed.input)];
  const isJoin = feed instanceof Join || feed instanceof MergeJoin;
  return isJoin ? [feed, feed.left.feed, feed.right.feed] : [feed];
}

/** By side. */
export function scansOf(phase: Phase): Scan[] {
  return feedsOf(phase).filter((feed) => feed instanceof Scan);
}
