import { Problem, type Warning } from "../../common/problem.js";
import { differences, last } from "../../numerics/arrays.js";
import { scheduleFromRates } from "../core/schedule.js";
import type { Sex } from "../core/sex.js";
import { type AxRules, estimateAx } from "./ax.js";
import { closeByCurve } from "./closure/close.js";
import { HIGH_OPEN_AGE } from "./closure/open-interval.js";
import { stopsBeforeOldAge } from "./closure/short-table.js";
import { axUnderConstantHazard, rateFromProbability } from "./identities.js";
import { lifeExpectancyAt } from "./survival.js";
import { tabulate } from "./table.js";

export interface Probabilities {
  readonly ages: readonly number[];
  readonly qx: readonly number[];
  /** The rules fill in where it has no value, or NaN. */
  readonly ax?: readonly number[];
  readonly sex: Sex;
}

export interface RatesWithAx {
  readonly mx: readonly number[];
  /** For the closed intervals. */
  readonly ax: readonly number[];
}

const MAX_ITERATIONS = 50;
const TOLERANCE = 1e-12;

/** A schedule whose last interval is open, with the ax of its closed ones. */
export interface ScheduleOfProbabilities extends RatesWithAx {
  readonly ages: readonly number[];
  readonly warnings: readonly Warning[];
  /** Where the probabilities end, if that is before old age. */
  readonly stopsAt?: number;
}

/** The rates that give these probabilities of dying back. The open interval's probability says nothing of its rate. */
export function ratesFromProbabilities(given: Probabilities, rules: AxRules): ScheduleOfProbabilities {
  const { ages, qx } = given;
  const open = ages.length - 1;
  const { mx: closed, ax } = closedRates(given, rules);
  const openAx = given.ax?.[open];
  if (openAx) return { ages, mx: [...closed, 1 / openAx], ax, warnings: [] };
  if (open === 0) throw new Problem("NO_CLOSURE", "One probability cannot give a life table; add ages, or ax.");

  const estimate = (rate: number, basis: string): ScheduleOfProbabilities => ({
    ages,
    mx: [...closed, rate],
    ax,
    warnings: [{ code: "OPEN_RATE_ESTIMATED", message: `The rate at ${ages[open]}+ is not given; it ${basis}.` }],
  });
  const carried = estimate(last(closed), "is taken from the last probability below 1");
  if (isConstant(qx)) return carried;
  const known = scheduleFromRates({ ages: ages.slice(0, open), end: ages[open] }, closed);
  if (stopsBeforeOldAge(known)) return { ...carried, warnings: [], stopsAt: ages[open] };
  const extended = closeByCurve(known, ages[open]);
  if (!extended) return carried;
  const table = tabulate(extended, { a0: rules.a0, ax: rules.ax, sex: given.sex, radix: 1, source: "" });
  return estimate(1 / lifeExpectancyAt(table, ages[open]), "comes from a Kannisto curve through the older ages");
}

/**
 * Reads the last of a caller's probabilities as it stands. Below 1, it is of a closed interval as wide as the one before,
 * and an open one follows. A 1 at a very high single age ends the table: everyone dies within that year.
 */
export function withLastProbabilityKept(given: Probabilities): Probabilities {
  const { ages, qx, ax } = given;
  const open = ages.length - 1;
  const width = ages[open] - ages[open - 1];
  if (open === 0 || (ax && !(ax[open] <= width && qx[open] < 1))) return given;
  if (qx[open] < 1) return { ...given, ages: [...ages, ages[open] + width], qx: [...qx, 1] };
  const isLimit = width === 1 && ages[open] >= HIGH_OPEN_AGE;
  return isLimit ? { ...given, ax: ages.map((_, i) => (i === open ? 0.5 : NaN)) } : given;
}

/** Whether the last probabilities are all the same, so that there is no ageing to extrapolate. */
function isConstant(qx: readonly number[]): boolean {
  const ending = qx.filter((q) => q < 1).slice(-3);
  return ending.every((q) => Math.abs(q / ending[0] - 1) < 1e-9);
}

/** The rates and ax that reproduce qx exactly. Each depends on the other, so they are iterated to agreement. */
export function closedRates({ ages, qx, ax: supplied, sex }: Probabilities, rules: AxRules): RatesWithAx {
  const widths = differences(ages);
  const ratesWith = (ax: readonly number[]): number[] =>
    widths.map((width, i) => rateFromProbability(qx[i], ax[i], width));
  let ax = widths.map((width) => width / 2);
  for (let iteration = 0, change = Infinity; iteration < MAX_ITERATIONS && change > TOLERANCE; iteration++) {
    const mx = ratesWith(ax);
    const next = estimateAx(ages, mx, sex, rules).map((years, i) => {
      if (supplied && supplied[i] >= 0) return supplied[i];
      return years * mx[i] < 1 ? years : axUnderConstantHazard(mx[i], widths[i]);
    });
    change = Math.max(...next.map((years, i) => Math.abs(years - ax[i])));
    ax = next;
  }
  return { mx: ratesWith(ax), ax };
}
