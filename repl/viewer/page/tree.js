// The tree of parts. Only the branches that are open are asked for.

import { button, byId, fill, make } from './dom.js';
import { isWithin } from './forms.js';
import { ask, select } from './link.js';
import { afterAPause, change, state, watch } from './store.js';

/** @import {Part} from './types.js' */

/** For each branch that has been opened or shut, how many of its parts are wanted. @type {Map<string, number>} */
const wanted = new Map();
let turns = 0;

/** @type {(path: string, count: number) => void} */
function want(path, count) {
  wanted.set(path, count);
  refresh();
}

/** @type {(path: string, least: number) => Promise<{parts: Part[], count: number}>} */
async function partsOf(path, least) {
  /** @type {{parts: Part[], count: number}} */
  const all = { parts: [], count: least };
  while (all.parts.length < Math.min(least, all.count)) {
    /** @type {typeof all | null} */
    const more = await ask('parts', { path, first: all.parts.length });
    all.parts.push(...(more?.parts ?? []));
    all.count = more?.count ?? 0;
  }
  return all;
}

/** @type {(path: string) => boolean} */
function isAboveSelection(path) {
  const { selection } = state;
  return (
    selection !== null &&
    (selection.path.startsWith(`${path}.`) || selection.groups.includes(path.replace(/^WORLD\./, '')))
  );
}

/** @type {(part: Part, isTop?: boolean) => Promise<HTMLElement>} */
async function branch({ label, path, kind, role, count }, isTop = false) {
  const leadsToSelection = isAboveSelection(path);
  const least = count === 0 ? 0 : (wanted.get(path) ?? Number(isTop || leadsToSelection));
  const toggle = button(least ? '▾' : '▸', () => want(path, least ? 0 : 1));
  Object.assign(toggle, {
    className: 'twisty',
    disabled: count === 0,
    ariaLabel: `${least ? 'Shut' : 'Open'} ${label}`,
  });
  const name = button(label, () => select(path).then(() => change({ clicked: null })), path);
  const note = role === 'solid' ? (kind && !isWithin(label, kind) ? kind : '') : role;
  const line = make('div', { className: role }, toggle, name, make('small', {}, note.toLowerCase()));
  const item = make('li', { role: 'treeitem', ariaSelected: String(state.selection?.path === path) }, line);
  if (least) {
    const { parts, count: all } = await partsOf(path, least);
    const more =
      all > parts.length &&
      make(
        'li',
        {},
        button(`${all - parts.length} more…`, () => want(path, parts.length + 1)),
      );
    item.append(make('ul', { role: 'group' }, ...(await Promise.all(parts.map((part) => branch(part)))), more));
  }
  return item;
}

async function refresh() {
  const [turn, path, list] = [++turns, state.subject, byId('tree')];
  const top = path === null ? null : await branch({ label: path, path, kind: null, role: 'solid', count: 1 }, true);
  if (turn !== turns || top?.isEqualNode(list.firstChild)) return;
  fill(list, top);
  list.querySelector('[aria-selected=true] > div')?.scrollIntoView({ block: 'nearest' });
}

export function startTree() {
  let shown = '';
  watch(['selection'], () => {
    const path = state.selection?.path ?? '';
    // A branch that was shut opens again when something in it is picked.
    if (path !== shown)
      wanted.forEach((count, whole) => count === 0 && isAboveSelection(whole) && wanted.delete(whole));
    shown = path;
    refresh();
  });
  watch(['subject', 'revision'], afterAPause(refresh));
}
