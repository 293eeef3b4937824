import fc from "fast-check";

const RANGE = 2 ** 30;

/** Choices from a seed. Each depends on those before it, which suits a stream better than arbitraries. */
export class Dice {
  constructor(seed) {
    const numbers = fc.infiniteStream(fc.noBias(fc.nat(RANGE - 1)), { noHistory: true });
    [this.stream] = fc.sample(fc.noBias(numbers), { seed, numRuns: 1 });
  }

  /** A whole number, with both ends included. */
  int(least, most) {
    return least + (this.stream.next().value % (most - least + 1));
  }

  chance(probability) {
    return this.int(0, RANGE - 1) < probability * RANGE;
  }

  pick(choices) {
    return choices.length > 0 ? choices[this.int(0, choices.length - 1)] : undefined;
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  list(least, most, make) {
    return Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  }

  text(least, most, alphabet) {
    return this.list(least, most, () => this.pick([...alphabet])).join("");
  }

  /** Some of the choices, none of them twice. */
  some(least, most, choices) {
    const left = [...choices];
    const count = Math.min(this.int(least, most), left.length);
    return Array.from({ length: count }, () => left.splice(this.int(0, left.length - 1), 1)[0]);
  }
}
