import { sequence } from "../../numerics/arrays.js";
import type { Sex } from "../core/sex.js";
import { type LawFit, lawRates } from "../laws/fit.js";
import { LAWS } from "../laws/laws.js";
import { LAW_OPEN_AGE } from "./closure/old-age-curve.js";
import type { Conventions } from "./conventions.js";
import { plausibilityWarnings } from "./plausibility.js";
import { type LifeTable, tabulate } from "./table.js";

/** The table of a law's own rates, in single ages from the first that was fitted to 120+. */
export function tableFromLaw(fit: LawFit, sex: Sex, { radix, a0, ax }: Conventions): LifeTable {
  const [fromAge] = fit.ages;
  const ages = sequence(fromAge, Math.max(LAW_OPEN_AGE, fromAge));
  const source = `The ${LAWS[fit.law].title} law`;
  const closure = { method: "LAW", fromAge, description: `${source} gives every rate.` } as const;
  const rateAt = lawRates(fit);
  const mx = ages.map((age) => rateAt(age));
  const table = tabulate({ ages, mx, deaths: null, closure, warnings: fit.warnings }, { sex, radix, a0, ax, source });
  return { ...table, warnings: [...table.warnings, ...plausibilityWarnings(table)] };
}
