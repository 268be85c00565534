import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { ComparableFragment, ScenarioRef } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { MEASURES, type MeasureKey } from "../charts/measures.js";
import { useAge } from "../subject/coverage.js";
import { MeasureSelect } from "../subject/measure-select.js";
import { useAddress, useChoice } from "../ui/address.js";
import { Segments, Select } from "../ui/controls.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { Empty, Loading, NoResult } from "../ui/states.js";
import type { Compared } from "./compared.js";
import { draftOf } from "./draft.js";

const COMPARABLE = graphql(`
  query ComparableScenarios {
    scenarios(first: 1000) { nodes { ...Comparable } }
  }

  fragment Comparable on Scenario {
    name
    latestVersion
    sexes
    population { code name }
    definition
  }
`);

const SCENARIO_AGES = graphql(`
  query ScenarioAges($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $sex: Sex!) {
    comparison(baseline: $baseline, others: $others) { scenarios { mortality(sex: $sex) { lifeTable { columns { age } } } } }
  }
`);

const OPENING_COUNT = 3;

/** The default choice: a few scenarios of one population, with the least adjusted as their baseline. */
function opening(scenarios: readonly ComparableFragment[], count: number): ScenarioRef[] {
  const known = scenarios.map(({ name, definition }) => ({ name, ...draftOf(definition) }));
  const groups = known.map(({ population }) => known.filter((each) => each.population === population));
  return (groups.find((group) => group.length > 1) ?? known)
    .toSorted((a, b) => (a.steps?.length ?? 0) - (b.steps?.length ?? 0))
    .slice(0, count)
    .map(({ name }) => ({ name }));
}

export interface ChosenScenarios {
  readonly scenarios: readonly ComparableFragment[];
  readonly refs: readonly ScenarioRef[];
  readonly compared: Compared;
  readonly age: number;
  readonly measure: MeasureKey;
  /** The choices of sex, measure and age. */
  readonly controls: ReactNode;
}

/** The scenarios that the address names, or else some to open on. With `isOne`, only the first. */
export function WithScenarios({
  isOne,
  children,
}: {
  isOne?: boolean;
  children: (chosen: ChosenScenarios) => ReactNode;
}): ReactNode {
  const address = useAddress();
  const versions = address.getAll("version").map((text) => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined));
  const asked = address.getAll("scenario").map((name, i) => ({ name, version: versions[i] }));
  const query = useAnswer(COMPARABLE, {});
  const scenarios = query.data?.scenarios?.nodes ?? [];
  const refs = (asked.length > 0 ? asked : opening(scenarios, OPENING_COUNT)).slice(0, isOne ? 1 : undefined);
  const shared = SEXES.filter((each) =>
    refs.every((ref) => scenarios.find(({ name }) => name === ref.name)?.sexes.includes(each) ?? true),
  );
  const sex = useChoice("sex", shared.length > 0 ? shared : SEXES);
  const compared = { baseline: refs[0], others: refs.slice(1), sex: sex.value };
  const isKnown = Boolean(query.data?.scenarios) && refs.length > 0;
  const tables = useAnswer(SCENARIO_AGES, isKnown ? compared : null);
  const grids =
    tables.data?.comparison?.scenarios.map(({ mortality }) => mortality?.lifeTable?.columns.age ?? []) ?? [];
  const ages = grids.at(0)?.filter((each) => grids.every((grid) => grid.includes(each))) ?? [];
  const measure = useChoice("measure", Object.keys(MEASURES) as MeasureKey[]);
  const age = useAge(
    { ages },
    measure.value === "annuity" || measure.value === "cohortLifeExpectancy" ? 65 : undefined,
  );

  if (!isKnown) {
    const empty = (
      <Empty title="There are no scenarios yet">
        <Link href="/scenarios/build">Build the first</Link>
      </Empty>
    );
    return <NoResult query={query} empty={empty} />;
  }
  if (tables.isLoading && !tables.data) return <Loading />;
  const controls = (
    <>
      <Segments label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />
      <MeasureSelect {...measure} />
      {MEASURES[measure.value].hasAge && <Select label="At age" {...age} />}
    </>
  );
  return children({ scenarios, refs, compared, age: age.value, measure: measure.value, controls });
}
