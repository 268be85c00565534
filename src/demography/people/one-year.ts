import { survivalOf } from "../mortality/single-age-paths.js";

/**
 * Carries people through one calendar year, by the survival ratios `L(x + 1) / L(x)` of its life table. `people` is
 * changed in place, and `deaths` gets the year's deaths by age at death.
 */
export function liveOneYear(
  people: Float64Array,
  rates: Float64Array,
  a0: number,
  births: number,
  deaths: Float64Array,
): void {
  const open = people.length - 1;
  const staying = Math.exp(-rates[open]);
  // L / l of the next age up: the years that one who reaches it lives before the next birthday.
  let livedAbove = (1 - staying) / rates[open];
  deaths[open] = people[open] * (1 - staying);
  people[open] *= staying;
  for (let x = open - 1; x >= 0; x--) {
    const surviving = survivalOf(rates, x, a0);
    const lived = surviving + (x === 0 ? a0 : 0.5) * (1 - surviving);
    const birthdays = (people[x] * surviving) / lived;
    const survivors = birthdays * livedAbove;
    deaths[x] = people[x] - birthdays;
    deaths[x + 1] += birthdays - survivors;
    people[x + 1] += survivors;
    people[x] = 0;
    livedAbove = lived;
  }
  people[0] = births * livedAbove;
  deaths[0] += births - people[0];
}
