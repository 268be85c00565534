// Whether figures have the shape of what they are said to be. The limits are wide: they catch a wrong meaning, not a bad year.
import { type Series, totalOf } from "../demography/core/index.js";
import { last, sum } from "../numerics/arrays.js";

type Figures = Pick<Series, "ages" | "end" | "values">;

/** Fewer counts than this can fall anywhere by chance. */
const LEAST_COUNT = 500;
/** Fewer age groups than this show no shape. */
const LEAST_GROUPS = 8;

/** What is odd about an all-cause series, as the end of a sentence about it; undefined if nothing is. */
export function oddityOf(series: Series): string | undefined {
  const { measure, values } = series;
  const known = values.filter((value) => value >= 0);
  if (measure === "BIRTHS" || known.length < LEAST_GROUPS) return undefined;
  const [children, adults, old] = [levelOf(series, 5, 15), levelOf(series, 15, 40), levelOf(series, 60, 85)];
  if (measure === "RATE") {
    const isDense = known.filter((rate) => rate > 0).length > 0.9 * known.length;
    return isDense && old < adults
      ? "are lower at ages 60-84 than at 15-39, where death rates rise with age"
      : undefined;
  }

  if (areFractions(known)) return "are all fractions of 1, as rates and probabilities are and counts are not";
  if (known.some((value) => !Number.isInteger(value))) {
    if (Math.abs(totalOf(series) - 100) < 0.5) return "add up to 100, as percentages do";
    if (isLifeExpectancy(series)) return "fall by about one with each year of age, as life expectancies do";
  }
  if (sum(known) < LEAST_COUNT) return undefined;
  if (measure === "DEATHS") {
    const isLikePeople = children > old / 2 && levelOf(series, 0, 5) < 1.5 * children;
    return isLikePeople ? "do not rise with age or peak in infancy, and are spread as living people are" : undefined;
  }
  if (old > 10 * children && old > 5 * adults) return "rise steeply with age, as deaths do";
  const [infants, next, after] = values;
  const isHalfCohort = series.ages[3] === 3 && infants > LEAST_COUNT && Math.abs(infants / next - 0.5) < 0.06;
  return isHalfCohort && Math.abs(after / next - 1) < 0.1
    ? "are half as many at age 0 as at age 1, as in a mean population by year of birth"
    : undefined;
}

export function areFractions(values: readonly number[]): boolean {
  return values.every((value) => value <= 1) && values.filter((value) => value % 1 > 0).length > values.length / 2;
}

/** The mean count per year of age, or the mean rate, of the groups that lie within some ages. NaN if there are none. */
function levelOf({ ages, end, values, measure }: Series, from: number, until: number): number {
  let [total, years] = [0, 0];
  for (const [i, age] of ages.entries()) {
    const width = (ages.at(i + 1) ?? end ?? Infinity) - age;
    if (age < from || age + width > until || Number.isNaN(values[i])) continue;
    total += measure === "RATE" ? values[i] * width : values[i];
    years += width;
  }
  return total / years;
}

function isLifeExpectancy({ ages, values }: Figures): boolean {
  const young = ages.flatMap((age, i) => (age >= 5 && age <= 50 ? [age + values[i]] : []));
  const isSteady = young.every((age, i) => i === 0 || (age >= young[i - 1] - 0.1 && age < young[i - 1] + 4));
  return young.length > 3 && isSteady && young[0] > 40 && last(young) < 100;
}
