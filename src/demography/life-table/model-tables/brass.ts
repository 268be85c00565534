import { invalid } from "../../../common/problem.js";
import { last, mean, sum } from "../../../numerics/arrays.js";
import { HIGHEST_AGE } from "../../core/ages.js";
import { completeOpenInterval, onDataAges } from "../closure/completion.js";
import { closedRates } from "../from-probabilities.js";
import { checkReaches } from "../possible.js";
import { survivalBetween } from "../probabilities.js";
import { type LifeTable, settingsOf, tabulate } from "../table.js";
import { type MortalityLevel, matchLevel } from "./level.js";

export interface BrassParameters {
  readonly alpha: number;
  readonly beta: number;
}

export interface SurvivalPoint {
  readonly age: number;
  readonly probability: number;
}

/** One of the three. */
export interface BrassSpec {
  readonly parameters?: BrassParameters;
  readonly level?: MortalityLevel;
  readonly survival?: readonly SurvivalPoint[];
}

export interface BrassModel extends BrassParameters {
  readonly lifeTable: LifeTable;
}

const LARGEST_ALPHA = 3;
const BETA = { lowest: 0.2, highest: 3 };
const MOST_POINTS = 200;
const NEARLY_CERTAIN = 1 - 1e-12;

/** Brass: `Y(x) = alpha + beta Ys(x)`, where `Y = ln((1 - l) / l) / 2` and s is the standard. */
export function brassModel(given: LifeTable, spec: BrassSpec): BrassModel {
  checkReaches(given, Infinity);
  const standard = onDataAges(given);
  const parameters = parametersOf(standard, spec);
  const { alpha, beta } = parameters;
  if (!(Math.abs(alpha) <= LARGEST_ALPHA && beta >= BETA.lowest && beta <= BETA.highest)) {
    throw invalid(
      `alpha is ${alpha} and beta is ${beta}; alpha runs from -${LARGEST_ALPHA} to ${LARGEST_ALPHA}, and beta from ${BETA.lowest} to ${BETA.highest}.`,
      spec.survival ? "survival" : "parameters",
    );
  }
  return { alpha, beta, lifeTable: transformed(standard, parameters) };
}

function parametersOf(standard: LifeTable, { parameters, survival, level = {} }: BrassSpec): BrassParameters {
  if (parameters) return parameters;
  if (survival) return fitted(standard, survival);
  const tableAt = (alpha: number): LifeTable => transformed(standard, { alpha, beta: 1 });
  return { alpha: matchLevel({ tableAt, limits: [-LARGEST_ALPHA, LARGEST_ALPHA] }, level), beta: 1 };
}

/** The least-squares line through the logits. One age fixes alpha only. */
function fitted(standard: LifeTable, points: readonly SurvivalPoint[]): BrassParameters {
  if (points.length === 0 || points.length > MOST_POINTS) {
    throw invalid(`survival has ${points.length} points; give from 1 to ${MOST_POINTS}.`, "survival");
  }
  const xs = points.map(({ age }, i) =>
    logit(survivalBetween(standard, standard.ages[0], checkedAge(standard, age, i))),
  );
  const ys = points.map(({ probability }) => logit(probability));
  const bad = points.findIndex((_, i) => !Number.isFinite(xs[i] + ys[i]));
  if (bad >= 0) {
    const message = `At age ${points[bad].age}, survival must lie strictly between 0 and 1, in the standard too.`;
    throw invalid(message, "survival", `${bad}`);
  }
  const centre = mean(xs);
  const spread = sum(xs.map((x) => (x - centre) ** 2));
  const beta = spread > 1e-20 ? sum(xs.map((x, i) => (x - centre) * ys[i])) / spread : 1;
  return { alpha: mean(ys) - beta * centre, beta };
}

function checkedAge({ ages: [first] }: LifeTable, age: number, index: number): number {
  if (age > first && age <= HIGHEST_AGE) return age;
  throw invalid(`The age is ${age}; it must lie above ${first}, up to ${HIGHEST_AGE}.`, "survival", `${index}`, "age");
}

function transformed(standard: LifeTable, { alpha, beta }: BrassParameters): LifeTable {
  const { ages, sex, method } = standard;
  const transform = (survival: number): number => 1 / (1 + Math.exp(2 * (alpha + beta * logit(survival))));
  const before = standard.lx.map((survivors) => survivors / standard.lx[0]);
  const after = before.map(transform);
  const qx = after.map((alive, i) => Math.min(NEARLY_CERTAIN, alive > 0 ? 1 - after[i + 1] / alive : 1));
  const settings = settingsOf(standard);
  const closed = closedRates({ ages, qx, ax: settings.suppliedAx, sex }, settings);

  // The model multiplies the hazard by beta (1 - l) / (1 - ls); that is taken where half the open group has died.
  const halfway = last(before) / 2;
  const openRate = (last(standard.mx) * beta * (1 - transform(halfway))) / (1 - halfway);
  const closure = {
    method: "MODEL",
    fromAge: last(ages),
    description: "The model scales the standard's open rate.",
  } as const;
  const source = `Brass's logit model (alpha ${alpha.toFixed(4)}, beta ${beta.toFixed(4)}) on: ${method.source}`;
  const rates = { ages, mx: [...closed.mx, openRate], deaths: null, closure, warnings: standard.warnings };
  const whole = method.closure.completedFrom === undefined ? rates : completeOpenInterval(rates);
  return onDataAges(tabulate(whole, { ...settings, source, derivedAx: closed.ax }));
}

function logit(survival: number): number {
  return Math.log((1 - survival) / survival) / 2;
}
