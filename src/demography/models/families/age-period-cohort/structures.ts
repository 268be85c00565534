import { last, mean, sequence } from "../../../../numerics/arrays.js";
import { legendre, onUnitRange } from "../../../../numerics/polynomials.js";
import type { Shape, Structure, Term } from "./structure.js";

const constant: Shape = (ages) => ages.map(() => 1);
const aboveMean: Shape = (ages) => ages.map((age) => age - mean(ages));
const belowMean: Shape = (ages) => aboveMean(ages).map((distance) => -distance);
const youngerOnly: Shape = (ages) => belowMean(ages).map((distance) => Math.max(distance, 0));
const curvature: Shape = (ages) => aboveMean(aboveMean(ages).map((distance) => distance ** 2));

const indexed = (...ages: Term["age"][]): Term[] => ages.map((age) => ({ age, period: "FREE" }));

export const APC_STRUCTURE: Structure = { level: true, terms: indexed(constant), cohort: { absorbedDegree: 1 } };

/** With the cohort term unscaled by age, as in Haberman and Renshaw (2011). */
export const RENSHAW_HABERMAN_STRUCTURE: Structure = {
  level: true,
  terms: indexed("FREE"),
  cohort: { absorbedDegree: 0 },
};

/** Cairns, Blake and Dowd (2006). */
export const CBD_STRUCTURE: Structure = { level: false, terms: indexed(constant, aboveMean) };

/** Cairns and others (2009). */
export const M6_STRUCTURE: Structure = { ...CBD_STRUCTURE, cohort: { absorbedDegree: 1 } };

/** Cairns and others (2009). */
export const M7_STRUCTURE: Structure = {
  level: false,
  terms: indexed(constant, aboveMean, curvature),
  cohort: { absorbedDegree: 2 },
};

/** Plat (2009). */
export const PLAT_STRUCTURE: Structure = {
  level: true,
  terms: indexed(constant, belowMean, youngerOnly),
  cohort: { absorbedDegree: 2 },
};

/** Plat's form for old ages alone. */
export const PLAT_REDUCED_STRUCTURE: Structure = { ...PLAT_STRUCTURE, terms: indexed(constant, belowMean) };

/** For the two stages of Li-Lee. On its own, Lee-Carter has a faster fit. */
export const LEE_CARTER_STRUCTURE: Structure = { level: true, terms: indexed("FREE") };

/** Renshaw and Haberman (2003). */
export const LEE_CARTER_TWO_TERM_STRUCTURE: Structure = { level: true, terms: indexed("FREE", "FREE") };

/** Rhodes's `mu(x, g) = Q(x) R(g)`, after Kermack, McKendrick and McKinlay (1934). */
export const AGE_COHORT_STRUCTURE: Structure = { level: true, terms: [], cohort: { absorbedDegree: 0 } };

/** Renshaw and Haberman (2000): each age falls at a steady rate of its own from the last year's level. */
export const REDUCTION_FACTORS_STRUCTURE: Structure = {
  level: true,
  terms: [{ age: "FREE", period: (years) => years.map((year) => year - last(years)) }],
};

export interface PolynomialDegrees {
  readonly age: number;
  readonly time: number;
  /** The highest degree in age that changes with time. */
  readonly interaction: number;
}

/** Renshaw, Haberman and Hatzopoulos (1996): Legendre polynomials in age, whose weights are polynomials in time. */
export function polynomialGlm({ age, time, interaction }: PolynomialDegrees): Structure {
  const terms = sequence(0, age).map((degree) => ({
    age: (ages: readonly number[]) => legendre(onUnitRange(ages), degree)[degree],
    period: { degree: degree <= interaction ? time : 0 },
  }));
  return { level: false, terms };
}
