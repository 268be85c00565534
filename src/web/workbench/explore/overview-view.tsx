import type { ReactNode } from "react";
import { useAnswer } from "../api/hooks.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { LifeExpectancyPanel } from "./life-expectancy-panel.js";
import { LIFE_TABLE } from "./life-table-query.js";
import { RatesPanel } from "./rates-panel.js";
import { SurvivalPanel } from "./survival-panel.js";

export function OverviewView(): ReactNode {
  return <WithSubject>{(subject) => <Overview subject={subject} />}</WithSubject>;
}

function Overview({ subject }: { subject: Subject }): ReactNode {
  const { population, sex, year } = subject;
  const table = useAnswer(LIFE_TABLE, { population, sex, year });
  return (
    <>
      <LifeExpectancyPanel subject={subject} />
      <div className="pair">
        <RatesPanel subject={subject} />
        <SurvivalPanel subject={subject} query={table} />
      </div>
    </>
  );
}
