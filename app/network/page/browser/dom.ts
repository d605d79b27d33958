export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings among `children` become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves equal text alone, which keeps a screen reader from saying it again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setPressed(button: HTMLElement, pressed: boolean): void {
  button.setAttribute("aria-pressed", String(pressed));
}

export type Choice = readonly [value: string | number, text: string];

/** Changes only what differs, so that a list that is open stays open. */
export function setChoices(select: HTMLSelectElement, choices: readonly Choice[]): void {
  select.length = choices.length;
  choices.forEach(([value, text], index) => {
    const option = select.options[index];
    if (option.getAttribute("value") !== String(value)) option.value = String(value);
    setText(option, text);
  });
}

/** Makes an element have one child for each key, in order. Those that stay are not moved, and so keep the focus. */
export function setChildren(
  parent: HTMLElement,
  keys: readonly number[],
  create: (key: number) => HTMLElement,
): HTMLElement[] {
  const children = parent.children as HTMLCollectionOf<HTMLElement>;
  for (const child of [...children]) if (!keys.includes(Number(child.dataset.key))) child.remove();
  return keys.map((key, index) => {
    if (children[index]?.dataset.key === String(key)) return children[index];
    const child = create(key);
    child.dataset.key = String(key);
    return parent.insertBefore(child, children[index] ?? null);
  });
}
