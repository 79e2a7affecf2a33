// Buttons that change the selected part. Each only writes a form.

import { actionRow, button, field, hint, menu, row, section } from './dom.js';
import { point } from './forms.js';
import { run } from './link.js';
import { state } from './store.js';
import { add, axis } from './vectors.js';

/** @import {Details} from './types.js' */

/** @type {(path: string) => HTMLElement[]} */
function motions(path) {
  const steps = ['x', 'y', 'z'].map((name) => field(`Move along ${name}`, '0'));
  const [about, degrees] = [menu('Turn about', [...'ZXYWUV']), field('Degrees', '90')];
  const move = () => run(`(MOVE ${path} (TRANSLATE ${steps.map((step) => step.value).join(' ')}))`);
  const turn = () => {
    const { point: here, axes } = state.pointer;
    const way = [...[0, 1, 2].map(axis), ...axes]['XYZUVW'.indexOf(about.value)];
    run(`(MOVE ${path} (TURN ${point(here, 15)} ${point(add(here, way), 15)} ${degrees.value}))`);
  };
  const { accepted } = state.pointer;
  const relate = () => run(`(MOVE ${path} (RELATE ${accepted.map((each) => point(each, 15)).join(' ')}))`);
  return [
    actionRow('Move', move, ...steps),
    actionRow('Rotate', turn, about, degrees),
    [2, 4, 6].includes(accepted.length)
      ? row(button('Take the first accepted points onto the last', relate))
      : hint('It turns about the current point.'),
  ];
}

/** @type {(details: Details) => (HTMLElement | false)[]} */
export function editors({ path, isPiece, isPlaced }) {
  const facets = field('Facets', '32');
  const [name, kind] = [field('Its name'), menu('Kind of feature', ['FACE', 'EDGE', 'POINT'])];
  const { clicked } = state;
  const erase = button('Erase', () => run(`(${isPiece ? 'ERASE' : 'REMOVE'} ${path})`));
  return [
    (isPiece || isPlaced) &&
      section(
        'Change it',
        ...motions(path),
        actionRow('Refacet', () => run(`(SET ${path}.FACETS ${facets.value})`), facets),
        row(isPiece && button('Solid or hole', () => run(`(POLARITY ${path})`)), erase),
      ),
    clicked !== null &&
      section(
        'Name what was clicked',
        actionRow(
          'Name',
          () => run(`(FEATURE ${name.value.trim().replace(/\s+/g, '-')}  ${path} ${kind.value} ${point(clicked)})`),
          kind,
          name,
        ),
      ),
  ];
}
