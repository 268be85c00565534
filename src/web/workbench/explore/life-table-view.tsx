import type { ReactNode } from "react";
import { useAnswer } from "../api/hooks.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { useChoice } from "../ui/address.js";
import { Segments } from "../ui/controls.js";

import { Panel } from "../ui/panel.js";

import { LIFE_TABLE } from "./life-table-query.js";
import { lifeTableResult } from "./life-table-result.js";
import { PoolSelect, usePooling } from "./pooling.js";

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
        return table && lifeTableResult(table);
      }}
    </Panel>
  );
}
