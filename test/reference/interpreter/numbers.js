// Every number is `{ units, scale }`: the BigInt `units`, divided by ten to the power of `scale`.

export const decimal = (units, scale = 0) => ({ units: BigInt(units), scale });

export const abs = (units) => (units < 0n ? -units : units);

/** The number's units at another scale. Decimals that do not fit are cut off. */
export function unitsAt({ units, scale }, wanted) {
  const factor = 10n ** BigInt(Math.abs(wanted - scale));
  return wanted >= scale ? units * factor : units / factor;
}

export function add(a, b) {
  const scale = Math.max(a.scale, b.scale);
  return decimal(unitsAt(a, scale) + unitsAt(b, scale), scale);
}

export function compareNumbers(a, b) {
  return Math.sign(Number(add(a, decimal(-b.units, b.scale)).units));
}

export function average(sum, count, moreDecimals) {
  const scale = Math.max(sum.scale, 0) + moreDecimals;
  const rounded = (2n * abs(unitsAt(sum, scale)) + BigInt(count)) / (2n * BigInt(count));
  return decimal(sum.units < 0n ? -rounded : rounded, scale);
}

export function numberText(number) {
  const scale = Math.max(number.scale, 0);
  const digits = String(abs(unitsAt(number, scale))).padStart(scale + 1, "0");
  const text = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return number.units < 0n ? `-${text}` : text;
}

/** The nearest double. */
export const toDouble = (number) => Number(numberText(number));

/** The exact value of a double. */
export function fromDouble(double) {
  let halvings = 0;
  for (; !Number.isInteger(double); halvings++) double *= 2;
  return decimal(BigInt(double) * 5n ** BigInt(halvings), halvings);
}

/** The decimal that a double prints as. */
export function printed(double) {
  const [digits, exponent] = double.toExponential().split("e");
  return decimal(digits.replace(".", ""), (digits.split(".")[1]?.length ?? 0) - Number(exponent));
}

/** The exponent of 16 that makes a double a fraction from 1/16 to below 1. */
export function hexExponent(double) {
  let exponent = -64;
  while (Math.abs(double) >= 16 ** exponent) exponent++;
  return exponent;
}

/** Each rounds a double to what a kind of float can hold. */
export const PRECISIONS = {
  double: (double) => double,
  ieee: Math.fround,
  ibm(double) {
    const unit = 16 ** (hexExponent(double) - 6);
    return Math.sign(double) * Math.round(Math.abs(double) / unit) * unit;
  },
};

/** The number with the fewest digits that rounds to a float. */
export function shortest(double, precision) {
  for (let digits = 1; ; digits++) {
    const candidate = Number(double.toPrecision(digits));
    if (PRECISIONS[precision](candidate) === double) return candidate;
  }
}
