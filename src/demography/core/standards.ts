// Age structures that death rates are standardised to.

import { invalid } from "../../common/problem.js";
import { clamp, last, sequence, sum } from "../../numerics/arrays.js";
import type { AgeGrid } from "./ages.js";

export type StandardPopulation = keyof typeof STANDARDS;

export interface AgeStandard extends AgeGrid {
  readonly weights: readonly number[];
  /** The share of its open group that is five years older or more, as in its publisher's longer form. */
  readonly fiveYearsOlder: number;
}

export const STANDARDS = {
  // Ahmad and others (2001), as the US National Cancer Institute's SEER programme tabulates it.
  WHO_2000: {
    fiveYearsOlder: 0.3,
    ages: [0, 1, ...sequence(5, 85, 5)],
    end: null,
    weights: [
      17917, 70652, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484, 37187, 29590, 22092,
      15195, 9097, 6348,
    ],
  },
  // Eurostat (2013), with one group under 5 and one from 90.
  EUROPE_2013: {
    fiveYearsOlder: 0.2,
    ages: sequence(0, 90, 5),
    end: null,
    weights: [
      5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 1000,
    ],
  },
  // Waterhouse and others (1976).
  EUROPE_1976: {
    fiveYearsOlder: 0.3,
    ages: [0, 1, ...sequence(5, 85, 5)],
    end: null,
    weights: [1600, 6400, ...sequence(5, 50, 5).map(() => 7000), 6000, 5000, 4000, 3000, 2000, 1000, 1000],
  },
  // Segi (1960).
  SEGI: {
    fiveYearsOlder: 0.3,
    ages: sequence(0, 85, 5),
    end: null,
    weights: [
      12_000, 10_000, 9000, 9000, 8000, 8000, 6000, 6000, 6000, 6000, 5000, 4000, 4000, 3000, 2000, 1000, 500, 500,
    ],
  },
  // Anderson and Rosenberg (1998), the standard million.
  US_2000: {
    fiveYearsOlder: 0.37,
    ages: [0, 1, ...sequence(5, 85, 5)],
    end: null,
    weights: [
      13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716, 48454, 38793, 34264, 31773,
      26999, 17842, 15508,
    ],
  },
} satisfies Record<string, AgeStandard>;

/** A caller's own weights, or a population's people. The last age is open. */
export function standardFrom(ages: readonly number[], weights: readonly number[]): AgeStandard {
  if (weights.some((weight) => !(weight >= 0)) || !(sum(weights) > 0)) {
    throw invalid("A standard's weights must not be negative or missing, nor all zero.", "values");
  }
  return { ages, end: null, weights, fiveYearsOlder: STANDARDS.WHO_2000.fiveYearsOlder };
}

/** The standard's people from an exact age on. They are spread evenly within a closed group. */
export function weightFrom({ ages, weights, fiveYearsOlder }: AgeStandard, age: number): number {
  if (age >= last(ages)) return last(weights) * fiveYearsOlder ** ((age - last(ages)) / 5);
  return sum(
    weights.map(
      (weight, i) => weight * (i === ages.length - 1 ? 1 : clamp((ages[i + 1] - age) / (ages[i + 1] - ages[i]), 0, 1)),
    ),
  );
}
