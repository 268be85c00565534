import { type ReactNode, useEffect, useId, useRef } from "react";

interface DialogProps {
  readonly title: string;
  /** The label of the submit button. */
  readonly action: string;
  /** Disables submitting. */
  readonly isBlocked: boolean;
  readonly onSubmit: () => void;
  readonly onCancel: () => void;
  readonly children: ReactNode;
}

/** A modal form. The browser keeps the focus inside it, and closes it on Escape. */
export function Dialog({ title, action, isBlocked, onSubmit, onCancel, children }: DialogProps): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onCancel}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!isBlocked) onSubmit();
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        <div className="buttons">
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
          <button type="submit" className="primary" aria-disabled={isBlocked}>
            {action}
          </button>
        </div>
      </form>
    </dialog>
  );
}
