import type { Warning } from "../../common/problem.js";
import type { Schedule } from "../core/schedule.js";
import { growthWeights } from "../life-table/closure/completion.js";
import type { LifeTable } from "../life-table/table.js";
import { totalOf } from "./counts.js";
import type { Registration } from "./registration.js";
import { deathsIn, rebin } from "./shares.js";

/** The deaths from all causes, and the person-years, in each interval of a table. */
export interface Tally {
  readonly deaths: readonly number[];
  /** Null where deaths were counted but people were not. */
  readonly exposure: readonly number[] | null;
  readonly warnings: readonly Warning[];
}

/** An observed year. Its own table differs from the one analysed if a scenario has adjusted that. */
export interface ObservedYear {
  readonly schedule: Schedule;
  readonly table: LifeTable;
  readonly registration: Registration;
}

/** The deaths and exposure behind a table. Without counts, the life table's own population stands in. */
export function tallyOf(table: LifeTable, observed: ObservedYear | null): Tally {
  const counted = observed && countedDeaths(observed);
  if (!counted) {
    const message = "The year has rates but no counts, so numbers of deaths are the life table's, out of its radix.";
    return { deaths: table.dx, exposure: table.Lx, warnings: [{ code: "LIFE_TABLE_DEATHS", message }] };
  }
  const { schedule, table: own } = observed;
  const growth = growthWeights(table);
  const people = { ages: table.ages, end: null, weights: table.Lx.map((years, i) => years * growth[i]) };
  return {
    deaths: counted.map((deaths, i) => (own.mx[i] > 0 ? deaths * (table.mx[i] / own.mx[i]) : deaths)),
    exposure: schedule.counts && rebin(schedule, people)(schedule.counts.exposure),
    warnings: [],
  };
}

function countedDeaths({ schedule, table, registration }: ObservedYear): number[] | null {
  const { counts, coverage } = registration;
  // Complete causes keep their own totals, which spreading unknown ages for all causes at once would disturb.
  const isComplete = coverage !== null && Math.abs(coverage - 1) < 1e-12 && counts.ages.length >= schedule.ages.length;
  if (schedule.counts && !isComplete) return rebin(schedule, deathsIn(table))(schedule.counts.deaths);
  return counts.measure === "DEATHS" ? rebin(counts, deathsIn(table))(totalOf(counts, counts.rows)) : null;
}
