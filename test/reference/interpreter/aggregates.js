import { compare } from "./compare.js";
import { add, average, decimal, fromDouble, toDouble } from "./numbers.js";

const least = (values, sign) =>
  values.reduce(
    (best, value) => (sign * compare(value, best) < 0 ? value : best),
    values[0] ?? null,
  );

/** An aggregate of the values of its field, none of which is NULL. */
export function aggregate({ aggregate: name, of }, values) {
  if (name === "COUNT") return decimal(values.length);
  if (values.length === 0) return null;
  if (name === "MAX") return least(values, -1);
  if (name === "MIN") {
    return least(
      values.filter((value) => of.field.kind !== "date" || value.units !== 0n),
      1,
    );
  }
  const sum = values.reduce(add);
  const exact = name === "AVG" ? average(sum, values.length, of.field.precision ? 200 : 4) : sum;
  return of.field.precision ? fromDouble(toDouble(exact)) : exact;
}
