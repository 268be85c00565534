import type { ReactNode } from "react";
import { useAnswer } from "../api/hooks.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Segments } from "../ui/controls.js";
import { ageInterval, atAge, fixed, twoDecimals, whole } from "../ui/format.js";
import { KeyFigures } from "../ui/key-figures.js";
import { Panel } from "../ui/panel.js";
import { type Column, tableOf } from "../ui/table.js";
import { describeTable, LIFE_TABLE, type LifeTable } from "./life-table-query.js";
import { PoolSelect, usePooling } from "./pooling.js";

const COLUMNS: readonly Column<LifeTable["rows"][number]>[] = [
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

const GROUPINGS = { groups: "Five-year groups", data: "As in the data" };

export function LifeTableView(): ReactNode {
  return <WithSubject>{(subject) => <LifeTablePanel subject={subject} />}</WithSubject>;
}

function LifeTablePanel({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year } = subject;
  const grouping = useChoice("ages", ["data", "groups"] as const);
  const pooling = usePooling(subject);
  const options = { poolYears: pooling.value };
  const full = useAnswer(LIFE_TABLE, { population, sex, year, options });
  const ownAges = full.data?.population?.mortality?.lifeTable?.rows.map((row) => row.age);
  const ages = ownAges?.filter((age, i) => i === 0 || age === 1 || age % 5 === 0);
  const isGrouped = grouping.value === "groups" && ages !== undefined;
  const grouped = useAnswer(
    LIFE_TABLE,
    isGrouped && !full.isLoading ? { population, sex, year, options: { ...options, ages } } : null,
  );
  const controls = (
    <>
      <Segments label="Ages" {...grouping} name={(each) => GROUPINGS[each]} />
      <PoolSelect {...pooling} />
    </>
  );
  return (
    <Panel
      title="Life table"
      subtitle={`${subject.label}, ${pooling.period}`}
      query={isGrouped ? grouped : full}
      controls={controls}
    >
      {(data) => {
        const table = data.population?.mortality?.lifeTable;
        if (!table) return null;
        const figures = table.rows
          .filter(({ age }, i) => i === 0 || age === 65 || age === 80)
          .map(({ age, ex }) => ({ label: `Life expectancy ${atAge(age)}`, value: twoDecimals(ex), note: "years" }));
        return {
          lead: <KeyFigures figures={figures} />,
          table: tableOf(table.rows, COLUMNS),
          method: describeTable(table, table.rows[0].age),
          warnings: table.warnings,
        };
      }}
    </Panel>
  );
}
