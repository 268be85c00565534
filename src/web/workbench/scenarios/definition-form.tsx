import { type ReactNode, useRef, useState } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { useCoverage } from "../subject/coverage.js";
import { PopulationSelect } from "../subject/population-select.js";
import type { Population } from "../subject/populations.js";
import { Select } from "../ui/controls.js";
import { AdjustmentForm, type Cause } from "./adjustment-form.js";
import { KINDS, type Kind, type Step } from "./adjustment-kinds.js";
import { type Draft, USUAL_HORIZON } from "./draft.js";
import { ForecastForm } from "./forecast-form.js";

const CAUSE_NAMES = graphql(`
  query CauseNames($population: String!, $sex: Sex!, $year: Int!) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year) { causes { code name deaths } }
      }
    }
  }
`);

/** The causes of the latest year that has any, the commonest first. */
function useCauses(population: string): readonly Cause[] {
  const { sex, extent, status } = useCoverage(population, true);
  const year = status.isLoading ? undefined : extent.causeYears.at(-1);
  const { data } = useAnswer(CAUSE_NAMES, year === undefined ? null : { population, sex: sex.value, year });
  const causes = year === undefined ? undefined : data?.population?.mortality?.decrementTable?.causes;
  return causes?.toSorted((a, b) => (b.deaths ?? 0) - (a.deaths ?? 0)) ?? [];
}

interface FormProps {
  readonly draft: Draft;
  readonly populations: readonly Population[];
  readonly onChange: (draft: Draft) => void;
}

export function DefinitionForm({ draft, populations, onChange }: FormProps): ReactNode {
  const causes = useCauses(draft.population);
  const lastObserved = useCoverage(draft.population).extent.years.at(-1) ?? USUAL_HORIZON;
  const addButton = useRef<HTMLButtonElement>(null);
  const [kind, setKind] = useState<Kind>("scale");
  const setSteps = (steps: readonly Step[]): void => onChange({ ...draft, steps });
  const add = (): void => {
    const example = KINDS[kind].example(
      draft.forecast
        ? { first: lastObserved + 1, last: draft.forecast.to ?? USUAL_HORIZON }
        : { first: lastObserved, last: lastObserved },
    );
    const fields = kind === "reduceCause" ? { ...example, cause: causes.at(0)?.code ?? "" } : example;
    setSteps([...draft.steps, { id: 1 + Math.max(0, ...draft.steps.map(({ id }) => id)), kind, fields }]);
  };
  const remove = (i: number): void => {
    setSteps(draft.steps.toSpliced(i, 1));
    // The focus would otherwise vanish with the button that has it.
    addButton.current?.focus({ preventScroll: true });
  };
  return (
    <>
      <div className="fields filled">
        <PopulationSelect
          populations={populations}
          value={draft.population}
          onChange={(population) => onChange({ ...draft, population })}
        />
      </div>
      <ForecastForm forecast={draft.forecast} onChange={(forecast) => onChange({ ...draft, forecast })} />
      {draft.steps.map((step, i) => (
        <AdjustmentForm
          key={step.id}
          step={step}
          position={i + 1}
          causes={causes}
          onChange={(fields) => setSteps(draft.steps.with(i, { ...step, fields }))}
          onRemove={() => remove(i)}
        />
      ))}
      <div className="item">
        <div className="fields leading">
          <Select
            label="Adjustment"
            value={kind}
            values={Object.keys(KINDS) as Kind[]}
            name={(each) => KINDS[each].title}
            onChange={setKind}
          />
          <button ref={addButton} type="button" onClick={add}>
            Add
          </button>
        </div>
      </div>
    </>
  );
}
