/** What a job knows of a parameter that its query declares. */
export type ParameterSpec = TextParameterSpec | ScalarParameterSpec;

interface Declared {
  readonly name: string;
  /** The type as it was declared, for messages. */
  readonly typeName: string;
  /** As `--set` would take it. */
  readonly default?: string;
}

export interface TextParameterSpec extends Declared {
  readonly kind: "text";
  /** The most characters that it may have. */
  readonly width: number;
  /** The most bytes that it may have in UTF-8, if `width` does not ensure that. */
  readonly mostBytes?: number;
  /** The 256 characters of each code page that it is needed in, by name. UTF-8 needs no entry. */
  readonly pages: Readonly<Record<string, string>>;
  /** What templates say that it must be. */
  readonly forms?: readonly ("DSNAME" | "VOLSER")[];
}

export interface ScalarParameterSpec extends Declared {
  readonly kind: "decimal" | "float" | "date" | "time" | "timestamp";
  readonly scale?: number;
  /** The bounds of a decimal, as text. */
  readonly least?: string;
  readonly most?: string;
}
