import { type ReactNode, useState } from "react";

const CONFIRMATION_MS = 2000;

/** Copies the page's address, which holds the view's choices. */
export function CopyLink(): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(location.href);
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMATION_MS);
    } catch {
      // A page without HTTPS has no clipboard.
      prompt("Copy this link", location.href);
    }
  };
  return (
    <div className="actions">
      <button type="button" aria-live="polite" onClick={() => void copy()}>
        {isCopied ? "Copied" : "Copy link"}
      </button>
    </div>
  );
}
