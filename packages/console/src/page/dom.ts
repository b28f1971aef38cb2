export type Child = Node | string | number | false | null | undefined | Child[];

type Attribute = string | number | boolean | undefined;

export interface Props {
  /** Tells an element from its siblings across calls of `patch`. */
  key?: string | number;
  onclick?: () => void;
  /** From 0 to 1, for the style sheet's `--share`. The page's policy forbids a `style` attribute. */
  share?: number;
  [attribute: string]: Attribute | (() => void);
}

/** Builds an element. Text goes in as text nodes and nothing is parsed as markup, so a name can never become any. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  { key, onclick, share, ...attributes }: Props = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (key !== undefined) element.dataset.key = String(key);
  if (onclick !== undefined) element.onclick = onclick;
  if (share !== undefined) element.style.setProperty("--share", Math.min(share, 1).toFixed(3));
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...toNodes(children));
  return element;
}

function toNodes(child: Child): Node[] {
  if (Array.isArray(child)) return child.flatMap(toNodes);
  if (child === false || child === null || child === undefined) return [];
  return [child instanceof Node ? child : document.createTextNode(String(child))];
}

/** Makes `parent` hold `children`, reusing its elements, so that a refresh keeps focus, selection and scroll. */
export function patch(parent: Element, ...children: Child[]): void {
  const existing = new Map([...parent.childNodes].map((node, index) => [identify(node, index), node]));
  const wanted = toNodes(children).map((node, index) => {
    const identity = identify(node, index);
    const old = existing.get(identity);
    existing.delete(identity);
    return old === undefined ? node : update(old, node);
  });
  for (const node of existing.values()) {
    if (node.contains(document.activeElement))
      parent.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
    node.remove();
  }
  // An element that is moved loses focus, so the others are moved around the one that has it.
  let next = parent.firstChild;
  for (const node of wanted) {
    if (node === next || node.contains(document.activeElement)) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function identify(node: Node, index: number): string {
  const key = node instanceof HTMLElement ? node.dataset.key : undefined;
  return key === undefined ? `${node.nodeName}@${index}` : `${node.nodeName}#${key}`;
}

function update(old: Node, fresh: Node): Node {
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return old;
  }
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  old.onclick = fresh.onclick;
  patch(old, [...fresh.childNodes]);
  return old;
}
