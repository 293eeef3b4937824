import type { Margins, Recfm } from "../../runtime/core/reader.ts";
import type { Placement } from "../layouts/placement.ts";
import type { CodePage } from "../text/code-page.ts";

/** How the bytes of a source are read. Its layout's offsets already follow the `Placement`. */
export interface Attributes extends Placement {
  readonly recfm: Recfm;
  /** The length of a fixed record, and of a TEXT record once padded. */
  readonly lrecl: number;
  readonly page: CodePage;
  readonly odo: "slide" | "max";
  readonly float: "ibm" | "ieee";
  readonly nuls: "keep" | "blank";
  /** For each of the source's names, what is passed over at the ends of its files. */
  readonly margins: readonly Margins[];
  /** About how many records there are, if that is declared for each of the source's names. */
  readonly records?: number;
  /** Set if a path has `*`, so that the job must be able to list the files that match. */
  readonly hasPattern?: boolean;
  /** What was detected or is a default, and so may be wrong for the file that a job meets. */
  readonly assumed?: readonly ("recfm" | "codepage")[];
}
