/** What a self-defining data set says about its records. It is stored as JSON. */
export interface Dictionary {
  readonly recordLength: number;
  readonly columns: readonly DictionaryColumn[];
}

/** Only the compiler knows what a column's other properties mean. A job just compares them. */
export interface DictionaryColumn {
  readonly name: string;
  readonly [property: string]: string | number | boolean;
}
