import type { ReactNode } from "react";

import type { CauseOptions, LifeTableRef } from "../../generated/graphql.js";

import { useAge } from "../subject/coverage.js";
import { AgeSelect, type Subject, WithSubject } from "../subject/subject.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge } from "../ui/format.js";

import { Empty } from "../ui/states.js";

import { WithCauses } from "./cause-choices.js";
import { DecompositionPanels, type Side } from "./decomposition-panels.js";

export function DecompositionView(): ReactNode {
  return (
    <WithCauses>
      {({ populations, options, controls }) => (
        <WithSubject
          opening={populations.at(0)}
          year="none"
          shows="causes"
          controls={(subject) => (
            <>
              <YearSelects subject={subject} />
              <AgeSelect subject={subject} />
              {populations.includes(subject.population) && controls}
            </>
          )}
        >
          {(subject) => (
            <Decomposition subject={subject} causes={populations.includes(subject.population) ? options : undefined} />
          )}
        </WithSubject>
      )}
    </WithCauses>
  );
}

/** The two years to compare. Default: the first and the last with causes, or else of all. */
function useYears({ years, causeYears }: Subject): [Choice<number>, Choice<number>] {
  const opening = causeYears.length > 1 ? causeYears : years;
  return [useChoice("from", years, opening[0]), useChoice("year", years, opening.at(-1))];
}

function YearSelects({ subject }: { subject: Subject }): ReactNode {
  const [from, to] = useYears(subject);
  return (
    <>
      <Select label="From" {...from} />
      <Select label="To" {...to} />
    </>
  );
}

function Decomposition({ subject, causes }: { subject: Subject; causes?: CauseOptions }): ReactNode {
  const [from, to] = useYears(subject).map((choice) => choice.value);
  const tableIn = (year: number): LifeTableRef => ({
    stored: { population: subject.population, sex: subject.sex, year },
  });
  const age = useAge(subject).value;
  const byCause = [from, to].every((year) => subject.causeYears.includes(year));
  if (from === to) {
    return (
      <Empty title="A decomposition needs two different years">
        {subject.years.length === 1 && `This population has rates for ${from} only.`}
      </Empty>
    );
  }
  const subtitle = `${subject.label}, ${atAge(age)}, ${from} to ${to}`;
  const sideOf = (year: number): Side => ({ name: `In ${year}`, table: tableIn(year) });
  return (
    <DecompositionPanels
      word="change"
      subtitle={subtitle}
      from={sideOf(from)}
      to={sideOf(to)}
      age={age}
      causes={causes}
      byCause={byCause}
    />
  );
}
