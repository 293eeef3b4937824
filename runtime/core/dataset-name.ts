// Data set names.

/** How a query names a file. Names other than paths are in upper case. */
export interface DatasetName {
  readonly kind: "dsname" | "ddname" | "path";
  readonly name: string;
  /** Only a dsname can have a member. */
  readonly member?: string;
}

/** The name as `--dd` and the catalog spell it: `A.B`, `A.B(M)`, `INPUT` or `a/path`. */
export function spell({ name, member }: DatasetName): string {
  return member ? `${name}(${member})` : name;
}
