import { invalid, type Warning, within } from "../../common/problem.js";
import { last, sequence } from "../../numerics/arrays.js";
import type { Sex } from "../core/sex.js";
import {
  curveOf,
  type GivenLaw,
  type LawCurve,
  lawRates,
  limitingAge,
  openAgeOf,
  peakWarnings,
} from "../laws/curve.js";
import { LAWS, type Law } from "../laws/laws.js";
import type { Conventions } from "./conventions.js";
import { axUnderConstantHazard } from "./identities.js";
import { plausibilityWarnings } from "./plausibility.js";
import { type LifeTable, tabulate } from "./table.js";

interface LawFromAge extends LawCurve {
  /** The table starts at the first. */
  readonly ages: readonly number[];
  readonly warnings: readonly Warning[];
}

/** The laws that say how deaths fall within a year of age, with the ax that they give a rate. */
const OWN_AX: Partial<Record<Law, (mx: number) => number>> = {
  DE_MOIVRE: () => 0.5,
  EXPONENTIAL: (mx) => axUnderConstantHazard(mx, 1),
};

/** The table of a law's own rates, in single ages to 120+ or to the law's own end of life. */
export function tableFromLaw(curve: LawFromAge, sex: Sex, { radix, a0, ax }: Conventions): LifeTable {
  const [fromAge] = curve.ages;
  const { ages, mx } = ratesOf(curve, fromAge);
  const source = `The ${LAWS[curve.law].title} law`;
  const closure = { method: "LAW", fromAge, description: `${source} gives every rate.` } as const;
  const ownAx = OWN_AX[curve.law];
  const settings = { sex, radix, a0, ax, source, suppliedAx: ownAx && mx.map(ownAx) };
  const table = tabulate({ ages, mx, deaths: null, closure, warnings: curve.warnings }, settings);
  return { ...table, warnings: [...table.warnings, ...plausibilityWarnings(table)] };
}

/** The table of a law with a caller's own parameters, from an age on. */
export function tableFromGivenLaw(given: GivenLaw, fromAge: number, sex: Sex, conventions: Conventions): LifeTable {
  const curve = within(["law"], () => curveOf(given));
  if (limitingAge(curve) < fromAge + 1) {
    throw invalid(
      `Life ends at ${limitingAge(curve)} by this law, so no table can start at ${fromAge}.`,
      "law",
      "parameters",
    );
  }
  const { ages, mx } = ratesOf(curve, fromAge);
  const bad = mx.findIndex((rate, i) => !(Number.isFinite(rate) && (i < ages.length - 1 ? rate >= 0 : rate > 0)));
  if (bad >= 0) {
    const message = `These parameters give ${LAWS[curve.law].formula} the value ${mx[bad]} at age ${ages[bad]}, which is no death rate.`;
    throw invalid(message, "law", "parameters");
  }
  return tableFromLaw({ ...curve, ages, warnings: peakWarnings(curve) }, sex, conventions);
}

function ratesOf(curve: LawCurve, fromAge: number): { ages: number[]; mx: number[] } {
  const ages = sequence(fromAge, openAgeOf(curve, fromAge));
  const rateAt = lawRates(curve);
  const mx = ages.map((age) => rateAt(age));
  // Where life has a limit, the last survivors die evenly until it.
  const left = limitingAge(curve) - last(ages);
  return { ages, mx: left === Infinity ? mx : mx.with(-1, 2 / left) };
}
