import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { graphql } from "../../generated/gql.js";
import type { KeyCreateInput } from "../../generated/graphql.js";
import { faultsOf, forgetAnswers, useAnswer, useChange } from "../api/hooks.js";
import { ROLES, requireRole, VIEWER } from "../api/roles.js";
import { Select, TextInput } from "../ui/controls.js";
import { Dialog } from "../ui/dialog.js";
import { FormCard } from "../ui/form-card.js";
import { nameOf } from "../ui/names.js";
import { Notices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Done, Empty, NoResult } from "../ui/states.js";
import { tableOf } from "../ui/table.js";

const KEYS = graphql(`
  query Keys {
    keys { id name role createdAt revokedAt }
  }
`);

const CREATE_KEY = graphql(`
  mutation CreateKey($input: KeyCreateInput!) {
    keyCreate(input: $input) { secret userErrors { code message } }
  }
`);

const REVOKE_KEY = graphql(`
  mutation RevokeKey($id: ID!) {
    keyRevoke(id: $id) { key { id } userErrors { code message } }
  }
`);

export function KeysView(): ReactNode {
  const viewer = useAnswer(VIEWER, {});
  const enter = useMutation({ mutationFn: () => requireRole("ADMIN"), onSuccess: forgetAnswers });
  if (viewer.data?.viewer.role === "ADMIN") return <Keys />;
  const empty = (
    <Empty title="No admin key has been entered yet">
      <button type="button" onClick={() => enter.mutate()}>
        Enter a key
      </button>
    </Empty>
  );
  return <NoResult query={viewer} empty={empty} />;
}

function Keys(): ReactNode {
  const query = useAnswer(KEYS, {});
  const [input, setInput] = useState<KeyCreateInput>({ name: "", role: "READER" });
  const [toRevoke, setToRevoke] = useState<{ id: string; name: string }>();
  const create = useChange(CREATE_KEY, "ADMIN");
  const revoke = useChange(REVOKE_KEY, "ADMIN");
  const secret = create.data?.keyCreate.secret;
  return (
    <>
      {secret && (
        <Done>
          <span>
            Copy this key now, since it is not shown again: <code>{secret}</code>
          </span>
        </Done>
      )}
      <Panel title="Keys" query={query} empty={<Empty title="No key has been made here yet" />}>
        {({ keys }) => ({
          table: tableOf(keys ?? [], [
            { label: "Name", value: (row) => row.name },
            { label: "Role", value: (row) => nameOf(row.role) },
            { label: "Made", value: (row) => row.createdAt.slice(0, 10) },
            { label: "Revoked", value: (row) => row.revokedAt?.slice(0, 10) },
            {
              label: "Actions",
              show: (row) =>
                !row.revokedAt && (
                  <div className="actions">
                    <button type="button" aria-label={`Revoke ${row.name}`} onClick={() => setToRevoke(row)}>
                      Revoke
                    </button>
                  </div>
                ),
            },
          ]),
          method: "A reader asks, an analyst also stores scenarios, and an admin also changes data and keys.",
        })}
      </Panel>
      <FormCard
        title="A new key"
        action="Make the key"
        isBlocked={create.isPending}
        faults={faultsOf(create.error, create.data?.keyCreate)}
        onSubmit={() => create.mutate({ input })}
      >
        <div className="fields">
          <TextInput
            label="Whose it is"
            required
            value={input.name}
            onChange={(name) => setInput({ ...input, name })}
          />
          <Select
            label="Role"
            value={input.role}
            values={ROLES}
            name={nameOf}
            onChange={(role) => setInput({ ...input, role })}
          />
        </div>
      </FormCard>
      {toRevoke && (
        <Dialog
          title={`Revoke ${toRevoke.name}?`}
          action="Revoke"
          isBlocked={revoke.isPending}
          onSubmit={() =>
            revoke.mutate(
              { id: toRevoke.id },
              { onSuccess: ({ keyRevoke }) => keyRevoke.key && setToRevoke(undefined) },
            )
          }
          onCancel={() => setToRevoke(undefined)}
        >
          <p>It stops working at once, and cannot be brought back.</p>
          <Notices kind="error" notices={faultsOf(revoke.error, revoke.data?.keyRevoke)} />
        </Dialog>
      )}
    </>
  );
}
