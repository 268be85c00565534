import { type ReactNode, useEffect, useState } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import { faultsOf, useChange } from "../api/hooks.js";
import { LevelSelect } from "../subject/level-select.js";
import { regionsByLevel } from "../subject/levels.js";
import { PopulationSelect } from "../subject/population-select.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { addressOf, changeAddress, useAddress, useChoice } from "../ui/address.js";
import { Field, Select, TextInput } from "../ui/controls.js";
import { FormCard } from "../ui/form-card.js";
import { counted, whole } from "../ui/format.js";
import { Done, Empty } from "../ui/states.js";

const IMPORT_BOUNDARIES = graphql(`
  mutation ImportBoundaries($input: BoundariesImportInput!) {
    boundariesImport(input: $input) {
      features { index label population { code } suggestions { code name } }
      userErrors { code message }
    }
  }
`);

/** The most unmatched features to ask about. A file with more is of other areas, or names them in another way. */
const MOST_TO_SETTLE = 100;

export function BoundariesView(): ReactNode {
  return (
    <WithPopulations>
      {({ populations }) => {
        const codes = new Set(populations.map(({ parent }) => parent?.code));
        const parents = populations.filter(({ code }) => codes.has(code));
        return parents.length > 0 ? (
          <Boundaries populations={populations} parents={parents} />
        ) : (
          <Empty title="No population has regions yet" />
        );
      }}
    </WithPopulations>
  );
}

function Boundaries({ populations, parents }: Record<"populations" | "parents", readonly Population[]>): ReactNode {
  const asked = useAddress().get("population");
  const parent = (parents.find(({ code }) => code === asked) ?? parents[0]).code;
  const levels = regionsByLevel(populations, parent);
  const level = useChoice(
    "level",
    levels.map(([each]) => each),
  );
  const [geojson, setGeojson] = useState("");
  const [source, setSource] = useState("");
  const [settled, setSettled] = useState<Readonly<Record<number, string>>>({});
  const trial = useChange(IMPORT_BOUNDARIES, "ADMIN");
  const store = useChange(IMPORT_BOUNDARIES, "ADMIN");
  const whose = { parent, level: level.value || undefined };
  const { mutate: tryOut } = trial;
  useEffect(() => {
    if (geojson)
      tryOut(
        { input: { geojson, parent, level: level.value || undefined, dryRun: true } },
        { onSuccess: () => setSettled({}) },
      );
  }, [geojson, parent, level.value, tryOut]);

  const features = trial.data?.boundariesImport.features ?? [];
  const open = features.filter(({ population }) => !population);
  const matched = new Set(features.map(({ population }) => population?.code));
  const free = (levels.find(([each]) => each === level.value)?.[1] ?? []).filter(({ code }) => !matched.has(code));
  const stored = store.data?.boundariesImport.features.filter(({ population }) => population) ?? [];
  const matches = Object.entries(settled).flatMap(([feature, population]) =>
    population ? { feature: Number(feature), population } : [],
  );
  return (
    <>
      {stored.length > 0 && (
        <Done>
          <span>Stored {counted(stored.length, "boundary", "boundaries")}.</span>
          <Link href={addressOf("/explore/regions", { population: parent, level: level.value })}>See the map</Link>
        </Done>
      )}
      <FormCard
        title="Boundaries for a map"
        action="Store the boundaries"
        isBlocked={features.length === 0 || store.isPending}
        faults={[
          ...faultsOf(trial.error, trial.data?.boundariesImport),
          ...faultsOf(store.error, store.data?.boundariesImport),
        ]}
        onSubmit={() => store.mutate({ input: { ...whose, geojson, matches, source: source.trim() } })}
      >
        <div className="fields">
          <PopulationSelect
            populations={parents}
            value={parent}
            onChange={(population) => changeAddress({ population })}
          />
          <LevelSelect {...level} />
          <TextInput label="Credit the boundaries to" value={source} onChange={setSource} />
          <Field label="A GeoJSON file of its regions">
            {(id) => (
              <input
                id={id}
                type="file"
                accept=".geojson,.json"
                onChange={({ target }) => void target.files?.item(0)?.text().then(setGeojson)}
              />
            )}
          </Field>
        </div>
        {features.length > 0 && (
          <p role="status">
            {whole(features.length - open.length)} of {counted(features.length, "feature")} match a region by code or
            name.
            {open.length > 0 && " Say whose the others are, or leave them out."}
          </p>
        )}
        <div className="fields">
          {open.slice(0, MOST_TO_SETTLE).map(({ index, label, suggestions }) => {
            const names = new Map([
              ["", "Leave out"],
              ...[...suggestions, ...free].map(({ code, name }) => [code, name] as const),
            ]);
            return (
              <Select
                key={index}
                label={label}
                value={settled[index] ?? ""}
                values={[...names.keys()]}
                name={(code) => names.get(code) ?? code}
                onChange={(code) => setSettled({ ...settled, [index]: code })}
              />
            );
          })}
        </div>
      </FormCard>
    </>
  );
}
