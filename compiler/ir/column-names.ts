/**
 * The columns' names for a form that finds them by name: a second `A` becomes `A_2`. Case does
 * not tell names apart, since queries and most databases ignore it.
 */
export function uniqueNames(columns: readonly { readonly name: string }[]): string[] {
  const taken = new Set(columns.map(({ name }) => name.toUpperCase()));
  const lastNumbers = new Map<string, number>();
  return columns.map(({ name }) => {
    const key = name.toUpperCase();
    let number = (lastNumbers.get(key) ?? 0) + 1;
    while (number > 1 && taken.has(`${key}_${number}`)) number++;
    lastNumbers.set(key, number);
    return number > 1 ? `${name}_${number}` : name;
  });
}
