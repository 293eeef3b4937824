// Tells the user how to set an attribute.

/** The flag and the catalog entry that set an attribute. */
export function howToSet(attribute: string, value: string | number): string {
  const entry = `"${attribute}": ${JSON.stringify(value)}`;
  return `compile with --${attribute} ${value}, or put ${entry} in its entry in mqfl.json`;
}
