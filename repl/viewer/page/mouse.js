// What the mouse, a pen or fingers do in a view.

import { byId } from './dom.js';
import { isWithin } from './forms.js';
import { run, select } from './link.js';
import { bodyAt, spotAt } from './picking.js';
import { cutFor, inSight, redraw } from './stage.js';
import { change, state, watch } from './store.js';

/** @import {Camera} from './camera.js' */

/** In pixels. A press that moves less than this is a click. */
const CLICK = 4;
const DEGREES_PER_PIXEL = 0.4;

/** @type {(event: MouseEvent) => Camera} */
function cameraAt({ offsetX: x, offsetY: y }) {
  const holds = (/** @type {Camera} */ { frame }) =>
    x >= frame.x && x <= frame.x + frame.width && y >= frame.y && y <= frame.y + frame.height;
  return inSight().find(holds) ?? inSight()[0];
}

/** @type {(event: MouseEvent) => import('./types.js').Spot} */
const spotOf = (event) => spotAt(cameraAt(event), event.offsetX, event.offsetY, cutFor(cameraAt(event)));

/** A second click on a body goes to the piece of it that is there.
 * @param {MouseEvent} event */
function pick(event) {
  const hit = bodyAt(cameraAt(event), event.offsetX, event.offsetY, cutFor(cameraAt(event)));
  const isAgain = hit && state.selection && isWithin(state.selection.path, hit.body.path);
  change({ clicked: hit?.place ?? null });
  select(hit?.body.path ?? null, isAgain ? hit.place : undefined);
}

/** @param {MouseEvent} event */
function measure(event) {
  const measured = [...state.measured.slice(0, state.measured.length % 2), spotOf(event)];
  change({ measured });
  if (measured.length === 2) run(`(DISTANCE ${measured[0].form} ${measured[1].form})`);
}

/** @type {Promise<unknown>} */
let pointing = Promise.resolve();

/** A double click also accepts the point, once the first click has moved it there.
 * @param {MouseEvent} event */
function build(event) {
  const form =
    event.detail > 1 ? '(ACCEPT)' : `(POINT ${state.limiting ? `${state.limiting} ` : ''}${spotOf(event).form})`;
  change({ limiting: null });
  pointing = pointing.then(() => run(form));
}

/** @type {Record<string, (event: MouseEvent) => void>} */
const CLICKS = { Select: pick, Measure: measure, Build: build };

export function startMouse() {
  const view = byId('overlay');
  /** Where each pointer that is down was last. @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let [camera, travel] = [inSight()[0], 0];

  view.onpointerdown = (event) => {
    view.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    [camera, travel] = [cameraAt(event), 0];
  };
  view.onpointerup = view.onpointercancel = (event) => pressed.delete(event.pointerId);
  view.onpointerleave = () => change({ hovered: null });
  view.onpointermove = (event) => {
    const [last, { offsetX: x, offsetY: y }] = [pressed.get(event.pointerId), event];
    if (!last) return change({ hovered: state.tool === 'Select' ? null : spotOf(event) });
    const [across, down] = [x - last[0], y - last[1]];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, [x, y]);
    travel += Math.hypot(across, down);
    if (travel < CLICK) return;
    if (other) {
      camera.zoom(
        Math.hypot(last[0] - other[0], last[1] - other[1]) / Math.hypot(x - other[0], y - other[1]),
        ...other,
      );
    } else if (event.buttons === 1 && !event.shiftKey) {
      camera.turnTo([camera.azimuth - across * DEGREES_PER_PIXEL, camera.elevation + down * DEGREES_PER_PIXEL]);
    } else {
      camera.pan(across, down);
    }
    redraw();
  };
  view.onclick = (event) => travel < CLICK && CLICKS[state.tool](event);
  view.oncontextmenu = (event) => event.preventDefault();
  /** @param {WheelEvent} event */
  const zoom = (event) => {
    event.preventDefault();
    cameraAt(event).zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.04 : 0.0015)), event.offsetX, event.offsetY);
    redraw();
  };
  view.addEventListener('wheel', zoom, { passive: false });
  watch(['tool'], () => {
    view.className = state.tool.toLowerCase();
    change({ hovered: null, measured: [], limiting: null });
  });
}
