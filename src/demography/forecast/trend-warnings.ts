import type { Warning } from "../../common/problem.js";
import { inRange } from "../../common/range.js";
import { last, mean } from "../../numerics/arrays.js";
import { type AgeGrid, ageLabel, intervalHolding, widthAt } from "../core/ages.js";
import { OLD_AGES } from "../models/default-cells.js";
import type { EstimatedModel } from "../models/model.js";
import type { Projection, ProjectionContext } from "../models/projection/projection.js";
import { familyOf } from "../models/registry.js";
import { scheduleOn } from "../models/year-cells.js";
import type { ObservedMortality } from "../observed/observed.js";

const NOTABLE_RISE = 0.25;
/** In years of life expectancy: more than a cohort effect makes it waver by. */
const NOTABLE_FALL = 0.05;
const PENSION_AGE = 65;
/** Over fewer years than `shortest`, a pace of improvement is mostly noise. */
const SPAN = { shortest: 10, usual: 20 };
/** A forecast stalls if rates have been falling by `after` a year or more, and it keeps under `share` of that pace. */
const STALL = { after: 0.01, share: 1 / 3 };

/**
 * Warns of rates that are forecast to rise or stall, as after a pandemic at the end of the data or by an artefact of
 * the model's terms.
 */
export function trendWarnings(
  model: EstimatedModel,
  projection: Projection,
  { observed, to }: ProjectionContext,
): Warning[] {
  const from = last(model.years) + 1;
  const [first, final] = [from, to].map((year) => projection.logRates(year));
  const changes = final.map((logRate, x) => logRate - first[x]);
  return [...riseWarnings(model, changes, to), ...stallWarnings(model, observed, changes, to - from)];
}

function riseWarnings({ grid }: EstimatedModel, changes: readonly number[], to: number): Warning[] {
  const rises = changes.map(Math.expm1);
  const steepest = Math.max(...rises);
  if (!(steepest > NOTABLE_RISE)) return [];
  const count = rises.filter((rise) => rise > NOTABLE_RISE).length;
  const message = `By ${to} the rates at ${count} of ${rises.length} ages are forecast to rise by more than a quarter, most at age ${ageLabel(grid, rises.indexOf(steepest))}. If that is not meant, fit other years or another family.`;
  return [{ code: "RATES_RISE", message }];
}

/** Warns if the improvement at ages 55-89, where most people die, is forecast to fall far below its past pace. */
function stallWarnings(
  model: EstimatedModel,
  observed: ObservedMortality,
  changes: readonly number[],
  horizon: number,
): Warning[] {
  const { grid, years } = model;
  const end = last(years);
  const start = years.find((year) => year >= end - SPAN.usual) ?? end;
  if (familyOf(model).traits.dampsTrend || Math.min(end - start, horizon) < SPAN.shortest) return [];
  const [before, after] = [start, end].map((year) => scheduleOn(observed, year, grid).mx);
  const old = grid.ages.flatMap((age, x) => (inRange(age, OLD_AGES) && before[x] > 0 && after[x] > 0 ? x : []));
  const past = mean(old.map((x) => Math.log(before[x] / after[x]))) / (end - start);
  const future = -mean(old.map((x) => changes[x])) / horizon;
  if (!(past >= STALL.after && future < STALL.share * past)) return [];
  const percent = (pace: number): string => `${Math.abs(100 * pace).toFixed(1)}%`;
  const message = `The rates from age ${grid.ages[old[0]]} fell by ${percent(past)} a year in ${start}-${end}, but are forecast to ${future < 0 ? "rise" : "fall"} by ${percent(future)} a year. If that is not meant, fit later years or another family.`;
  return [{ code: "IMPROVEMENT_STALLS", message }];
}

/** Warns if life expectancy, at the first age or at 65, is forecast to fall notably below an earlier year's. */
export function fallWarnings(
  grid: AgeGrid,
  years: readonly number[],
  logRatesIn: (year: number) => readonly number[],
): Warning[] {
  const byYear = years.map((year) => roughExpectancies(grid, logRatesIn(year)));
  for (const x of new Set([0, Math.max(0, intervalHolding(grid, PENSION_AGE))])) {
    let peak = 0;
    for (let t = 1; t < years.length; t++) {
      if (byYear[t][x] > byYear[peak][x]) peak = t;
      if (!(byYear[peak][x] - byYear[t][x] > NOTABLE_FALL)) continue;
      const message = `Life expectancy at ${grid.ages[x]} is forecast to fall after ${years[peak]}. If that is not meant, fit other years or another family.`;
      return [{ code: "LIFE_EXPECTANCY_FALLS", message }];
    }
  }
  return [];
}

/** At each of a model's ages, under constant hazards, counting only the years lived within those ages. */
function roughExpectancies(grid: AgeGrid, logRates: readonly number[]): number[] {
  const expectancies = logRates.map((logRate) => Math.exp(-logRate));
  for (let x = expectancies.length - 1; x >= 0; x--) {
    const surviving = Math.exp(-(widthAt(grid, x) ?? Infinity) / expectancies[x]);
    expectancies[x] = (1 - surviving) * expectancies[x] + surviving * (expectancies[x + 1] ?? 0);
  }
  return expectancies;
}
