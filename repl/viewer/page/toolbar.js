// The bars of buttons: what is shown, how it is seen, and exports.

import { VIEWS } from './camera.js';
import { button, byId, download, fill, make, menu } from './dom.js';
import { number } from './forms.js';
import { post, run, select } from './link.js';
import { cameras, fit } from './stage.js';
import { change, state, watch } from './store.js';

/** @import {Key} from './store.js' */

const EXPORTS = {
  stl: 'STL mesh',
  '3mf': '3MF, with colours',
  obj: 'OBJ mesh',
  glb: 'glTF scene',
  scad: 'OpenSCAD',
  pdf: 'PDF sheet',
  svg: 'SVG of this view',
  png: 'PNG of this view',
  dxf: 'DXF from above',
  csv: 'Bill of materials',
  lisp: 'Everything, as source',
};

/** @type {(...content: Node[]) => HTMLElement} */
const group = (...content) => make('div', { className: 'group' }, ...content);

/** A button that shows whether something holds.
 * @type {(label: string, key: Key, isOn: () => boolean, onclick: () => unknown) => HTMLButtonElement} */
function toggle(label, key, isOn, onclick) {
  const element = button(label, onclick);
  watch([key], () => (element.ariaPressed = String(isOn())));
  return element;
}

/** @type {(key: 'tool' | 'style', names: string[]) => HTMLElement} */
const oneOf = (key, names) =>
  group(
    ...names.map((name) =>
      toggle(
        name,
        key,
        () => state[key] === name,
        () => change({ [key]: name }),
      ),
    ),
  );

/** @type {(label: string, key: 'isPerspective' | 'isQuartered') => HTMLElement} */
const setting = (label, key) =>
  toggle(
    label,
    key,
    () => state[key],
    () => change({ [key]: !state[key] }),
  );

/** @type {(label: string, key: 'holes' | 'ghosts' | 'clashes') => HTMLElement} */
const wish = (label, key) =>
  toggle(
    label,
    'wishes',
    () => state.wishes[key],
    () => change({ wishes: { ...state.wishes, [key]: !state.wishes[key] } }),
  );

/** @param {string} format */
async function exportAs(format) {
  const view = `(VIEW ${number(cameras[0].azimuth)} ${number(cameras[0].elevation)}) ${state.isPerspective ? '(PERSPECTIVE)' : ''}`;
  const options = { svg: view, png: view, pdf: '(SHEET)' }[format];
  const subject = state.subject ?? 'IT';
  try {
    download(`${subject.toLowerCase()}.${format}`, await (await post('export', { subject, format, options })).blob());
  } catch (error) {
    change({ fault: `There is no ${format} file: ${error instanceof Error ? error.message : ''}` });
  }
}

function exportMenu() {
  const details = make('details', { className: 'menu' }, make('summary', {}, 'Export'));
  const choices = Object.entries(EXPORTS).map(([format, label]) => button(label, () => exportAs(format)));
  details.append(make('div', {}, ...choices));
  addEventListener('click', (event) => event.target !== details.firstChild && (details.open = false));
  return details;
}

function subjectMenu() {
  const choice = menu('What is shown', []);
  choice.onchange = () => change({ wishes: { ...state.wishes, subject: choice.value || null } });
  watch(['subject', 'subjects'], () => {
    const latest = make(
      'option',
      { value: '' },
      state.wishes.subject ? 'The latest' : state.subject ? `The latest: ${state.subject}` : 'Nothing yet',
    );
    fill(
      choice,
      latest,
      ...state.subjects.map((name) => make('option', { selected: name === state.wishes.subject }, name)),
    );
  });
  return choice;
}

function viewMenu() {
  const choice = menu('Standard views', ['View', ...Object.keys(VIEWS)]);
  choice.options[0].hidden = true;
  choice.onchange = () => {
    cameras[0].turnTo(VIEWS[choice.value]);
    choice.selectedIndex = 0;
    fit();
  };
  return choice;
}

function sectionControls() {
  const choice = menu('Section', ['No section', 'Section X', 'Section Y', 'Section Z']);
  const share = make('input', {
    type: 'range',
    ariaLabel: 'Place of the section',
    min: '0',
    max: '1',
    step: '0.005',
    disabled: true,
  });
  share.value = '0.5';
  choice.onchange = share.oninput = () => {
    share.disabled = choice.selectedIndex === 0;
    change({ section: share.disabled ? null : { axis: choice.selectedIndex - 1, share: share.valueAsNumber } });
  };
  return group(choice, share);
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (
    event.target instanceof HTMLTextAreaElement ||
    (event.target instanceof HTMLInputElement && event.target.type === 'text')
  )
    return;
  const isCommand = event.ctrlKey || event.metaKey;
  if (isCommand && event.key.toLowerCase() === 'z') run(event.shiftKey ? '(REDO)' : '(UNDO)');
  else if (!isCommand && event.key === 'f') fit();
  else if (event.key === 'Escape') select(null).then(() => change({ measured: [], limiting: null }));
}

export function startToolbar() {
  const history = group(
    button('Undo', () => run('(UNDO)'), 'Ctrl-Z'),
    button('Redo', () => run('(REDO)'), 'Ctrl-Shift-Z'),
  );
  fill(byId('subject'), subjectMenu());
  fill(byId('tools'), oneOf('tool', ['Select', 'Measure', 'Build']));
  fill(byId('actions'), history, exportMenu());
  fill(
    byId('looks'),
    group(
      viewMenu(),
      button('Fit', fit, 'F'),
      setting('Perspective', 'isPerspective'),
      setting('Four views', 'isQuartered'),
    ),
    oneOf('style', ['Shaded', 'Hidden line', 'Wire']),
    group(wish('Holes', 'holes'), wish('Ghosts', 'ghosts'), wish('Clashes', 'clashes')),
    sectionControls(),
  );
  addEventListener('keydown', shortcut);
}
