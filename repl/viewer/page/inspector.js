// The facts about the selected part.

import { byId, fill, hint, make, section } from './dom.js';
import { editors } from './editor.js';
import { coordinates } from './forms.js';
import { select } from './link.js';
import { rangeInput, valueField } from './sliders.js';
import { afterAPause, state, watch } from './store.js';

/** @import {Details, Dimension, Named} from './types.js' */

/** @type {(path: string, dimension: Dimension) => HTMLElement} */
function dimensionRow(path, { name, value, isNumber, formula, range, slider }) {
  return make(
    'div',
    { className: 'dimension' },
    make('span', { title: name }, name),
    isNumber ? valueField(`${path}.${name}`, value) : make('code', { title: value }, value),
    formula !== null && make('code', { className: 'formula' }, `= ${formula}`),
    range !== null && make('small', {}, range),
    slider !== null && rangeInput(slider),
  );
}

/** @type {(title: string, all: Named[]) => HTMLElement | false} */
function vectorTable(title, all) {
  /** @type {(each: Named) => HTMLElement} */
  const line = ({ name, vector }) =>
    make('tr', {}, make('th', {}, name), ...coordinates(vector, 5).map((each) => make('td', {}, each)));
  return all.length > 0 && section(title, make('table', {}, ...all.map(line)));
}

/** @type {(details: Details) => (HTMLElement | false)[]} */
function facts(details) {
  const { path, kind, doc, size, dimensions, points, directions } = details;
  const about = make(
    'section',
    {},
    make('h1', {}, path),
    hint(doc ?? kind),
    size !== null && hint(`${coordinates(size, 5).join(' × ')} ${state.unit}`),
  );
  return [
    about,
    dimensions.length > 0 && section('Dimensions', ...dimensions.map((each) => dimensionRow(path, each))),
    ...editors(details),
    vectorTable('Attachment points', points),
    vectorTable('Directions', directions),
  ];
}

export function startInspector() {
  watch(['selection', 'clicked'], () => {
    const help = section(
      'Part',
      hint('Click a part to see its dimensions. Click it again for the piece that is there.'),
    );
    fill(byId('inspector'), ...(state.selection ? facts(state.selection) : [help]));
  });
  watch(
    ['revision', 'isSliding'],
    afterAPause(() => state.selection && !state.isSliding && select(state.selection.path)),
  );
}
