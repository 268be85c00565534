import { checkLevel } from "../demography/life-expectancy.js";
import type { Interval } from "../numerics/intervals.js";

export interface YearValue {
  readonly year: number;
  readonly value: number | null;
  interval(level: number): Promise<Interval | null>;
}

/** A series whose intervals cost nothing until one is asked for; then those of all its years are computed together. */
export function yearValues(
  years: readonly number[],
  values: readonly (number | null)[],
  intervalsAt: (level: number) => Promise<readonly (Interval | null)[]>,
): YearValue[] {
  const byLevel = new Map<number, ReturnType<typeof intervalsAt>>();
  return years.map((year, i) => ({
    year,
    value: values[i],
    async interval(level: number): Promise<Interval | null> {
      checkLevel(level);
      if (values[i] === null) return null;
      const intervals = byLevel.get(level) ?? intervalsAt(level);
      byLevel.set(level, intervals);
      return (await intervals)[i];
    },
  }));
}
