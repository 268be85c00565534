interface RateSurface {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  /** By year, then by age. */
  readonly mx: readonly (readonly (number | null)[])[];
}

interface Improvement {
  /** The position of its age in the surface. */
  readonly row: number;
  readonly fromYear: number;
  readonly toYear: number;
  /** The yearly fall of the death rate: 0.02 is 2%. */
  readonly value: number;
}

/**
 * The improvement between each pair of neighbouring years. Single cells are mostly noise, so each side is a mean over
 * up to `window` calendar years and as many years of age. Infants stay apart, since their rate would swamp their neighbours'.
 */
export function improvements({ ages, years, mx }: RateSurface, window: number): Improvement[] {
  return ages.flatMap((age, row) => {
    const near = [...ages.keys()].filter(
      (i) => Math.abs(ages[i] - age) <= window / 2 && (ages[i] === 0) === (age === 0),
    );
    const known = years.flatMap((year, j) => {
      const rates = near.map((i) => mx[j][i]);
      return rates.every((rate) => rate !== null) ? [{ year, rate: mean(rates) }] : [];
    });
    const meanFrom = (first: number): { rate: number; year: number } => {
      const within = known.filter(({ year }) => year >= first && year < first + window);
      return { rate: mean(within.map(({ rate }) => rate)), year: mean(within.map(({ year }) => year)) };
    };
    return years.slice(1).flatMap((toYear, j) => {
      const [before, after] = [meanFrom(years[j] + 1 - window), meanFrom(toYear)];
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
