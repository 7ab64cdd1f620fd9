import seedrandom from 'seedrandom';

/** A repeatable stream of random numbers. Streams with different keys are independent. */
export class RandomStream {
  readonly #next: () => number;
  #spareNormal: number | undefined;

  constructor(...key: readonly (string | number)[]) {
    // seedrandom's default generator gives the seeds "1" and "11" one stream; xor4096 does not.
    const generator = seedrandom.xor4096(JSON.stringify(key));
    this.#next = () => generator.double();
  }

  /** Uniform on [0, 1). */
  uniform(): number {
    return this.#next();
  }

  /** Uniform on 0 … count − 1. */
  integer(count: number): number {
    return Math.floor(this.#next() * count);
  }

  /** Standard normal, by the Box–Muller transform. */
  normal(): number {
    const spare = this.#spareNormal;
    if (spare !== undefined) {
      this.#spareNormal = undefined;
      return spare;
    }
    const radius = Math.sqrt(-2 * Math.log(1 - this.#next()));
    const angle = 2 * Math.PI * this.#next();
    this.#spareNormal = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  /** `count` independent standard normal numbers. */
  normals(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.normal();
    return values;
  }

  /** `count` distinct numbers from 0 … population − 1, in random order. */
  sample(population: number, count: number): number[] {
    if (!(count >= 0 && count <= population)) {
      throw new RangeError(`cannot draw ${count} distinct numbers from ${population}`);
    }
    // Fisher–Yates that stores only the displaced entries, so the cost follows `count`.
    const displaced = new Map<number, number>();
    return Array.from({ length: count }, (_, i) => {
      const j = i + this.integer(population - i);
      const drawn = displaced.get(j) ?? j;
      displaced.set(j, displaced.get(i) ?? i);
      return drawn;
    });
  }
}
