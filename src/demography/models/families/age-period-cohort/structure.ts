import type { Estimate } from "../../model.js";

/** A function of age or of the calendar year, evaluated at all the fitted ones. */
export type Shape = (points: readonly number[]) => number[];

/** One product `b(x) k(t)`. Each side is estimated freely or has a given shape; an index may also be a polynomial. */
export interface Term {
  readonly age: "FREE" | Shape;
  readonly period: "FREE" | Shape | { readonly degree: number };
}

/** A model `link(x, t) = a(x) + the sum over terms of b(x) k(t) + g(t - x)`, after Hunt and Blake (2021). */
export interface Structure {
  /** It has the static term `a(x)`. */
  readonly level: boolean;
  readonly terms: readonly Term[];
  /** It has `g(t - x)`, from which the other terms can absorb any polynomial up to this degree. */
  readonly cohort?: { readonly absorbedDegree: number };
}

/** The values of every part of a structure, estimated or given. A part that it lacks is zero or empty. */
export interface Parameters {
  readonly a: Float64Array;
  readonly b: readonly Float64Array[];
  readonly k: readonly Float64Array[];
  readonly g: Float64Array;
}

export interface Axes {
  readonly ages: readonly number[];
  readonly years: readonly number[];
  readonly birthYears: readonly number[];
}

/** Parameters as a fitted model holds them. */
export type Parts = Pick<Estimate, "ax" | "terms" | "cohort">;

export function partsOf({ level, cohort }: Structure, { ages, birthYears }: Axes, { a, b, k, g }: Parameters): Parts {
  return {
    ax: level ? [...a] : null,
    terms: b.map((bx, term) => ({ bx: [...bx], kt: [...k[term]] })),
    cohort: cohort && { bx: ages.map(() => 1), birthYears, gc: [...g] },
  };
}

export function parametersOf({ ax, terms, cohort }: Parts, { ages }: Axes): Parameters {
  return {
    a: Float64Array.from(ax ?? ages.map(() => 0)),
    b: terms.map(({ bx }) => Float64Array.from(bx)),
    k: terms.map(({ kt }) => Float64Array.from(kt)),
    g: Float64Array.from(cohort?.gc ?? []),
  };
}

export function copyOf({ a, b, k, g }: Parameters): Parameters {
  return { a: a.slice(), b: b.map((each) => each.slice()), k: k.map((each) => each.slice()), g: g.slice() };
}

export function advance(from: Parameters, step: Parameters, length: number): Parameters {
  const add = (values: Float64Array, changes: Float64Array): Float64Array => {
    const sums = new Float64Array(values.length);
    for (let i = 0; i < sums.length; i++) sums[i] = values[i] + length * changes[i];
    return sums;
  };
  return {
    a: add(from.a, step.a),
    b: from.b.map((values, term) => add(values, step.b[term])),
    k: from.k.map((values, term) => add(values, step.k[term])),
    g: add(from.g, step.g),
  };
}

/** The positions of the terms whose two sides are both estimated freely. */
export function bilinearTerms({ terms }: Structure): number[] {
  return terms.flatMap(({ age, period }, term) => (age === "FREE" && period === "FREE" ? term : []));
}

/** The number of values to estimate, before any constraint: those that all ages share, and each age's own. */
export function unknownsOf({ level, terms }: Structure, { years, birthYears }: Axes): { shared: number; own: number } {
  let shared = birthYears.length;
  for (const { period } of terms) {
    if (typeof period !== "function") shared += period === "FREE" ? years.length : period.degree + 1;
  }
  return { shared, own: Number(level) + terms.filter(({ age }) => age === "FREE").length };
}
