import type { Sex } from "../core/sex.js";
import type { AgeCounts } from "./kannisto.js";

export interface LawParameter {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** It spans orders of magnitude, so it is sought, and best forecast, as its logarithm. */
  readonly logarithmic: boolean;
  /** It multiplies `e^(b z)`, so it absorbs a change of the age origin. */
  readonly followsOrigin?: boolean;
  /** It is not estimated, and has this value for each sex. */
  readonly fixed?: Readonly<Record<Sex, number>>;
  /** It is the z by which everyone has died, so it lies beyond the fitted ages. */
  readonly endsLife?: boolean;
}

/** Rough figures read off the data, from which a law takes its starting values. */
export interface StartingValues {
  /** The line `level e^(slope z)` through the older rates. */
  readonly level: number;
  readonly slope: number;
  /** The middle of the older ages, as z. */
  readonly middle: number;
  /** The first and the lowest rate above zero. */
  readonly first: number;
  readonly lowest: number;
}

/** A curve that climbs from `base` around `z = at`, where its logarithm would rise by `slope` a year. */
export interface Rise {
  readonly base: number;
  readonly height: number;
  readonly slope: number;
  readonly at: number;
}

/** A law gives the death rate of the completed age x from `z = x - origin`. */
export interface LawDefinition {
  readonly title: string;
  readonly formula: string;
  readonly parameters: readonly LawParameter[];
  /** The parameter that multiplies `e^(b z)` in the denominator of a logistic law. */
  readonly deceleration?: string;
  /** Its formula holds for ages counted from birth only. */
  readonly countsFromBirth?: boolean;
  /** The rate as a function of z, for parameters in the order above. */
  curve(parameters: readonly number[]): (z: number) => number;
  starts(values: StartingValues): number[][];
  /** Further starts, for a law whose hump can settle in several places. */
  readonly humpStarts?: (values: StartingValues) => number[][];
  /** The parameters of the same curve with its origin `years` later, where `followsOrigin` does not say it. */
  readonly moved?: (parameters: readonly number[], years: number) => number[];
  /** The z from which the rates fall with age, for a law that can turn down; null if these parameters do not. */
  readonly peak?: (parameters: readonly number[]) => number | null;
  /** A direct Poisson fit, where the law has one. Null from it leaves the fit to the general search. */
  readonly fitPoisson?: (counts: AgeCounts) => number[] | null;
  /** The parameters of a steep rise, as a further start for a law that can have several optima on noisy rates. */
  readonly rising?: (rise: Rise) => number[];
}

export const positive = (name: string, lower = 1e-15, upper = 100): LawParameter => ({
  name,
  lower,
  upper,
  logarithmic: true,
});
export const linear = (name: string, lower: number, upper: number): LawParameter => ({
  name,
  lower,
  upper,
  logarithmic: false,
});

export const LEVEL = { ...positive("a"), followsOrigin: true };
export const SLOPE = linear("b", 0, 2);
/** Makeham's constant: the part of the rate that does not change with age. */
export const CONSTANT = linear("c", 0, 10);
export const DECELERATION = { ...linear("d", 0, 1000), followsOrigin: true };

/** The value of `b` in `e^(b z)`, for a law whose parameters follow the origin. */
export function slopeOf({ parameters }: LawDefinition, values: readonly number[]): number {
  return values[parameters.indexOf(SLOPE)];
}

export function isMakehamConstant(parameter: LawParameter): boolean {
  return parameter === CONSTANT;
}

/** How many of a law's parameters a fit estimates. */
export function freeParameterCount({ parameters }: LawDefinition): number {
  return parameters.filter((each) => !each.fixed).length;
}

/** Whether another origin of age gives the same curves, with other parameters. */
export function hasMovableOrigin(law: LawDefinition): boolean {
  return law.moved !== undefined || law.parameters.some((each) => each.followsOrigin);
}

/** The same curve with its origin `years` later. */
export function moved(law: LawDefinition, parameters: readonly number[], years: number): number[] {
  if (law.moved) return law.moved(parameters, years);
  return parameters.map((value, i) =>
    law.parameters[i].followsOrigin ? value * Math.exp(slopeOf(law, parameters) * years) : value,
  );
}
