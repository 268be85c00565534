import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { ComparableFragment, ScenarioRef } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { SERIES_COLOURS, seriesColour } from "../charts/colours.js";
import { SeriesName } from "../charts/legend.js";
import { useAge, useCoverage } from "../subject/coverage.js";
import { changeAddress, useAddress, useChoice } from "../ui/address.js";
import { Segments, Select } from "../ui/controls.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { Empty, NoResult } from "../ui/states.js";
import { AssumptionsPanel } from "./assumptions-panel.js";
import { ComparedCredit } from "./compared-credit.js";
import { ComparedPanels } from "./compared-panels.js";
import { draftOf } from "./draft.js";

const COMPARABLE = graphql(`
  query ComparableScenarios {
    scenarios(first: 1000) { nodes { ...Comparable } }
  }

  fragment Comparable on Scenario {
    name
    latestVersion
    sexes
    definition
  }
`);

const OPENING_COUNT = 3;

/** A few scenarios of one population, with the least adjusted as their baseline. */
function opening(scenarios: readonly ComparableFragment[]): ScenarioRef[] {
  const known = scenarios.map(({ name, definition }) => ({ name, ...draftOf(definition) }));
  const families = known.map(({ population }) => known.filter((each) => each.population === population));
  return (families.find((family) => family.length > 1) ?? known)
    .toSorted((a, b) => (a.steps?.length ?? 0) - (b.steps?.length ?? 0))
    .slice(0, OPENING_COUNT)
    .map(({ name }) => ({ name }));
}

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
  const address = useAddress();
  const versions = address.getAll("version").map((text) => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined));
  const asked = address.getAll("scenario").map((name, i) => ({ name, version: versions[i] }));
  const query = useAnswer(COMPARABLE, {});
  const scenarios = query.data?.scenarios?.nodes ?? [];
  const refs = asked.length > 0 ? asked : opening(scenarios);
  const find = (name: string): ComparableFragment | undefined => scenarios.find((each) => each.name === name);
  const shared = SEXES.filter((each) => refs.every(({ name }) => find(name)?.sexes.includes(each) ?? true));
  const sex = useChoice("sex", shared.length > 0 ? shared : SEXES);
  const population = refs.length > 0 ? draftOf(find(refs[0].name)?.definition)?.population : undefined;
  const { extent, status } = useCoverage(population);
  const age = useAge(extent);
  if (!query.data?.scenarios || refs.length === 0) {
    const empty = (
      <Empty title="There are no scenarios to compare yet">
        <Link href="/scenarios/build">Build the first</Link>
      </Empty>
    );
    return <NoResult query={query} empty={empty} />;
  }

  const isFull = refs.length >= SERIES_COLOURS;
  const addable = isFull ? [] : scenarios.flatMap((scenario) => nextRef(scenario, refs) ?? []);
  const compared = { baseline: refs[0], others: refs.slice(1), sex: sex.value };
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
        <Segments label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />
        <Select label="At age" {...age} />
      </div>
      <ul className="chosen" aria-label="The scenarios compared">
        {refs.map((ref, i) => (
          <Chosen key={i} refs={refs} index={i} latestVersion={find(ref.name)?.latestVersion ?? 1} />
        ))}
      </ul>
      {population !== undefined && status.isLoading ? (
        <NoResult query={status} />
      ) : (
        <ComparedPanels {...compared} age={age.value} />
      )}
      {refs.length > 1 && <AssumptionsPanel {...compared} />}
      <ComparedCredit {...compared} />
    </>
  );
}

function Chosen({
  refs,
  index,
  latestVersion,
}: {
  refs: readonly ScenarioRef[];
  index: number;
  latestVersion: number;
}): ReactNode {
  const { name, version } = refs[index];
  const rest = refs.toSpliced(index, 1);
  return (
    <li>
      <SeriesName name={name} colour={seriesColour(index)} />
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
