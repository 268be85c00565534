import { graphql } from "../../generated/gql.js";
import type { MeasuredFragment } from "../../generated/graphql.js";
import type { YearPoint } from "./fan.js";
import { type Measure, scaled } from "./measures.js";

export const POINT = graphql(`
  fragment Point on YearValue {
    year
    value
    interval { lower upper }
  }
`);

/** The series of whichever measure an operation's variables include. */
export const MEASURED = graphql(`
  fragment Measured on Mortality {
    lifeExpectancy(age: $age) @include(if: $lifeExpectancy) { ...Point }
    deathRate(age: $age) @include(if: $deathRate) { ...Point }
    standardised: standardisedRates @include(if: $standardisedRate) { ...Point }
    annuityValue(terms: { age: $age, interest: 0.02 }) @include(if: $annuity) { ...Point }
  }
`);

export function pointsOf(measured: MeasuredFragment | null | undefined, { scale }: Measure): YearPoint[] {
  const { lifeExpectancy, deathRate, standardised, annuityValue } = measured ?? {};
  return (lifeExpectancy ?? deathRate ?? standardised ?? annuityValue ?? []).map((point) => scaled(point, scale));
}
