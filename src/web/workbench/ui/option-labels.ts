// The labels of the API's options and their values. The controls show them, and messages are reworded with them.

import { MEASURE_NAMES } from "./names.js";

export const OPTION_LABELS = {
  absentRows: "An age without a row",
  across: "The headings are",
  cause: "Cause of death, or all",
  censusDate: "Day of the census",
  countDate: "People were counted on",
  countUnit: "A count of 1 stands for",
  decimalMark: "Numbers are written",
  encoding: "Encoding",
  excludeYears: "Years left out",
  fullBy: "In full by",
  halfLife: "Half-life",
  illDefined: "Ill-defined deaths",
  lastAge: "The highest age",
  measure: "The figures are",
  modelled: "The figures come from",
  poolYears: "Pool",
  probabilities: "The figures are qx",
  ratePer: "Rates are per",
  sex: "Sex",
  sheets: "Worksheets, with commas between",
  year: "Year",
};

export const VALUE_LABELS = {
  absentRows: { ZERO: "Had no deaths", MISSING: "Is not known" },
  across: { POPULATIONS: "Populations", CAUSES: "Causes of death" },
  countDate: { YEAR_START: "1 January", MID_YEAR: "1 July", YEAR_END: "31 December", CENSUS: "A census day" },
  decimalMark: { POINT: "1,234.5", COMMA: "1.234,5" },
  illDefined: { KEEP: "Keep", SPREAD: "Spread" },
  lastAge: { OPEN: "Holds everyone older", CLOSED: "Leaves older people out" },
  measure: MEASURE_NAMES,
};
