// The reference schedule: the pooled rates of Western countries, for each five years.
import { sequence, sum } from "../../dist/numerics/arrays.js";
import { interpolateLinearly } from "../../dist/numerics/interpolation.js";
import { regress } from "../../dist/numerics/least-squares.js";
import { GRID, SEXES } from "./countries.js";

/** The Western countries whose counts run from 1953 to 2017, so that the pool never changes. */
export const MEMBERS = ["AUS", "AUT", "DNK", "ESP", "FIN", "FRATNP", "IRL", "NLD", "PRT", "SWE", "USA"];
const PERIODS = sequence(1953, 2013, 5).map((from) => ({ from, to: from + 4 }));
/** Close where the curve bends. The last carries the line of the nineties on. */
const AGES = [0, 1, 2, 5, 10, 13, 18, 21, 28, 35, 45, 55, 65, 75, 85, 92, 105];

export function estimateReference(countries) {
  const members = countries.filter(({ code }) => MEMBERS.includes(code));
  const basis = AGES.map((knot) => {
    const heights = AGES.map((age) => Number(age === knot));
    return GRID.ages.map((age) => interpolateLinearly(AGES, heights, age));
  });
  const periods = PERIODS.map((period) => {
    const [FEMALE, MALE] = SEXES.map((_, s) => regress(basis, pooledLogRates(members, s, period)));
    return { ...period, FEMALE, MALE };
  });
  return { ages: AGES, periods };
}

/** A country weighs as the root of its size, so that the largest does not decide all. */
function pooledLogRates(members, s, { from, to }) {
  const totals = members.map(({ years, sexes }) => {
    const inPeriod = (rows) => rows.map((row) => sum(row.subarray(from - years[0], to + 1 - years[0])));
    const [deaths, exposure] = [sexes[s].deaths, sexes[s].exposure].map(inPeriod);
    return { deaths, exposure, weight: 1 / Math.sqrt(sum(exposure)) };
  });
  const pooled = (measure, x) => sum(totals.map((each) => each.weight * each[measure][x]));
  return GRID.ages.map((x) => Math.log(pooled("deaths", x) / pooled("exposure", x)));
}
