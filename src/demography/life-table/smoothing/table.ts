import type { Warning } from "../../../common/problem.js";
import { sum } from "../../../numerics/arrays.js";
import { FEW_DEATHS } from "../../core/schedule.js";
import type { Sex } from "../../core/sex.js";
import type { Conventions } from "../conventions.js";
import { LAST_SINGLE_AGE } from "../standard-curve.js";
import { type LifeTable, tabulate } from "../table.js";
import { type Cell, fitOffsets, withOffsets } from "./offsets.js";
import type { SmoothingBasis } from "./options.js";

export interface SmoothedOrigin {
  readonly sex: Sex;
  readonly source: string;
  readonly firstAge: number;
  readonly warnings: readonly Warning[];
}

/** A level so far from the standard's, as a ratio, is more often a fault of the data than of health. */
const ODD_RATIO = 3;

/** An area's table by single age, on the standard's rates times its fitted offsets. */
export function smoothedTable(
  cells: readonly Cell[],
  { standard, spread, description, warnings }: SmoothingBasis,
  { radix, a0 }: Conventions,
  origin: SmoothedOrigin,
): LifeTable {
  const posterior = fitOffsets(cells, spread);
  const from = Math.max(0, origin.firstAge - standard.ages[0]);
  const ages = standard.ages.slice(from);
  const mx = withOffsets(ages, standard.mx.slice(from), posterior);
  const closure = {
    method: "MODEL",
    fromAge: LAST_SINGLE_AGE,
    description: `The oldest ages follow the standard, to ${LAST_SINGLE_AGE}+.`,
  } as const;
  const rates = {
    ages,
    mx,
    deaths: null,
    closure,
    warnings: [...origin.warnings, ...warnings, ...deathWarnings(cells)],
  };
  const source = `${origin.source}, ${description}`;
  return { ...tabulate(rates, { sex: origin.sex, source, radix, a0, ax: "MIDPOINT" }), posterior };
}

function deathWarnings(cells: readonly Cell[]): Warning[] {
  const [deaths, expected] = [sum(cells.map((cell) => cell.deaths)), sum(cells.map((cell) => cell.expected))];
  const counted = `${Math.round(deaths)} ${Math.round(deaths) === 1 ? "death" : "deaths"}`;
  const warnings: Warning[] = [];
  if (deaths < FEW_DEATHS) {
    const message = `The area has ${counted}, so the table owes much to the standard. Give its interval with it.`;
    warnings.push({ code: "FEW_DEATHS", message });
  }
  // The root of a Poisson count has a standard error of a half.
  const isBeyondChance = Math.abs(Math.sqrt(deaths) - Math.sqrt(expected)) > 2;
  if (isBeyondChance && Math.abs(Math.log(deaths / expected)) > Math.log(ODD_RATIO)) {
    const message = `The area has ${counted} where the standard's rates would give ${Math.round(expected)}. Deaths or people may be missing, or the standard may not suit.`;
    warnings.push({ code: "FAR_FROM_STANDARD", message });
  }
  return warnings;
}
