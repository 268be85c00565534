import { describeRange, describeRuns } from "../range.js";
import type { CauseCut } from "./adjustments.js";
import type { CauseReduction, Convergence, Phased, Scale, Shock, Target } from "./definition.js";

// One sentence for each kind of adjustment, with its defaults spelt out.

export function describeScale(scale: Scale): string {
  return `Rates multiplied by ${scale.factor}${reachOf(scale)}.`;
}

export function describeCut(cut: CauseCut, request: CauseReduction): string {
  const stated = request.shares?.byAge;
  const options = Object.entries(request.causes ?? {}).map(([name, value]) => `, ${name} ${value}`);
  const shares = stated
    ? `stated as ${stated.map(({ age, share }) => `${percent(share)} from age ${age}`).join(", ")}`
    : `as in ${describeRuns(cut.shares.map((row) => row.year))}`;
  return `Deaths from ${cut.cause} reduced by ${percent(cut.reduction)}${reachOf(cut)}, with its share of deaths ${shares}${options.join("")}.`;
}

export function describeShock({ factor, year, duration, halfLife, ages, sex }: Shock): string {
  const reach = reachOf({ ages, sex, years: { from: year, to: year + duration - 1 } });
  const fading = halfLife > 0 ? `, the excess then halving every ${halfLife === 1 ? "year" : `${halfLife} years`}` : "";
  return `Rates multiplied by ${factor}${reach}${fading}.`;
}

export function describeConvergence(convergence: Convergence): string {
  return `Rates improving by ${percent(convergence.improvement)} a year${reachOf(convergence)}.`;
}

export function describeTarget({ lifeExpectancy, age, year }: Target, scale: Scale): string {
  const factor = Number(scale.factor.toPrecision(4));
  return `Life expectancy at ${age} brought to ${lifeExpectancy} in ${year}: rates multiplied by ${factor}${reachOf(scale)}.`;
}

function reachOf({ sex, ages, years, fullBy }: Phased): string {
  const who = sex === "FEMALE" ? " for women" : sex === "MALE" ? " for men" : "";
  const isAllAges = ages?.from === undefined && ages?.to === undefined;
  const phasing = fullBy !== undefined && fullBy !== years?.from ? `, phased in by ${fullBy}` : "";
  return `${who} at ${isAllAges ? "all ages" : `ages ${describeRange(ages)}`} in ${describeRange(years)}${phasing}`;
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(6))}%`;
}
