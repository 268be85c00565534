import { atAge } from "../ui/format.js";
import type { YearPoint } from "./fan.js";

/** How one kind of figure is named and drawn. */
export interface Measure {
  readonly name: string;
  readonly unit: string;
  /** What the API's value is multiplied by. */
  readonly scale: number;
  readonly hasAge: boolean;
  readonly isHighBad?: boolean;
}

export const MEASURES = {
  lifeExpectancy: { name: "Life expectancy", unit: "years", scale: 1, hasAge: true },
  deathRate: { name: "Death rate", unit: "per 1,000", scale: 1000, hasAge: true, isHighBad: true },
  standardisedRate: {
    name: "Standardised death rate",
    unit: "per 100,000, WHO standard",
    scale: 1e5,
    hasAge: false,
    isHighBad: true,
  },
  cohortLifeExpectancy: { name: "Cohort life expectancy", unit: "years", scale: 1, hasAge: true },
  annuity: { name: "Annuity", unit: "value of 1 a year, at 2%", scale: 1, hasAge: true },
} satisfies Record<string, Measure>;

export type MeasureKey = keyof typeof MEASURES;

export function titleOf({ name, hasAge }: Measure, age: number): string {
  return hasAge ? `${name} ${atAge(age)}` : name;
}

export function scaled<Point extends Omit<YearPoint, "year">>(point: Point, factor: number): Point {
  const { value, interval } = point;
  return {
    ...point,
    value: value == null ? value : value * factor,
    interval: interval && { lower: interval.lower * factor, upper: interval.upper * factor },
  };
}

/** The variables by which an operation includes the field of one measure. */
export function includeOnly(key: MeasureKey): Record<MeasureKey, boolean> {
  return Object.fromEntries(Object.keys(MEASURES).map((each) => [each, each === key])) as Record<MeasureKey, boolean>;
}
