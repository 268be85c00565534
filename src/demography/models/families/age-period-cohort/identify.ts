import { dot, mean, sum } from "../../../../numerics/arrays.js";
import { regress } from "../../../../numerics/least-squares.js";
import { type Axes, bilinearTerms, copyOf, type Parameters, type Structure } from "./structure.js";

/**
 * Of all the parameters that give the same rates, those in which g has no polynomial that the other terms can absorb,
 * each free index adds up to 0, and each free age term to 1. Forecasts start from these, so they depend on the rates alone.
 */
export function identify(structure: Structure, axes: Axes, fitted: Parameters): Parameters {
  const parameters = copyOf(fitted);
  const { a, b, k } = parameters;
  if (structure.cohort) absorbCohortTrend(structure, structure.cohort.absorbedDegree, axes, parameters);
  structure.terms.forEach(({ period }, term) => {
    if (!structure.level || period !== "FREE") return;
    const centre = mean([...k[term]]);
    add(k[term], () => -centre);
    add(a, (x) => b[term][x] * centre);
  });
  const bilinear = bilinearTerms(structure);
  if (bilinear.length === 2) makeOrthogonal(parameters);
  for (const term of bilinear) {
    // A second age term changes sign, and its plain sum may be near zero.
    const total = sum([...b[term]]);
    const scale = (term === 0 ? total : Math.sign(total) * sum([...b[term]].map(Math.abs))) || 1;
    b[term].set(b[term].map((value) => value / scale));
    k[term].set(k[term].map((value) => value * scale));
  }
  return parameters;
}

/** How many constraints `identify` imposes. */
export function constraintCount(structure: Structure): number {
  const centred = structure.level ? structure.terms.filter(({ period }) => period === "FREE").length : 0;
  return centred + bilinearTerms(structure).length ** 2 + (structure.cohort ? structure.cohort.absorbedDegree + 1 : 0);
}

function absorbCohortTrend(structure: Structure, degree: number, axes: Axes, { a, b, k, g }: Parameters): void {
  const { ages, years, birthYears } = axes;
  const middle = mean(birthYears);
  const powers = Array.from({ length: degree + 1 }, (_, power) => birthYears.map((birth) => (birth - middle) ** power));
  const coefficients = regress(powers, g);
  const trend = (birth: number): number =>
    coefficients.reduceRight((higher, value) => higher * (birth - middle) + value, 0);
  add(g, (c) => -trend(birthYears[c]));

  const levels = ages.map((age) => (structure.level ? mean(years.map((year) => trend(year - age))) : 0));
  add(a, (x) => levels[x]);
  const shaped = structure.terms.flatMap(({ age }, term) => (age === "FREE" ? [] : term));
  if (shaped.length === 0) return;
  const shapes = shaped.map((term) => b[term]);
  years.forEach((year, t) => {
    const rest = ages.map((age, x) => trend(year - age) - levels[x]);
    regress(shapes, rest).forEach((value, i) => {
      k[shaped[i]][t] += value;
    });
  });
}

/** Two terms as a singular value decomposition gives them: both sides orthogonal, and the stronger first. */
function makeOrthogonal({ b, k }: Parameters): void {
  const overlap = dot(b[0], b[1]) / dot(b[0], b[0]) || 0;
  add(b[1], (x) => -overlap * b[0][x]);
  add(k[0], (t) => overlap * k[1][t]);
  b.forEach((loadings, term) => {
    const length = Math.hypot(...loadings) || 1;
    loadings.set(loadings.map((value) => value / length));
    k[term].set(k[term].map((value) => value * length));
  });
  const angle = Math.atan2(2 * dot(k[0], k[1]), dot(k[0], k[0]) - dot(k[1], k[1])) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const [first, second] of [b, k]) {
    const turned = first.map((value, i) => cos * value + sin * second[i]);
    second.set(second.map((value, i) => cos * value - sin * first[i]));
    first.set(turned);
  }
}

function add(values: Float64Array, change: (index: number) => number): void {
  for (let i = 0; i < values.length; i++) values[i] += change(i);
}
