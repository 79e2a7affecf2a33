// Recording what was entered as a prototype, with some of its numbers as dimensions.

import { actionRow, button, download, field, fill, hint, make, row, section } from './dom.js';
import { ask, run } from './link.js';
import { state } from './store.js';

/** @import {Details, Part} from './types.js' */

const SIZES = ['WIDTH', 'DEPTH', 'LENGTH', 'DIAMETER', 'ANGLE'];

/** Each size of each piece of the sketch that is shown, as a path from it and a value.
 * @returns {Promise<[string, string][]>} */
async function sizes() {
  /** @type {{parts: Part[]} | null} */
  const found = await ask('parts', { path: state.subject });
  const ofPart = async (/** @type {Part} */ { label, path }) => {
    /** @type {Details | null} */
    const details = await ask('details', { path });
    const isSize = (/** @type {string} */ name) =>
      SIZES.includes(name) || (name === 'TOP-DIAMETER' && label.startsWith('CONE'));
    const own = details?.isPiece ? details.dimensions.filter(({ name }) => isSize(name)) : [];
    return own.map(({ name, value }) => /** @type {[string, string]} */ ([`${label}.${name}`, value]));
  };
  return (await Promise.all((found?.parts ?? []).map(ofPart))).flat();
}

export function recorder() {
  const [list, name] = [make('div'), field('Name of the prototype')];
  /** @type {{path: string, box: HTMLInputElement}[]} */
  let choices = [];
  const choose = async () => {
    const found = await sizes();
    choices = found.map(([path]) => ({
      path,
      box: Object.assign(field(`Name for ${path}`), {
        placeholder: 'fixed',
        title: 'A name, and perhaps a range: THICK 5 20',
      }),
    }));
    const lines = found.map(([path, value], index) =>
      make('div', { className: 'dimension' }, make('span', {}, `${path} = ${value}`), choices[index].box),
    );
    fill(
      list,
      hint(
        found.length
          ? 'Name the numbers that are to be dimensions. THICK 5 20 gives one a range too.'
          : 'Nothing has been entered here.',
      ),
      ...lines,
    );
  };
  const save = Object.assign(
    button('Download its source', () => {}),
    { hidden: true },
  );
  const record = async () => {
    const dimensions = choices
      .filter(({ box }) => box.value.trim())
      .map(({ path, box }) => {
        const [dimension, ...range] = box.value.trim().split(/\s+/);
        return ` (${[dimension, path, ...range].join(' ')})`;
      });
    const { failed, lines } = await run(`(RECORD ${name.value} ${state.subject}${dimensions.join('')})`);
    const remarks = lines.filter(({ kind }) => kind === 'remark').map(({ text }) => `; ${text.split('\n')[0]}\n`);
    const source = `${remarks.join('')}(UNITS ${state.unit.toUpperCase()})\n\n${lines.at(-1)?.text}\n\n(${name.value.toUpperCase()})\n`;
    const file = `${name.value.toLowerCase()}.lisp`;
    Object.assign(save, { hidden: failed, onclick: () => download(file, new Blob([source])) });
  };
  return section(
    'Record as a prototype',
    row(button('Choose numbers…', choose)),
    list,
    actionRow('Record', record, name),
    row(save),
  );
}
