import { last, mean } from "../../../../numerics/arrays.js";
import { poissonDeviance } from "../../../../numerics/poisson.js";
import type { Surface } from "../../surface.js";
import type { LeeCarter } from "./constraints.js";

const PERIODS = { shortest: 20, longest: 100 };

/** Of the periods that end with the last year, the one whose index is nearest to a straight line. */
export function mostLinearPeriod(years: readonly number[], ratioOf: (years: number[]) => number): readonly number[] {
  let best = { years, ratio: Infinity };
  for (let length = PERIODS.shortest; length <= Math.min(PERIODS.longest, years.length); length++) {
    const period = years.slice(-length);
    const ratio = ratioOf(period);
    if (ratio < best.ratio) best = { years: period, ratio };
  }
  return best.years;
}

/** Booth, Maindonald and Smith (2002): the mean deviance with a straight index, over that with the fitted one. */
export function devianceRatio(fit: LeeCarter, surface: Surface): number {
  const { years } = surface;
  const { ax, kt } = fit;
  const drift = (last(kt) - kt[0]) / (last(years) - years[0]);
  const [level, middle] = [mean(kt), mean(years)];
  const straight = { ...fit, kt: years.map((year) => level + drift * (year - middle)) };
  return (deviance(straight, surface) / deviance(fit, surface)) * ((ax.length - 1) / ax.length);
}

function deviance({ ax, bx, kt }: LeeCarter, { counts }: Surface): number {
  let total = 0;
  for (let x = 0, cell = 0; counts && x < ax.length; x++) {
    for (let t = 0; t < kt.length; t++, cell++) {
      total += poissonDeviance(counts.deaths[cell], counts.exposure[cell] * Math.exp(ax[x] + bx[x] * kt[t]));
    }
  }
  return total;
}
