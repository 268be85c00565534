import { dot, last, sum } from "../../../../numerics/arrays.js";
import { interpolateLinearly } from "../../../../numerics/interpolation.js";
import { type AgeGrid, widthAt } from "../../../core/ages.js";
import { middleAges, openGroupResponse, standardImprovement } from "../../standard-schedule.js";
import { combine, type Experience, expectedDeaths } from "./experience.js";
import type { Trends } from "./trends.js";

/**
 * One source of forecast error in the log rates. The three figures are standard deviations; their names are stored with
 * scenarios.
 */
export interface Disturbance {
  readonly loadings: readonly number[];
  /** Of the transitory error, which is new each year. */
  readonly passing: number;
  /** Of the permanent error: each year's step in a random walk. */
  readonly lasting: number;
  /** Of the error in the yearly trend. */
  readonly trend: number;
}

// These allow for the model's being wrong, which no fit can measure. They were set by back-test.
const ALL_AGES = { passing: 0.016, lasting: 0.012, trend: 0.002 };
const YOUNG_AGES = { passing: 0.01, lasting: 0.012, trend: 0.004 };
const SINGLE_AGES = { passing: 0.06, lasting: 0.015, trend: 0.003 };
const TREND_ERROR = { withoutData: 0.006, ofDeparture: 0.7 };
/** How many years of data the usual size of a yearly step counts for. */
const WEIGHT_OF_USUAL = 25;
const STEP_SPAN = 7;
/** The starting rates have sampling error too, though less than one year's. */
const WITH_JUMP_OFF = 1.2;
/** Life expectancy at this age and at birth get their exact sampling variance. */
const PIVOT_AGE = 65;
const LARGEST_NOISE = 0.2;
/** In years of age, of the waves that give single ages their own errors. */
const WAVELENGTH = 15;
/** How strongly each age feels a source of error: straight lines through these points, level beyond them. */
const PROFILES = {
  allAges: { ages: [75, 105], loadings: [1, 0.5] },
  youngAges: { ages: [35, 70], loadings: [1, 0] },
  singleAges: { ages: [35, 75], loadings: [1, 0.25] },
  samplingNoise: { ages: [50, PIVOT_AGE], loadings: [1, 0] },
};

function loadingAt(profile: keyof typeof PROFILES, age: number): number {
  return interpolateLinearly(PROFILES[profile].ages, PROFILES[profile].loadings, age);
}

export function disturbancesOf(experience: Experience, logRates: readonly number[], trends: Trends): Disturbance[] {
  const { grid, exposure } = experience;
  const ages = middleAges(grid);
  const deaths = exposure.map((row, x) =>
    Math.max(0.1, (row.findLast((years) => years > 0) ?? 0) * Math.exp(logRates[x])),
  );
  const sensitivities = sensitivitiesOf(grid, logRates);
  const weightedMean = (values: readonly number[]): number => dot(sensitivities, values) / sum(sensitivities);

  const permanent = yearlyStep(experience);
  // A short or sparse past leaves the trend in doubt, and so does a recent one that is unlike the standard.
  const dataError = TREND_ERROR.withoutData * (1 - weightedMean(trends.credibility));
  const departure = TREND_ERROR.ofDeparture * (weightedMean(trends.current) - weightedMean(standardImprovement(grid)));
  const trend = Math.hypot(ALL_AGES.trend, dataError, departure);
  const isOpen = (x: number): boolean => widthAt(grid, x) === null;
  const level = ages.map((age, x) => (isOpen(x) ? openGroupResponse(grid.ages[x]) : loadingAt("allAges", age)));

  // Two waves over age give each rate an error of its own, which all but cancels in a sum over ages.
  const waves = [Math.cos, Math.sin].map((wave) => ({
    ...SINGLE_AGES,
    loadings: ages.map((age, x) => {
      // At old ages large waves would upset the curve that closes the table.
      const noise = Math.min(LARGEST_NOISE, 1 / Math.sqrt(deaths[x])) * loadingAt("samplingNoise", age);
      const size = Math.hypot(loadingAt("singleAges", age), noise / (2 * SINGLE_AGES.passing));
      return isOpen(x) ? 0 : size * wave((2 * Math.PI * age) / WAVELENGTH);
    }),
  }));
  return [
    { loadings: level, passing: ALL_AGES.passing, lasting: permanent, trend },
    { loadings: ages.map((age) => loadingAt("youngAges", age)), ...YOUNG_AGES },
    ...samplingDisturbances(grid, sensitivities, deaths),
    ...waves,
  ].filter(({ loadings }) => loadings.some((loading) => loading !== 0));
}

/** The sampling error of a year's deaths, as it bears on life expectancy below `PIVOT_AGE` and from it. */
export function samplingDisturbances(
  grid: AgeGrid,
  sensitivities: readonly number[],
  deaths: readonly number[],
): Disturbance[] {
  return [false, true].map((isOld) => {
    // What each age's noise is expected to be, given the noise in the band's part of life expectancy.
    const slopes = sensitivities.map((sensitivity, x) =>
      grid.ages[x] >= PIVOT_AGE === isOld ? sensitivity / deaths[x] : 0,
    );
    const error = Math.sqrt(dot(slopes, sensitivities)) || 1;
    return { loadings: slopes.map((slope) => slope / error), passing: WITH_JUMP_OFF, lasting: 0, trend: 0 };
  });
}

/** The years of life expectancy that a unit rise in each log rate costs (Keyfitz 1977), under constant hazards. */
export function sensitivitiesOf(grid: AgeGrid, logRates: readonly number[]): number[] {
  const rates = logRates.map(Math.exp);
  const surviving = rates.map((rate, x) => Math.exp(-rate * (widthAt(grid, x) ?? Infinity)));
  const left = [...rates.map(() => 0), 1 / rates[rates.length - 1]];
  for (let x = rates.length - 1; x >= 0; x--) left[x] = (1 - surviving[x]) / rates[x] + surviving[x] * left[x + 1];
  let survivors = 1;
  return surviving.map((share, x) => {
    const sensitivity = (survivors * (1 - share) * (left[x] + left[x + 1])) / 2;
    survivors *= share;
    return sensitivity;
  });
}

/**
 * The standard deviation of the permanent yearly step, from changes in the age-standardised level over several years,
 * in which transitory noise counts for little.
 */
function yearlyStep(experience: Experience): number {
  const { grid, lags } = experience;
  const everyAge = grid.ages.map(() => 1);
  const [deaths, expected] = [experience.deaths, expectedDeaths(experience)].map((rows) => combine(rows, everyAge));
  const points = lags.flatMap((lag, t) =>
    deaths[t] > 0 ? { time: -lag, level: Math.log(deaths[t] / expected[t]), noise: 1 / deaths[t] } : [],
  );
  const drift = (last(points).level - points[0].level) / (last(points).time - points[0].time);
  let [total, weights] = [0, 0];
  for (const from of points) {
    const to = points.find(({ time }) => time >= from.time + STEP_SPAN);
    if (!to) break;
    const [span, noise] = [to.time - from.time, from.noise + to.noise];
    // A change that is mostly sampling noise says little.
    const weight = 1 / (1 + noise / (span * ALL_AGES.lasting ** 2)) ** 2;
    total += (weight * ((to.level - from.level - drift * span) ** 2 - noise - 2 * ALL_AGES.passing ** 2)) / span;
    weights += weight;
  }
  return Math.sqrt((WEIGHT_OF_USUAL * ALL_AGES.lasting ** 2 + Math.max(0, total)) / (WEIGHT_OF_USUAL + weights));
}
