import {
  atAge,
  type Format,
  oneDecimal,
  signed,
  signedSignificant,
  significant,
  threeDigits,
  twoDecimals,
} from "../ui/format.js";
import type { YearPoint } from "./fan.js";

interface Formats {
  /** For labels and sentences. */
  readonly short: Format;
  /** For tables and tooltips. */
  readonly full: Format;
  readonly difference: Format;
}

const DECIMALS: Formats = { short: oneDecimal, full: twoDecimals, difference: signed(2) };
/** Death rates span four orders of magnitude, and a fixed number of decimals would show those of the young as zero. */
const SIGNIFICANT: Formats = { short: threeDigits, full: significant(4), difference: signedSignificant(3) };

/** How one kind of figure is named and drawn. */
export interface Measure {
  readonly name: string;
  readonly unit: string;
  /** What the API's value is multiplied by. */
  readonly scale: number;
  readonly hasAge: boolean;
  readonly isHighBad?: boolean;
  readonly formats: Formats;
  /** A sentence for the method. */
  readonly note?: string;
}

export const MEASURES = {
  lifeExpectancy: { name: "Life expectancy", unit: "years", scale: 1, hasAge: true, formats: DECIMALS },
  deathRate: {
    name: "Death rate",
    unit: "per 1,000",
    scale: 1000,
    hasAge: true,
    isHighBad: true,
    formats: SIGNIFICANT,
    note: "Where ages are grouped, the rate is that of the group that holds the age.",
  },
  standardisedRate: {
    name: "Standardised death rate",
    unit: "per 100,000, WHO standard",
    scale: 1e5,
    hasAge: false,
    isHighBad: true,
    formats: DECIMALS,
  },
  cohortLifeExpectancy: { name: "Cohort life expectancy", unit: "years", scale: 1, hasAge: true, formats: DECIMALS },
  annuity: {
    name: "Annuity value",
    unit: "for 1 a year, at 2%",
    scale: 1,
    hasAge: true,
    formats: DECIMALS,
    note: "Each annuity is valued on the period rates of its year, with no later improvement.",
  },
} satisfies Record<string, Measure>;

export type MeasureKey = keyof typeof MEASURES;

export function titleOf(measure: Measure, age: number): string {
  if (!measure.hasAge) return measure.name;
  return `${measure.name} ${measure === MEASURES.deathRate ? `at age ${age}` : atAge(age)}`;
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
