import type { Warning } from "../problem.js";
import type { Schedule } from "../schedule.js";
import type { Sex } from "../sex.js";
import { close, type Surroundings } from "./closure/close.js";
import type { Conventions } from "./conventions.js";
import { type LifeTable, tabulate } from "./table.js";

export interface ScheduleOrigin extends Surroundings {
  readonly sex: Sex;
  /** What the rates are, for the table's method. */
  readonly source: string;
  readonly warnings?: readonly Warning[];
  readonly suppliedAx?: readonly number[];
}

/** The one route from rates to a table: close the old ages, then fill the columns. */
export function tableFromSchedule(schedule: Schedule, conventions: Conventions, origin: ScheduleOrigin): LifeTable {
  const rates = close(schedule, conventions, origin);
  const { sex, source, warnings = [] } = origin;
  const skipped = schedule.ages.indexOf(rates.ages[0]);
  const suppliedAx = origin.suppliedAx?.slice(skipped, schedule.ages.indexOf(rates.closure.fromAge));
  const { radix, a0, ax } = conventions;
  return tabulate({ ...rates, warnings: warnings.concat(rates.warnings) }, { sex, source, radix, a0, ax, suppliedAx });
}
