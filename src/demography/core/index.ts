// Age grids, sexes, dates, stored series and schedules of rates: what the rest of demography is made of.
export { type AgeGrid, ageLabel, describeAges, HIGHEST_AGE, intervalHolding, sameGrid, widthAt } from "./ages.js";
export { CURRENT_EDITIONS, changesSince, type Editions, METHODS, type Method } from "./editions.js";
export {
  COUNT_DATES,
  type CountDate,
  describeSlot,
  type FilledSlot,
  MEASURES,
  type Measure,
  type Series,
  type Slot,
  seriesKey,
  slotKey,
} from "./series.js";
export { type CellCounts, compareCells, NO_CELLS } from "./series-differences.js";
export { addByCause, addPopulations, totalOf } from "./series-sums.js";
export { describeSex, SEXES, type Sex } from "./sex.js";
export { type AgeStandard, STANDARDS, type StandardPopulation, standardFrom } from "./standards.js";
