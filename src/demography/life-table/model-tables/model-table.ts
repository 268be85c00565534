import { invalid, type Warning, within } from "../../../common/problem.js";
import { last, sequence } from "../../../numerics/arrays.js";
import type { Sex } from "../../core/sex.js";
import { onAges, onRequestedAges } from "../abridge.js";
import { type Conventions, DEFAULT_CONVENTIONS, resolveConventions } from "../conventions.js";
import { closedRates } from "../from-probabilities.js";
import type { LifeTable } from "../table.js";
import { coaleDemenyModel } from "./coale-demeny.js";
import type { CoaleDemenyFamily } from "./coale-demeny-regressions.js";
import { type MortalityLevel, matchLevel } from "./level.js";
import { type UnFamily, unitedNationsModel } from "./united-nations.js";

export interface ModelTableInput {
  readonly family?: CoaleDemenyFamily;
  readonly unFamily?: UnFamily;
  readonly sex: Sex;
  readonly level: MortalityLevel;
  readonly options?: Partial<Conventions>;
}

const AGES = [0, 1, ...sequence(5, 100, 5)];
/** The tables behind the models had no higher life expectancy than about this. */
const HIGHEST_OBSERVED = 80;

/** A family's table with the given level, on five-year groups to 100+. */
export function modelLifeTable({ family, unFamily, sex, level, options }: ModelTableInput): LifeTable {
  const conventions = within(["options"], () => resolveConventions(options));
  if (sex === "TOTAL") throw invalid("Model life tables are for one sex; ask for FEMALE and MALE.", "sex");
  if (family && unFamily) throw invalid("Give family or unFamily, not both.", "unFamily");
  const { radix } = conventions;
  const model = unFamily ? unitedNationsModel(unFamily, sex, radix) : coaleDemenyModel(family ?? "WEST", sex, radix);
  const table = model.tableAt(matchLevel(model, level));
  const message = `The model rests on tables with life expectancies under ${HIGHEST_OBSERVED}; this one extrapolates it.`;
  const warnings: Warning[] = table.ex[0] > HIGHEST_OBSERVED ? [{ code: "MODEL_EXTRAPOLATED", message }] : [];
  return onRequestedAges(onAges({ ...table, warnings }, AGES), conventions);
}

/** The rates that give a table's probabilities of dying back under the default conventions, as stored data is read. */
export function ratesToStore({ ages, qx, mx, sex }: LifeTable): number[] {
  return [...closedRates({ ages, qx, sex }, DEFAULT_CONVENTIONS).mx, last(mx)];
}
