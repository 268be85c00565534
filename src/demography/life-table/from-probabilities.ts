import { last } from "../../numerics/arrays.js";
import { Problem, type Warning } from "../problem.js";
import { scheduleFromRates } from "../schedule.js";
import type { Sex } from "../sex.js";
import { type AxRules, estimateAx } from "./ax.js";
import { closeByKannisto } from "./closure/old-age-curve.js";
import { axUnderConstantHazard, rateFromProbability } from "./identities.js";
import { lifeExpectancyAt } from "./survival.js";
import { tabulate } from "./table.js";

export interface Probabilities {
  readonly ages: readonly number[];
  readonly qx: readonly number[];
  readonly ax?: readonly number[];
  readonly sex: Sex;
}

const ITERATIONS = 50;

/** The rates that give these probabilities of dying back. The open interval's probability says nothing of its rate. */
export function ratesFromProbabilities(given: Probabilities, rules: AxRules): { mx: number[]; warnings: Warning[] } {
  const { ages, qx } = given;
  const open = ages.length - 1;
  const closed = closedRates(given, rules);
  if (given.ax) return { mx: [...closed, 1 / given.ax[open]], warnings: [] };
  if (open === 0) throw new Problem("NO_CLOSURE", "One probability cannot give a life table; add ages, or ax.");

  const estimate = (rate: number, basis: string): { mx: number[]; warnings: Warning[] } => ({
    mx: [...closed, rate],
    warnings: [{ code: "OPEN_RATE_ESTIMATED", message: `The rate at ${ages[open]}+ is not given; it ${basis}.` }],
  });
  const width = ages[open] - ages[open - 1];
  const known =
    qx[open] < 1
      ? scheduleFromRates({ ages, end: ages[open] + width }, [
          ...closed,
          rateFromProbability(qx[open], width / 2, width),
        ])
      : scheduleFromRates({ ages: ages.slice(0, open), end: ages[open] }, closed);
  const extended = closeByKannisto(known, known.end ?? ages[open]);
  if (!extended) return estimate(last(known.mx), "is taken from the last probability below 1");
  const table = tabulate(extended, { ...rules, sex: given.sex, radix: 1, source: "" });
  return estimate(1 / lifeExpectancyAt(table, ages[open]), "comes from a Kannisto curve through the older ages");
}

/** ax depends on the rates and they on it, so the two are iterated to agreement. */
function closedRates({ ages, qx, ax: supplied, sex }: Probabilities, rules: AxRules): number[] {
  const widths = ages.slice(1).map((age, i) => age - ages[i]);
  if (supplied) return widths.map((width, i) => rateFromProbability(qx[i], supplied[i], width));

  let mx = widths.map((width, i) => -Math.log1p(-qx[i]) / width);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const current = mx;
    const ax = estimateAx(ages, current, sex, rules);
    mx = widths.map((width, i) => {
      const years = ax[i] * current[i] < 1 ? ax[i] : axUnderConstantHazard(current[i], width);
      return rateFromProbability(qx[i], years, width);
    });
  }
  return mx;
}
