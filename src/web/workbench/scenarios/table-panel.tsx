import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { ScenarioRef, Sex } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { lifeTableResult } from "../explore/life-table-result.js";
import { useChoice } from "../ui/address.js";
import { Segments, Select } from "../ui/controls.js";
import { nameOf, SEX_NAMES } from "../ui/names.js";
import { Panel } from "../ui/panel.js";

const SCENARIO_TABLE = graphql(`
  query ScenarioTable($name: String!, $version: Int, $sex: Sex!, $year: Int!, $birthYear: Int!, $age: Int!, $isCohort: Boolean!) {
    scenario(name: $name, version: $version) {
      mortality(sex: $sex) {
        lifeTable(year: $year) @skip(if: $isCohort) { ...WholeTable }
        cohortLifeTable(birthYear: $birthYear, fromAge: $age) @include(if: $isCohort) { ...WholeTable }
      }
    }
  }
`);

interface TableProps {
  readonly scenario: ScenarioRef;
  readonly sex: Sex;
  readonly age: number;
  readonly years: readonly number[];
}

/** The table of one of a scenario's years, or of the cohort that has the chosen age in it. */
export function TablePanel({ scenario, sex, age, years }: TableProps): ReactNode {
  const basis = useChoice("basis", ["period", "cohort"] as const);
  const isCohort = basis.value === "cohort";
  const year = useChoice("year", years, isCohort ? years[0] : years.at(-1));
  const birthYear = year.value - age;
  const query = useAnswer(SCENARIO_TABLE, { ...scenario, sex, age, year: year.value, birthYear, isCohort });
  const controls = (
    <>
      <Segments label="Table" {...basis} name={nameOf} />
      <Select label={isCohort ? `Aged ${age} in` : "Year"} {...year} />
    </>
  );
  return (
    <Panel
      title={isCohort ? "Cohort life table" : "Life table"}
      subtitle={`${scenario.name}, ${SEX_NAMES[sex].toLowerCase()}, ${isCohort ? `born in ${birthYear}` : year.value}`}
      query={query}
      controls={controls}
    >
      {(data) => {
        const { lifeTable, cohortLifeTable } = data.scenario?.mortality ?? {};
        const table = lifeTable ?? cohortLifeTable;
        return table && lifeTableResult(table);
      }}
    </Panel>
  );
}
