/** Focuses the element if the focused control was removed, so that tabbing does not restart from the top. */
export function catchFocus(element: HTMLElement | null): void {
  if (document.activeElement === document.body) element?.focus({ preventScroll: true });
}
