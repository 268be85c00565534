import { type ReactNode, useState } from "react";
import { graphql } from "../../generated/gql.js";
import type { CauseGroupInput, CauseListsQuery } from "../../generated/graphql.js";
import { faultsOf, useAnswer, useChange } from "../api/hooks.js";
import { Field, TextInput } from "../ui/controls.js";
import { Dialog } from "../ui/dialog.js";
import { FormCard } from "../ui/form-card.js";
import { whole } from "../ui/format.js";
import { Notices } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { Done } from "../ui/states.js";
import { tableOf } from "../ui/table.js";

const CAUSE_LISTS = graphql(`
  query CauseLists {
    causeLists { code name builtIn groups { code name members } }
  }
`);

const SAVE_LIST = graphql(`
  mutation SaveCauseList($input: CauseListInput!, $isNew: Boolean!) {
    created: causeListCreate(input: $input) @include(if: $isNew) { causeList { code } userErrors { code message } }
    updated: causeListUpdate(input: $input) @skip(if: $isNew) { causeList { code } userErrors { code message } }
  }
`);

const DELETE_LIST = graphql(`
  mutation DeleteCauseList($code: String!) {
    causeListDelete(code: $code) { userErrors { code message } }
  }
`);

type List = CauseListsQuery["causeLists"][number];

const BLANK = { code: "", name: "", text: "", isNew: true };

/** Parses a group from each line, such as "Heart: I20-I25; I50". A group of `before` keeps its code. */
function groupsIn(text: string, before?: List): CauseGroupInput[] {
  const lines = text.split("\n").filter((line) => line.trim());
  return lines.map((line) => {
    const colon = line.lastIndexOf(":");
    const name = (colon < 0 ? line : line.slice(0, colon)).trim();
    const members = line.slice(colon + 1).split(/;|,(?=\s*[A-Z]\d\d)/);
    const code = before?.groups.find((group) => group.name === name)?.code ?? name;
    return { code, name, members: members.map((member) => member.trim()).filter(Boolean) };
  });
}

export function CauseListsView(): ReactNode {
  const query = useAnswer(CAUSE_LISTS, {});
  const [form, setForm] = useState(BLANK);
  const [toDelete, setToDelete] = useState<List>();
  const save = useChange(SAVE_LIST, "ADMIN");
  const remove = useChange(DELETE_LIST, "ADMIN");
  const saved = save.data?.created ?? save.data?.updated;
  const lists = query.data?.causeLists ?? [];
  const open = ({ code, name, builtIn, groups }: List): void => {
    const text = groups.map((group) => `${group.name}: ${group.members.join("; ")}`).join("\n");
    setForm(builtIn ? { ...BLANK, text } : { code, name, text, isNew: false });
  };
  const submit = (): void => {
    const input = {
      code: form.code.trim(),
      name: form.name.trim() || undefined,
      groups: groupsIn(
        form.text,
        lists.find(({ code }) => code === form.code),
      ),
    };
    save.mutate(
      { input, isNew: form.isNew },
      { onSuccess: ({ created, updated }) => (created ?? updated)?.causeList && setForm(BLANK) },
    );
  };
  const actions = (list: List): ReactNode => (
    <div className="actions">
      <button type="button" aria-label={`${list.builtIn ? "Copy" : "Change"} ${list.name}`} onClick={() => open(list)}>
        {list.builtIn ? "Copy" : "Change"}
      </button>
      {!list.builtIn && (
        <button type="button" aria-label={`Delete ${list.name}`} onClick={() => setToDelete(list)}>
          Delete
        </button>
      )}
    </div>
  );
  return (
    <>
      {saved?.causeList && <Done>Stored {saved.causeList.code}.</Done>}
      <Notices kind="error" notices={faultsOf(remove.error, remove.data?.causeListDelete)} />
      <Panel title="Ways to group causes" query={query}>
        {() => ({
          table: tableOf(lists, [
            { label: "Name", value: (row) => row.name, show: (row) => <div className="prose">{row.name}</div> },
            { label: "Code", value: (row) => row.code },
            { label: "Groups", value: (row) => row.groups.length || null, format: whole },
            { label: "Actions", show: actions },
          ]),
          method: "A list's groups must not overlap. Whatever they leave is one further group.",
        })}
      </Panel>
      <FormCard
        title={form.isNew ? "A new list" : `Change ${form.code}`}
        action="Store the list"
        isBlocked={save.isPending}
        faults={faultsOf(save.error, saved)}
        onSubmit={submit}
      >
        <div className="fields">
          {form.isNew && (
            <TextInput label="Code" required value={form.code} onChange={(code) => setForm({ ...form, code })} />
          )}
          <TextInput label="Name" value={form.name} onChange={(name) => setForm({ ...form, name })} />
        </div>
        <Field label="Groups, one on each line">
          {(id) => (
            <textarea
              id={id}
              rows={8}
              required
              placeholder={"Heart: I20-I25; I50\nLung cancer: C33-C34"}
              value={form.text}
              onChange={({ target }) => setForm({ ...form, text: target.value })}
            />
          )}
        </Field>
      </FormCard>
      {toDelete && (
        <Dialog
          title={`Delete ${toDelete.name}?`}
          action="Delete"
          isBlocked={remove.isPending}
          onSubmit={() => remove.mutate({ code: toDelete.code }, { onSettled: () => setToDelete(undefined) })}
          onCancel={() => setToDelete(undefined)}
        >
          <p>No figure is lost, and stored scenarios keep the groups that they use.</p>
        </Dialog>
      )}
    </>
  );
}
