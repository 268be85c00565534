import type { Role } from "../../generated/graphql.js";

export interface KeyPrompt {
  readonly role: Role;
  readonly reason: string;
  /** Says whether a key was given. */
  readonly outcome: Promise<boolean>;
  close(isGiven: boolean): void;
}

let current: KeyPrompt | null = null;
const listeners = new Set<() => void>();

function show(prompt: KeyPrompt | null): void {
  current = prompt;
  for (const listener of listeners) listener();
}

/** Prompts for a key, and resolves to whether one was given. Concurrent requests share one prompt. */
export function askForKey(role: Role, reason: string): Promise<boolean> {
  if (current) return current.outcome;
  let settle: (isGiven: boolean) => void;
  const outcome = new Promise<boolean>((resolve) => {
    settle = resolve;
  });
  const close = (isGiven: boolean): void => {
    show(null);
    settle(isGiven);
  };
  show({ role, reason, outcome, close });
  return outcome;
}

export function currentPrompt(): KeyPrompt | null {
  return current;
}

export function watchPrompt(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
