import { type ReactNode, useEffect, useMemo, useState } from "react";
import { Link, useLocation } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { ScenarioDefinition, ScenarioPayloadFragment, StoredScenarioQuery } from "../../generated/graphql.js";
import { faultsOf, useAnswer, useChange } from "../api/hooks.js";
import { type Catalogue, WithPopulations } from "../subject/populations.js";
import { addressOf, changeAddress, useAddress } from "../ui/address.js";
import { TextInput } from "../ui/controls.js";
import { useDebounced } from "../ui/debounced.js";
import { Notices } from "../ui/notices.js";
import { Empty, NoResult } from "../ui/states.js";
import { DefinitionForm } from "./definition-form.js";
import { type Draft, definitionOf, draftOf, parseDraft, USUAL_HORIZON } from "./draft.js";
import { PreviewPanel } from "./preview-panel.js";

const STORED_SCENARIO = graphql(`
  query StoredScenario($name: String!) {
    scenario(name: $name) {
      name
      version
      description
      stale
      definition
      population { code revision }
    }
  }
`);

const CREATE = graphql(`
  mutation CreateScenario($input: ScenarioCreateInput!) {
    outcome: scenarioCreate(input: $input) { ...ScenarioPayload }
  }

  fragment ScenarioPayload on ScenarioPayload {
    scenario { name }
    userErrors { code message }
  }
`);

const REVISE = graphql(`
  mutation ReviseScenario($input: ScenarioReviseInput!) {
    outcome: scenarioRevise(input: $input) { ...ScenarioPayload }
  }
`);

type Stored = NonNullable<StoredScenarioQuery["scenario"]>;

export function BuildView(): ReactNode {
  const address = useAddress();
  const name = address.get("revise") ?? address.get("copy");
  const query = useAnswer(STORED_SCENARIO, name === null ? null : { name }, { isFresh: true });
  const stored = name === null ? undefined : query.data?.scenario;
  if (name !== null && (!stored || query.isLoading)) return <NoResult query={query} />;
  return (
    <WithPopulations>
      {(catalogue) => (
        <Builder key={name} catalogue={catalogue} stored={stored ?? undefined} isRevision={address.has("revise")} />
      )}
    </WithPopulations>
  );
}

interface BuilderProps {
  readonly catalogue: Catalogue;
  /** The scenario that is revised or copied. */
  readonly stored?: Stored;
  readonly isRevision: boolean;
}

function Builder({ catalogue: { populations, opening }, stored, isRevision }: BuilderProps): ReactNode {
  // Keeps the version that was opened for `basedOn`, so that saving fails if someone else has revised it since.
  const [base] = useState(isRevision ? stored : undefined);
  const address = useAddress();
  const [, navigate] = useLocation();
  const shared = address.get("definition");
  const [draft, setDraft] = useState<Draft>(
    () =>
      parseDraft(shared) ??
      draftOf(stored?.definition) ?? {
        population: address.get("population") ?? opening ?? populations[0].code,
        forecast: { to: USUAL_HORIZON },
        steps: [],
      },
  );
  const [words, setWords] = useState({
    name: stored && !base ? `${stored.name} (copy)` : "",
    description: stored?.description ?? "",
    note: "",
  });
  const [newestData, setNewestData] = useState(false);
  const create = useChange(CREATE, "ANALYST");
  const revise = useChange(REVISE, "ANALYST");
  const saving = base ? revise : create;

  const definition = useMemo(() => definitionOf(draft), [draft]);
  const debounced = useDebounced(definition);
  useEffect(() => {
    if (debounced) changeAddress({ definition: JSON.stringify(debounced) });
  }, [debounced]);

  const keepsData = (of: ScenarioDefinition): boolean => of.population === base?.population.code && !newestData;
  const onSuccess = ({ outcome }: { outcome: ScenarioPayloadFragment }): void => {
    if (outcome.scenario) navigate(addressOf("/scenarios", { saved: outcome.scenario.name }));
  };
  const save = (): void => {
    if (!definition || saving.isPending) return;
    const { name, description, note } = words;
    if (!base) return create.mutate({ input: { ...definition, name, description } }, { onSuccess });
    const population = definition.population === base.population.code ? undefined : definition.population;
    const changes = { ...definition, population, description, note, newestData, removeForecast: !definition.forecast };
    revise.mutate({ input: { name: base.name, basedOn: base.version, changes } }, { onSuccess });
  };
  const textInput = (label: string, field: keyof typeof words): ReactNode => (
    <TextInput
      label={label}
      required={field === "name"}
      value={words[field]}
      onChange={(text) => setWords({ ...words, [field]: text })}
    />
  );
  return (
    <div className="workspace">
      <form
        className="card"
        onSubmit={(event) => {
          event.preventDefault();
          save();
        }}
      >
        {base ? <Revising scenario={base} /> : <h2>A new scenario</h2>}
        {!base && textInput("Name", "name")}
        {textInput("Description", "description")}
        <DefinitionForm draft={draft} populations={populations} onChange={setDraft} />
        <div className="item">
          {base && textInput("Why it changes", "note")}
          {base?.stale && (
            <label className="check">
              <input type="checkbox" checked={newestData} onChange={(event) => setNewestData(event.target.checked)} />
              Move to the newest data
            </label>
          )}
          <Notices kind="error" notices={faultsOf(saving.error, saving.data?.outcome)} />
          <button type="submit" className="primary" aria-disabled={saving.isPending}>
            {base ? `Save as version ${base.version + 1}` : "Save scenario"}
          </button>
        </div>
      </form>
      {debounced ? (
        <PreviewPanel definition={debounced} revision={keepsData(debounced) ? base?.population.revision : undefined} />
      ) : (
        <div className="card">
          <Empty title="The preview is waiting">Fill in the empty fields, with whole numbers for ages and years.</Empty>
        </div>
      )}
    </div>
  );
}

function Revising({ scenario: { name, version } }: { scenario: Stored }): ReactNode {
  const versions = { scenario: [name, name], version: [String(version - 1), String(version)] };
  return (
    <div>
      <h2>{name}</h2>
      <p className="hint">
        Version {version}.{" "}
        {version > 1 && <Link href={addressOf("/scenarios/compare", versions)}>Compare with the one before</Link>}
      </p>
    </div>
  );
}
