import { type ReactNode, useState } from "react";
import { graphql } from "../../generated/gql.js";
import type { PopulationDetailsQuery } from "../../generated/graphql.js";
import { faultsOf, useAnswer, useChange } from "../api/hooks.js";
import { changeAddress } from "../ui/address.js";
import { Segments, TextInput } from "../ui/controls.js";
import { Dialog } from "../ui/dialog.js";
import { Notices } from "../ui/notices.js";

const DETAILS = graphql(`
  query PopulationDetails($code: String!) {
    population(code: $code) { code name level hidden parent { code } }
  }
`);

const UPDATE = graphql(`
  mutation UpdatePopulation($input: PopulationUpdateInput!) {
    populationUpdate(input: $input) {
      population { code }
      userErrors { code message }
    }
  }
`);

type Details = NonNullable<PopulationDetailsQuery["population"]>;

/** Lets an admin rename a population, set its parent, and hide or restore it. */
export function EditPopulation({ code, onClose }: { code: string; onClose: () => void }): ReactNode {
  const population = useAnswer(DETAILS, { code }, { isFresh: true }).data?.population;
  return population && <EditDialog population={population} onClose={onClose} />;
}

function EditDialog({ population, onClose }: { population: Details; onClose: () => void }): ReactNode {
  const { code } = population;
  const [name, setName] = useState(population.name);
  const [parent, setParent] = useState(population.parent?.code ?? "");
  const [level, setLevel] = useState(population.level ?? "");
  const [hidden, setHidden] = useState(population.hidden);
  const update = useChange(UPDATE, "ADMIN");
  const save = (): void => {
    // Pins the view to this population: by default it shows the first by name, which a rename may change.
    changeAddress({ population: code });
    update.mutate(
      { input: { code, name: name.trim(), parent: parent.trim(), level: level.trim(), hidden } },
      { onSuccess: ({ populationUpdate }) => populationUpdate.population && onClose() },
    );
  };
  return (
    <Dialog title={`Change ${code}`} action="Save" isBlocked={update.isPending} onSubmit={save} onCancel={onClose}>
      <TextInput label="Name" value={name} onChange={setName} />
      <TextInput label="Code of its parent" placeholder="None" value={parent} onChange={setParent} />
      <TextInput label="Level" placeholder="Such as province" value={level} onChange={setLevel} />
      <Segments
        label="In lists"
        value={hidden ? "Hidden" : "Shown"}
        values={["Shown", "Hidden"]}
        onChange={(choice) => setHidden(choice === "Hidden")}
      />
      <p>No figure changes, and the history can revert this.</p>
      <Notices kind="error" notices={faultsOf(update.error, update.data?.populationUpdate)} />
    </Dialog>
  );
}
