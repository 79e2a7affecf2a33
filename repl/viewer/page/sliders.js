// Sliders. A whole drag is one SET in the log, and one step for UNDO.

import { byId, field, fill, make, section } from './dom.js';
import { number } from './forms.js';
import { run } from './link.js';
import { change, state, watch } from './store.js';

/** @import {Slider} from './types.js' */

/** A box whose value, or any expression, is SET.
 * @type {(path: string, value: string) => HTMLInputElement} */
export function valueField(path, value) {
  const input = field(path, value);
  input.defaultValue = value;
  input.onchange = async () => {
    if ((await run(`(SET ${path} ${input.value})`)).failed) input.value = input.defaultValue;
  };
  return input;
}

/** @type {(slider: Slider) => HTMLInputElement} */
export function rangeInput({ path, value, low, high, step }) {
  const range = make('input', {
    type: 'range',
    ariaLabel: `Slide ${path}`,
    min: String(low),
    max: String(high),
    step: 'any',
  });
  range.value = String(value);
  /** @type {{next: string | null, entry?: number, isHeld: boolean, isSending: boolean}} */
  const drag = { next: null, isHeld: false, isSending: false };
  // Only the latest value waits while another is on its way.
  const send = async () => {
    if (drag.isSending) return;
    for (drag.isSending = true; drag.next !== null;) {
      const form = `(SET ${path} ${drag.next})`;
      drag.next = null;
      drag.entry = (await run(form, drag.entry)).id;
    }
    drag.isSending = false;
    if (drag.isHeld) return;
    drag.entry = undefined;
    change({ isSliding: false });
  };
  range.oninput = () => {
    const rounded = Math.round(range.valueAsNumber / step) * step;
    drag.next = number(Math.min(Number(range.max), Math.max(Number(range.min), rounded)), 10);
    drag.isHeld = true;
    change({ isSliding: true });
    send();
  };
  range.onchange = range.onpointerup = () => {
    drag.isHeld = false;
    send();
  };
  return range;
}

export function startSliders() {
  /** @type {{key: string, range: HTMLInputElement, box: HTMLInputElement}[]} */
  let rows = [];
  watch(['sliders', 'isSliding'], () => {
    const keys = state.sliders.map(({ path, step }) => `${path} ${step}`);
    // They are made again only if they are other ones, since that would end a drag.
    if (!state.isSliding && keys.join() !== rows.map((row) => row.key).join()) {
      rows = state.sliders.map((slider, index) => ({
        key: keys[index],
        range: rangeInput(slider),
        box: valueField(slider.path, ''),
      }));
      const lines = rows.map(({ range, box }, index) => {
        const name = state.sliders[index].path.replace(`${state.subject}.`, '');
        return make('div', { className: 'dimension' }, make('span', { title: name }, name), box, range);
      });
      fill(byId('sliders'), rows.length > 0 && section('Sliders', ...lines));
    }
    for (const [index, { value, low, high }] of state.sliders.entries()) {
      if (rows[index]?.key !== keys[index]) continue;
      const { range, box } = rows[index];
      box.value = box.defaultValue = number(value);
      Object.assign(range, { min: String(low), max: String(high), title: `${number(low)} to ${number(high)}` });
      if (!state.isSliding) range.value = String(value);
    }
  });
}
