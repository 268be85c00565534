import { invalid } from "../../common/problem.js";
import { ageLabel, checkAges, widthAt } from "../core/ages.js";
import type { Sex } from "../core/sex.js";
import type { GivenLaw } from "../laws/curve.js";
import type { Conventions } from "./conventions.js";

const COLUMNS = ["deaths", "exposure", "populationStart", "populationEnd", "mx", "qx", "lx", "ax"] as const;
type Column = (typeof COLUMNS)[number];

/** A caller's own numbers. The last age starts the open interval. */
export interface TableInput extends Readonly<Partial<Record<Column, readonly number[]>>> {
  readonly sex?: Sex;
  readonly ages: readonly number[];
  readonly law?: GivenLaw;
  readonly unknownAgeDeaths?: number;
  readonly births?: number;
  /** The yearly growth of the population in the open interval. */
  readonly openAgeGrowth?: number;
  readonly options?: Partial<Conventions>;
}

/** Far beyond any count or rate, and small enough that sums and squares stay finite. */
const LARGEST = 1e18;
const CHOICES = "deaths with exposure (or with populationStart and populationEnd), mx, qx, lx, or law";

export function checkTableInput(input: TableInput): void {
  checkAges(input.ages, "ages");
  for (const column of COLUMNS) checkColumn(input, column);
  checkCombination(input);
  for (const field of ["unknownAgeDeaths", "births"] as const) {
    const count = input[field];
    if (count === undefined) continue;
    if (!input.deaths) throw invalid(`${field} needs deaths beside it.`, field);
    if (count < 0 || count > LARGEST) throw invalid(`${field} is ${count}; it is a count, from 0 up.`, field);
  }
  if (Math.abs(input.openAgeGrowth ?? 0) > 0.2) {
    throw invalid(`openAgeGrowth is ${input.openAgeGrowth}; give a yearly rate, such as 0.03 for 3%.`, "openAgeGrowth");
  }
  if ((input.options?.poolYears ?? 1) !== 1) {
    throw invalid("poolYears is for stored data; add up the years' counts yourself.", "options", "poolYears");
  }
  if (input.ax && input.options?.regroupAges) throw invalid("ax cannot be carried over to regroupAges.", "ax");
}

function checkCombination(input: TableInput): void {
  const { deaths, exposure, populationStart, populationEnd, mx, qx, lx, law } = input;
  const population = populationStart ?? populationEnd;
  const given = [deaths ?? exposure ?? population, mx, qx, lx, law].filter(Boolean).length;
  if (given !== 1) throw invalid(`Give ${given === 0 ? "" : "only "}one of: ${CHOICES}.`);
  const besideLaw = law && (["ax", "openAgeGrowth"] as const).find((field) => input[field] !== undefined);
  if (besideLaw) throw invalid(`A law gives every single age its rate, so ${besideLaw} does not apply.`, besideLaw);
  if (exposure && population) throw invalid("Give exposure or the population counts, not both.", "exposure");
  if (population && !(populationStart && populationEnd)) {
    throw invalid(
      "populationStart and populationEnd go together.",
      populationStart ? "populationEnd" : "populationStart",
    );
  }
  if (deaths && !exposure && !population) throw invalid("deaths needs exposure beside it.", "exposure");
  if (!deaths && (exposure || population)) throw invalid("exposure needs deaths beside it.", "deaths");
}

function checkColumn(input: TableInput, column: Column): void {
  const values = input[column];
  if (!values) return;
  const grid = { ages: input.ages, end: null };
  if (values.length !== grid.ages.length) {
    throw invalid(`${column} has ${values.length} values, but ages has ${grid.ages.length}.`, column);
  }
  values.forEach((value, i) => {
    const fault = faultOf(input, column, value, i, widthAt(grid, i));
    if (fault) throw invalid(`${column} at age ${ageLabel(grid, i)} is ${value}; ${fault}.`, column, `${i}`);
  });
}

function faultOf(input: TableInput, column: Column, value: number, i: number, width: number | null): string | null {
  if (value < 0) return "it cannot be negative";
  if (!(value <= LARGEST)) return "that is too large";
  if (column === "qx" && value > 1) return "a probability cannot exceed 1";
  if (column === "qx" && value === 1 && width !== null) return "nobody outlives it, so make it the last age";
  if (column === "lx" && i === 0 && value === 0) return "somebody must be alive at the start";
  if (column === "lx" && value > (input.lx?.[i - 1] ?? Infinity)) return "survivors cannot rise with age";
  if (column === "ax" && width !== null && value > width) return `it cannot exceed the interval's width, ${width}`;
  if (column === "ax" && width === null && input.qx && value === 0) return "the open interval's must be above 0";
  return null;
}
