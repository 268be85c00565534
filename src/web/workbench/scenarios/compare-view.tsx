import type { ReactNode } from "react";

import type { ComparableFragment, ScenarioRef } from "../../generated/graphql.js";

import { SERIES_COLOURS, seriesColour } from "../charts/colours.js";
import { SeriesName } from "../charts/legend.js";

import { changeAddress } from "../ui/address.js";
import { Select } from "../ui/controls.js";

import { AssumptionsPanel } from "./assumptions-panel.js";
import { ComparedCredit } from "./compared-credit.js";
import { ComparedPanels } from "./compared-panels.js";

import { ProjectionPanels } from "./projection-panels.js";
import { type ChosenScenarios, WithScenarios } from "./with-scenarios.js";

/** A scenario's newest version that is not yet compared. */
function nextRef({ name, latestVersion }: ComparableFragment, refs: readonly ScenarioRef[]): ScenarioRef | undefined {
  const taken = refs.filter((ref) => ref.name === name).map(({ version }) => version ?? latestVersion);
  if (taken.length === 0) return { name };
  const version = Array.from({ length: latestVersion }, (_, i) => i + 1).findLast((each) => !taken.includes(each));
  return version === undefined ? undefined : { name, version };
}

function choose(refs: readonly ScenarioRef[]): void {
  const versions = refs.some(({ version }) => version) ? refs.map(({ version }) => String(version ?? "")) : null;
  changeAddress({ scenario: refs.map(({ name }) => name), version: versions, of: null });
}

export function CompareView(): ReactNode {
  return <WithScenarios>{(chosen) => <Compare {...chosen} />}</WithScenarios>;
}

function Compare({ scenarios, refs, compared, age, measure, controls }: ChosenScenarios): ReactNode {
  const find = (name: string): ComparableFragment | undefined => scenarios.find((each) => each.name === name);
  const isFull = refs.length >= SERIES_COLOURS;
  const addable = isFull ? [] : scenarios.flatMap((scenario) => nextRef(scenario, refs) ?? []);
  return (
    <>
      <div className="toolbar">
        <Select
          label="Add a scenario"
          value=""
          values={["", ...addable.map(({ name }) => name)]}
          name={(name) => name || (isFull ? `${SERIES_COLOURS} is the most` : "Choose…")}
          onChange={(name) => choose([...refs, ...addable.filter((ref) => ref.name === name)])}
        />
        {controls}
      </div>
      <ul className="chosen" aria-label="The scenarios compared">
        {refs.map((ref, i) => (
          <Chosen key={i} refs={refs} index={i} scenario={find(ref.name)} />
        ))}
      </ul>
      <ComparedPanels {...compared} age={age} measure={measure} />
      <ProjectionPanels {...compared} />
      {refs.length > 1 && <AssumptionsPanel {...compared} />}
      <ComparedCredit {...compared} />
    </>
  );
}

function Chosen({
  refs,
  index,
  scenario,
}: {
  refs: readonly ScenarioRef[];
  index: number;
  scenario?: ComparableFragment;
}): ReactNode {
  const { name, version } = refs[index];
  const latestVersion = scenario?.latestVersion ?? 1;
  const rest = refs.toSpliced(index, 1);
  return (
    <li>
      <SeriesName name={name} colour={seriesColour(index)} />
      <span className="hint">{scenario?.population.name}</span>
      {latestVersion > 1 && (
        <select
          aria-label={`Version of ${name}`}
          value={version ?? latestVersion}
          onChange={(event) => choose(refs.with(index, { name, version: Number(event.target.value) }))}
        >
          {Array.from({ length: latestVersion }, (_, i) => (
            <option key={i} value={i + 1}>
              Version {i + 1}
            </option>
          ))}
        </select>
      )}
      {index === 0 && <span className="badge">Baseline</span>}
      <div className="actions">
        {index > 0 && (
          <button type="button" aria-label={`Make baseline: ${name}`} onClick={() => choose([refs[index], ...rest])}>
            Make baseline
          </button>
        )}
        {rest.length > 0 && (
          <button type="button" aria-label={`Remove ${name}`} onClick={() => choose(rest)}>
            Remove
          </button>
        )}
      </div>
    </li>
  );
}
