import { ageLabel, checkAges, widthAt } from "../ages.js";
import { invalid, within } from "../problem.js";
import { type Schedule, scheduleFromCounts, scheduleFromRates } from "../schedule.js";
import type { Sex } from "../sex.js";
import { onRequestedAges } from "./abridge.js";
import { type Conventions, resolveConventions } from "./conventions.js";
import { ratesFromProbabilities } from "./from-probabilities.js";
import { type ScheduleOrigin, tableFromSchedule } from "./from-schedule.js";
import type { LifeTable } from "./table.js";

/** A caller's own numbers. The last age starts the open interval. */
export interface TableInput {
  readonly sex?: Sex;
  readonly ages: readonly number[];
  readonly deaths?: readonly number[];
  readonly exposure?: readonly number[];
  readonly mx?: readonly number[];
  readonly qx?: readonly number[];
  readonly ax?: readonly number[];
  readonly options?: Partial<Conventions>;
}

const COLUMNS = ["deaths", "exposure", "mx", "qx", "ax"] as const;

export function tableFromInput(input: TableInput): LifeTable {
  checkAges(input.ages, "ages");
  for (const column of COLUMNS) checkColumn(input, column);
  const conventions = within(["options"], () => resolveConventions(input.options));
  const sex = input.sex ?? "TOTAL";
  const { schedule, ...origin } = scheduleOf(input, sex, conventions);
  const table = tableFromSchedule(schedule, conventions, { ...origin, sex, suppliedAx: input.ax });
  return onRequestedAges(table, conventions);
}

function scheduleOf(
  { ages, deaths, exposure, mx, qx, ax }: TableInput,
  sex: Sex,
  conventions: Conventions,
): Pick<ScheduleOrigin, "source" | "warnings"> & { schedule: Schedule } {
  const grid = { ages, end: null };
  if ([deaths ?? exposure, mx, qx].filter(Boolean).length > 1) {
    throw invalid("Give only one of: deaths with exposure, mx, or qx.");
  }
  if (deaths && exposure) return { schedule: scheduleFromCounts(grid, { deaths, exposure }), source: "Given counts" };
  if (mx) return { schedule: scheduleFromRates(grid, mx), source: "Given death rates" };
  if (qx) {
    const rates = ratesFromProbabilities({ ages, qx, ax, sex }, conventions);
    return { schedule: scheduleFromRates(grid, rates.mx), warnings: rates.warnings, source: "Given probabilities" };
  }
  if (deaths) throw invalid("deaths needs exposure beside it.", "exposure");
  if (exposure) throw invalid("exposure needs deaths beside it.", "deaths");
  throw invalid("Give one of: deaths with exposure, mx, or qx.");
}

function checkColumn(input: TableInput, column: (typeof COLUMNS)[number]): void {
  const values = input[column];
  if (!values) return;
  const grid = { ages: input.ages, end: null };
  if (values.length !== grid.ages.length) {
    throw invalid(`${column} has ${values.length} values, but ages has ${grid.ages.length}.`, column);
  }
  values.forEach((value, i) => {
    const fault = faultOf(input, column, value, widthAt(grid, i));
    if (fault) throw invalid(`${column} at age ${ageLabel(grid, i)} is ${value}; ${fault}.`, column, `${i}`);
  });
}

function faultOf(input: TableInput, column: string, value: number, width: number | null): string | null {
  if (value < 0) return "it cannot be negative";
  if (column === "qx" && value > 1) return "a probability cannot exceed 1";
  if (column === "qx" && value === 1 && width !== null) return "nobody outlives it, so make it the last age";
  if (column === "ax" && width !== null && value > width) return `it cannot exceed the interval's width, ${width}`;
  if (column === "ax" && width === null && input.qx && value === 0) return "the open interval's must be above 0";
  return null;
}
