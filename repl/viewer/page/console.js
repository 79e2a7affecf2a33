// The log, and the command line under it.

import { byId, make } from './dom.js';
import { ask, post, run } from './link.js';
import { state, watch } from './store.js';

/** @import {Entry} from './types.js' */

const MAX_SHOWN = 300;

/** @param {Entry[]} entries */
export function appendToLog(entries) {
  const log = byId('log');
  for (const { id, replaces, input, lines } of entries) {
    document.getElementById(`entry-${replaces}`)?.remove();
    const said = lines.map(({ kind, text }) => make('pre', { className: kind }, text));
    log.append(make('div', { id: `entry-${id}` }, make('pre', { className: 'input' }, input), ...said));
    if (log.childElementCount > MAX_SHOWN) log.firstElementChild?.remove();
  }
  // The head of a long answer matters most.
  if (entries.length)
    log.scrollTop += (log.lastElementChild?.getBoundingClientRect().top ?? 0) - log.getBoundingClientRect().top;
}

/** @type {(text: string) => boolean} */
function isUnfinished(text) {
  const code = text.replace(/"(?:[^"\\]|\\.)*"|;.*/g, '');
  return code.split('(').length > code.split(')').length;
}

/** Goes as far as all the names that could finish it agree, and lists them.
 * @param {HTMLTextAreaElement} line */
async function complete(line) {
  const [typed, end] = [line.value, line.selectionStart];
  /** @type {[string, string[]] | null} */
  const found = await ask('complete', { text: typed.slice(0, end) });
  if (!found?.[1].length || line.value !== typed) return;
  const [before, names] = found;
  let common = names[0];
  while (!names.every((name) => name.startsWith(common))) common = common.slice(0, -1);
  line.setRangeText(common, before.length, end, 'end');
  byId('choices').textContent = names.length > 1 ? names.slice(0, 40).join('  ') : '';
}

export function startConsole() {
  const line = /** @type {HTMLTextAreaElement} */ (byId('command'));
  /** @type {string[]} */
  const history = [];
  let place = 0;
  /** @param {string} text */
  const show = (text) => {
    line.value = text;
    line.rows = Math.min(8, text.split('\n').length);
    byId('choices').textContent = '';
  };
  line.oninput = () => show(line.value);
  line.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === 'Enter' && !event.shiftKey && !isUnfinished(line.value)) {
      if (line.value.trim()) {
        place = history.push(line.value);
        run(line.value);
      }
      show('');
    } else if (step && (!line.value.includes('\n') || line.value === history[place])) {
      place = Math.max(0, Math.min(history.length, place + step));
      show(history[place] ?? '');
    } else if (event.key === 'Tab' && !event.shiftKey && line.value) {
      complete(line);
    } else {
      return;
    }
    event.preventDefault();
  };
  byId('stop').onclick = () => post('stop', null).catch(() => {});
  watch(['running'], () => (byId('stop').hidden = state.running === 0));
}
