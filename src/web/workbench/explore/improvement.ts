export interface RateSurface {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  /** By year, then by age. */
  readonly mx: readonly (readonly (number | null)[])[];
}

export interface Improvement {
  /** The position of its age in the surface. */
  readonly row: number;
  readonly fromYear: number;
  readonly toYear: number;
  /** The yearly fall of the death rate: 0.02 is 2%. */
  readonly value: number;
}

/**
 * The improvement between each pair of neighbouring years. Single cells are mostly noise, so each side is a mean over
 * up to `window` years and as many years of age. Infants stay apart, since their rate would swamp their neighbours'.
 */
export function improvements({ ages, years, mx }: RateSurface, window: number): Improvement[] {
  return ages.flatMap((age, row) => {
    const near = [...ages.keys()].filter(
      (i) => Math.abs(ages[i] - age) <= window / 2 && (ages[i] === 0) === (age === 0),
    );
    const meanOf = (from: number, to: number): { rate: number; year: number } => {
      const known = years.slice(from, to).flatMap((year, j) => {
        const rates = near.map((i) => mx[from + j][i]);
        return rates.every((rate) => rate !== null) ? [{ year, rate: mean(rates) }] : [];
      });
      return { rate: mean(known.map(({ rate }) => rate)), year: mean(known.map(({ year }) => year)) };
    };
    return years.slice(1).flatMap((toYear, j) => {
      const [before, after] = [meanOf(Math.max(0, j + 1 - window), j + 1), meanOf(j + 1, j + 1 + window)];
      if (!(before.rate > 0 && after.rate > 0)) return [];
      return [
        { row, fromYear: years[j], toYear, value: 1 - (after.rate / before.rate) ** (1 / (after.year - before.year)) },
      ];
    });
  });
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
