/** Takes the focus if the control that had it has left the page, so that a keyboard's user does not start from the top. */
export function catchFocus(element: HTMLElement | null): void {
  if (document.activeElement === document.body) element?.focus({ preventScroll: true });
}
