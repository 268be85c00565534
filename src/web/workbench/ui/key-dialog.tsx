import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState, useSyncExternalStore } from "react";
import { storedKey, storeKey } from "../../stored-key.js";
import { send } from "../api/client.js";
import { faultsOf, useAnswer } from "../api/hooks.js";
import { currentPrompt, type KeyPrompt, watchPrompt } from "../api/key-prompt.js";
import { roleAllows, VIEWER } from "../api/roles.js";
import { TextInput } from "./controls.js";
import { Dialog } from "./dialog.js";
import { Notices } from "./notices.js";

export function KeyDialog(): ReactNode {
  const prompt = useSyncExternalStore(watchPrompt, currentPrompt);
  return prompt && <KeyForm prompt={prompt} />;
}

function KeyForm({ prompt }: { prompt: KeyPrompt }): ReactNode {
  const [key, setKey] = useState("");
  const check = useMutation({
    async mutationFn(secret: string) {
      if (!/^[!-~]+$/.test(secret)) throw new Error("A key has no spaces or accents. Paste it again.");
      const { role } = (await send(VIEWER, {}, secret)).data.viewer;
      if (!roleAllows(role, prompt.role)) throw new Error(`This key has only the role ${role.toLowerCase()}.`);
      storeKey(secret);
      prompt.close(true);
    },
  });
  return (
    <Dialog
      title="Enter your key"
      action="Use this key"
      isBlocked={check.isPending}
      onSubmit={() => check.mutate(key.trim())}
      onCancel={() => prompt.close(false)}
    >
      <p>{prompt.reason}</p>
      <TextInput label="Key" type="password" autoComplete="current-password" required value={key} onChange={setKey} />
      <Notices kind="error" notices={faultsOf(check.error)} />
      <p className="hint">
        A key is kept until you close this tab. The server printed an admin key when it first started, and{" "}
        <code>graunt keys create</code> makes more.
      </p>
    </Dialog>
  );
}

/** The button that forgets the key, while one is stored. */
export function KeyHolder(): ReactNode {
  const key = useSyncExternalStore(watchPrompt, storedKey);
  return key && <ForgetKey key={key} />;
}

function ForgetKey(): ReactNode {
  const viewer = useAnswer(VIEWER, {}).data?.viewer;
  const forget = (): void => {
    storeKey(null);
    location.reload();
  };
  return (
    <button type="button" title={viewer && `${viewer.name}, ${viewer.role.toLowerCase()}`} onClick={forget}>
      Forget key
    </button>
  );
}
