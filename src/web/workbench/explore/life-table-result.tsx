import type { WholeTableFragment } from "../../generated/graphql.js";
import { ageInterval, atAge, fixed, twoDecimals, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import type { Result } from "../ui/panel.js";
import { type Column, tableOf } from "../ui/table.js";
import { describeTable } from "./life-table-query.js";

const COLUMNS: readonly Column<WholeTableFragment["rows"][number]>[] = [
  { label: "Age", hint: "years", value: (row) => row.age, show: ageInterval },
  { label: "mx", hint: "death rate", value: (row) => row.mx, format: fixed(5) },
  { label: "qx", hint: "chance of dying", value: (row) => row.qx, format: fixed(5) },
  { label: "ax", hint: "years lived by the dying", value: (row) => row.ax, format: twoDecimals },
  { label: "lx", hint: "survivors", value: (row) => row.lx, format: whole },
  { label: "dx", hint: "deaths", value: (row) => row.dx, format: whole },
  { label: "Lx", hint: "person-years", value: (row) => row.Lx, format: whole },
  { label: "Tx", hint: "person-years left", value: (row) => row.Tx, format: whole },
  { label: "ex", hint: "life expectancy", value: (row) => row.ex, format: twoDecimals },
];

export function lifeTableResult(table: WholeTableFragment): Result {
  const figures = table.rows
    .filter(({ age }, i) => i === 0 || age === 65 || age === 80)
    .map(({ age, ex }) => ({ label: `Life expectancy ${atAge(age)}`, value: twoDecimals(ex), note: "years" }));
  return {
    lead: <KeyFigures figures={figures} />,
    table: tableOf(table.rows, COLUMNS),
    method: describeTable(table, table.rows[0].age),
    warnings: table.warnings,
  };
}
