// What the page knows and how it is set, and who hears of a change.

/** @import {Details, Pointer, Slider, Spot, Vector, Wishes} from './types.js' */

export const state = {
  /** @type {string | null} */ title: null,
  /** @type {string | null} */ fault: null,
  isConnected: true,
  /** How many commands are waiting for their answers. */
  running: 0,
  /** It changes whenever the model may have. */
  revision: -1,

  /** @type {string | null} */ subject: null,
  /** @type {string[]} */ subjects: [],
  unit: '',
  /** @type {Slider[]} */ sliders: [],
  /** @type {Pointer} */ pointer: { point: [0, 0, 0], axes: [], accepted: [] },
  /** @type {Wishes} */ wishes: { subject: null, holes: false, ghosts: false, clashes: false },

  /** Shaded, Hidden line or Wire. */
  style: 'Shaded',
  isPerspective: true,
  isQuartered: false,
  /** Square to an axis, a share of the way through the model.
   * @type {{axis: number, share: number} | null} */
  section: null,

  /** Select, Measure or Build. */
  tool: 'Select',
  /** @type {Details | null} */ selection: null,
  /** Where the selection was clicked.
   * @type {Vector | null} */
  clicked: null,
  /** @type {Spot | null} */ hovered: null,
  /** @type {Spot[]} */ measured: [],
  /** The next point that is picked limits a move along this direction.
   * @type {string | null} */
  limiting: null,
  isSliding: false,
};

/** @typedef {keyof typeof state} Key */

/** @type {{keys: Key[], listener: () => unknown}[]} */
const watchers = [];

/** Calls a listener now, and after any of some keys has changed.
 * @type {(keys: Key[], listener: () => unknown) => void} */
export function watch(keys, listener) {
  watchers.push({ keys, listener });
  listener();
}

/** @type {(patch: Partial<typeof state>) => void} */
export function change(patch) {
  const keys = /** @type {Key[]} */ (Object.keys(patch));
  const changed = keys.filter((key) => JSON.stringify(state[key]) !== JSON.stringify(patch[key]));
  Object.assign(state, patch);
  watchers.filter((each) => each.keys.some((key) => changed.includes(key))).forEach((each) => each.listener());
}

/** Work that is done once calls for it have paused.
 * @type {(work: () => unknown) => () => void} */
export function afterAPause(work) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, 120);
  };
}
