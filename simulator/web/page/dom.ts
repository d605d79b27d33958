export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings among `children` become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Gives a screen reader a name for the control inside one of the drawn parts. */
export async function nameControl(
  part: HTMLElement & { updateComplete: Promise<unknown> },
  selector: string,
  name: string,
  role?: string,
): Promise<void> {
  await part.updateComplete;
  const control = part.shadowRoot?.querySelector(selector);
  control?.setAttribute("aria-label", name);
  if (role) control?.setAttribute("role", role);
}
