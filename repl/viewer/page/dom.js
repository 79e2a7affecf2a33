// Making elements. Text is only ever set as text, so nothing in a model can become markup.

/** @typedef {Node | string | null | false} Content */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...Content} content
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...content) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...content);
  return element;
}

/** @type {(element: Element, ...content: Content[]) => void} */
export function fill(element, ...content) {
  element.replaceChildren(...content.filter((each) => each !== null && each !== false));
}

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(label: string, onclick: () => unknown, title?: string) => HTMLButtonElement} */
export const button = (label, onclick, title = '') => make('button', { type: 'button', onclick, title }, label);

/** @type {(...content: Content[]) => HTMLElement} */
export const row = (...content) => make('div', { className: 'row' }, ...content);

/** @type {(title: string, ...content: Content[]) => HTMLElement} */
export const section = (title, ...content) => make('section', {}, make('h2', {}, title), ...content);

/** @type {(text: string) => HTMLElement} */
export const hint = (text) => make('p', { className: 'hint' }, text);

/** A box for a number, a name or any expression.
 * @type {(label: string, value?: string) => HTMLInputElement} */
export const field = (label, value = '') =>
  make('input', { ariaLabel: label, placeholder: label, title: label, value, spellcheck: false, autocomplete: 'off' });

/** @type {(label: string, choices: string[]) => HTMLSelectElement} */
export const menu = (label, choices) =>
  make('select', { ariaLabel: label, title: label }, ...choices.map((choice) => make('option', {}, choice)));

/** A row that does something on Enter too.
 * @type {(action: string, submit: () => unknown, ...content: Content[]) => HTMLElement} */
export function actionRow(action, submit, ...content) {
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return make('form', { className: 'row', onsubmit }, ...content, make('button', {}, action));
}

/** @type {(name: string, contents: Blob) => void} */
export function download(name, contents) {
  const href = URL.createObjectURL(contents);
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
