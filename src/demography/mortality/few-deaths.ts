import { probabilitiesOf, type Statistic } from "../../numerics/statistics.js";

/** With more expected deaths than this, the paths' smooth sampling error is close enough to a count's. */
const FEW_DEATHS = 5;

/**
 * Widens a simulated rate's limits to those of a Poisson count of its expected deaths. Paths are smooth and above zero,
 * whereas a small population often has no death at an age, and one death may be many times the rate.
 */
export function widenedToCounts(limits: number[], statistic: Statistic, rate: number, exposure: number): number[] {
  const expected = rate * exposure;
  if (statistic.kind === "RISK" || !(expected > 0 && expected < FEW_DEATHS)) return limits;
  return probabilitiesOf(statistic).map((probability, i) => {
    if (probability === 0.5) return limits[i];
    return (probability < 0.5 ? Math.min : Math.max)(limits[i], poissonQuantile(probability, expected) / exposure);
  });
}

function poissonQuantile(probability: number, mean: number): number {
  let [count, chance] = [0, Math.exp(-mean)];
  for (let below = chance; below < probability && chance > Number.EPSILON; below += chance) chance *= mean / ++count;
  return count;
}
