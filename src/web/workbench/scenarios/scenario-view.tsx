import type { ReactNode } from "react";
import { Link } from "wouter";
import type { ComparableFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { addressOf, changeAddress, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { sentences } from "../ui/format.js";
import { NoResult } from "../ui/states.js";
import { ComparedCredit } from "./compared-credit.js";
import { ComparedPanels } from "./compared-panels.js";
import { SCENARIO_DETAILS } from "./details.js";
import { draftOf } from "./draft.js";
import { ChangePanels, OutturnPanel, VersionsPanel } from "./history-panels.js";
import { ProjectionPanels } from "./projection-panels.js";
import { TablePanel } from "./table-panel.js";
import { type ChosenScenarios, WithScenarios } from "./with-scenarios.js";

export function ScenarioView(): ReactNode {
  return <WithScenarios isOne>{(chosen) => <Scenario {...chosen} />}</WithScenarios>;
}

function Scenario({ scenarios, compared, age, measure, controls }: ChosenScenarios): ReactNode {
  const { baseline: ref, sex } = compared;
  const query = useAnswer(SCENARIO_DETAILS, compared);
  const scenario = query.data?.comparison?.scenarios.at(0);
  const stepsOf = ({ definition }: ComparableFragment): number => draftOf(definition)?.steps.length ?? 0;
  const peers = scenarios
    .filter(
      ({ name, population, sexes }) =>
        name !== ref.name && population.code === scenario?.population.code && sexes.includes(sex),
    )
    .toSorted((a, b) => stepsOf(a) - stepsOf(b));
  const isAdjusted = Boolean(scenario?.appliedAdjustments?.length);
  const against = useChoice(
    "against",
    ["", ...peers.map(({ name }) => name)],
    isAdjusted ? peers.find((peer) => stepsOf(peer) === 0)?.name : undefined,
  );
  const pair = against.value ? { baseline: { name: against.value }, others: [ref], sex } : compared;
  const names = scenarios.map(({ name }) => name);
  const toolbar = (
    <div className="toolbar">
      <Select
        label="Scenario"
        value={ref.name}
        values={names.includes(ref.name) ? names : [ref.name, ...names]}
        onChange={(name) => changeAddress({ scenario: name, version: null, against: null })}
      />
      {controls}
      {peers.length > 0 && <Select label="Count deaths against" {...against} name={(name) => name || "No other"} />}
    </div>
  );
  if (!scenario) {
    return (
      <>
        {toolbar}
        <NoResult query={query} />
      </>
    );
  }
  const { name, version, population } = scenario;
  const history = { name, version, sex, age };
  const refs = [pair.baseline, ...pair.others];
  const report = {
    scenario: refs.map((each) => each.name),
    version: refs.map((each) => String(each.version ?? "")),
    sex,
    measure,
    age,
  };
  return (
    <>
      {toolbar}
      <div className="card">
        <div>
          <h2>{name}</h2>
          <p className="hint">
            {population.name}, version {version} {scenario.stale && <span className="badge warning">Stale</span>}
          </p>
        </div>
        <p>
          {sentences(
            scenario.description,
            ...(scenario.appliedAdjustments ?? []).map(({ description }) => description),
          )}
        </p>
        <div className="buttons">
          <Link className="button" href={addressOf("/scenarios/build", { revise: name })}>
            Revise
          </Link>
          <Link className="button" href={addressOf("/scenarios/report", report)}>
            Write a report
          </Link>
        </div>
      </div>
      <ComparedPanels {...compared} age={age} measure={measure} />
      <ProjectionPanels {...pair} />
      {scenario.mortality && (
        <TablePanel scenario={{ name, version }} sex={sex} age={age} years={scenario.mortality.years} />
      )}
      {scenario.mortality && "description" in scenario.mortality && <OutturnPanel {...history} />}
      <VersionsPanel {...history} />
      {version > 1 && <ChangePanels {...history} />}
      <ComparedCredit {...compared} />
    </>
  );
}
