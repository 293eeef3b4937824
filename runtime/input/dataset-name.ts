/** How a query names a file. Names other than paths are in upper case. */
export type DatasetName =
  | { readonly kind: "dsname"; readonly name: string; readonly member?: string }
  | { readonly kind: "ddname"; readonly name: string }
  | { readonly kind: "path"; readonly name: string };

/** The name as `--dd` and the catalog spell it: `A.B`, `A.B(M)`, `INPUT` or `a/path`. */
export function spell(dataset: DatasetName): string {
  return dataset.kind === "dsname" && dataset.member
    ? `${dataset.name}(${dataset.member})`
    : dataset.name;
}
