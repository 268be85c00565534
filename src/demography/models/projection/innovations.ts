import { seededNormal } from "../../../numerics/random.js";

/** Spaces the streams' seeds apart, by more than any calendar year or birth year. */
const YEARS_IN_STREAM = 100_000;
const NO_YEAR = -1;

interface Store {
  readonly seed: number;
  readonly paths: number;
  readonly drawn: Map<number, Float64Array>;
  /** By stream and first year, then by years ahead. */
  readonly summed: Map<number, Float64Array[]>;
}

/**
 * Standard normal numbers, one for each path. Each stream and calendar year has a sequence of its own, so forecasts
 * with one seed meet the same innovations whatever their origin, length and number of paths. Paths come in mirrored pairs,
 * which keeps their median on the central forecast. The arrays are shared: never change them.
 */
export class Innovations {
  private constructor(
    private readonly store: Store,
    private readonly first: number,
    readonly count: number,
  ) {}

  static seeded(seed: number, paths: number): Innovations {
    return new Innovations({ seed, paths, drawn: new Map(), summed: new Map() }, 0, paths);
  }

  /** The paths, partitioned into runs of nearly equal length. */
  partition(parts: number): Innovations[] {
    const start = (part: number): number => Math.floor((part * this.count) / parts);
    return Array.from(
      { length: parts },
      (_, i) => new Innovations(this.store, this.first + start(i), start(i + 1) - start(i)),
    );
  }

  of(stream: number, year: number): Float64Array {
    return this.own(this.draw(stream, year));
  }

  /** For an error that stays the same in every year, such as that of an estimated drift. */
  permanent(stream: number): Float64Array {
    return this.of(stream, NO_YEAR);
  }

  /** The sum of the innovations after `fromYear`, up to and including `year`. */
  cumulative(stream: number, fromYear: number, year: number): Float64Array {
    const { summed, paths } = this.store;
    const key = stream * YEARS_IN_STREAM + fromYear;
    const sums = summed.get(key) ?? [new Float64Array(paths)];
    summed.set(key, sums);
    for (let ahead = sums.length; ahead <= year - fromYear; ahead++) {
      const [before, next] = [sums[ahead - 1], this.drawAnew(stream, fromYear + ahead)];
      for (let path = 0; path < paths; path++) next[path] += before[path];
      sums.push(next);
    }
    return this.own(sums[year - fromYear]);
  }

  private own(all: Float64Array): Float64Array {
    return all.subarray(this.first, this.first + this.count);
  }

  private draw(stream: number, year: number): Float64Array {
    const { drawn } = this.store;
    const key = stream * YEARS_IN_STREAM + year;
    const draws = drawn.get(key) ?? this.drawAnew(stream, year);
    drawn.set(key, draws);
    return draws;
  }

  private drawAnew(stream: number, year: number): Float64Array {
    const { seed, paths } = this.store;
    const normal = seededNormal(seed, stream * YEARS_IN_STREAM + year);
    const draws = new Float64Array(paths);
    for (let path = 0; path < paths; path++) draws[path] = path % 2 === 0 ? normal() : -draws[path - 1];
    return draws;
  }
}
