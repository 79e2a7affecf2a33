// The views: what they show, and where they look from.

import { Camera, VIEWS } from './camera.js';
import { byId } from './dom.js';
import { isWithin } from './forms.js';
import { model, unpack } from './model.js';
import { drawOverlay } from './overlay.js';
import { Renderer } from './renderer.js';
import { state, watch } from './store.js';
import { axis, centre, diagonal, dot, roundStep, scale, union, vector } from './vectors.js';

/** @import {Mesh, Shown} from './model.js' */
/** @import {Item} from './renderer.js' */
/** @import {Box, Plane} from './types.js' */

const COLORS = { clashing: [0.9, 0.17, 0.15, 1], hole: [0.92, 0.35, 0.05, 0.22], ghost: [0.5, 0.55, 0.65, 0.18] };
const [SELECTED, UNCONCERNED] = [
  [0.23, 0.51, 1],
  [0.8, 0.82, 0.85],
];
const GRID_LINES = 10;

const canvas = /** @type {HTMLCanvasElement} */ (byId('picture'));
const flat = /** @type {HTMLCanvasElement} */ (byId('overlay'));
const isDark = matchMedia('(prefers-color-scheme: dark)');

/** The first is the one that shows alone. */
export const cameras = [new Camera([32, 22]), ...[VIEWS.Top, VIEWS.Front, VIEWS.Right].map((view) => new Camera(view))];
export const inSight = () => cameras.slice(0, state.isQuartered ? 4 : 1);

/** @type {Renderer | null} */
export let renderer = null;
let isDrawPending = false;

/** @type {Mesh} */
const GRID = {
  vertices: new Float32Array(),
  triangles: new Uint32Array(),
  edges: new Float32Array(
    Array.from({ length: 2 * GRID_LINES + 1 }, (_, line) => line - GRID_LINES)
      .flatMap((at) => [
        [at, -GRID_LINES, 0, at, GRID_LINES, 0],
        [-GRID_LINES, at, 0, GRID_LINES, at, 0],
      ])
      .flatMap((ends) => [...ends, 0, 0, 0, 0, 0, 0]),
  ),
  box: { low: [-GRID_LINES, -GRID_LINES, 0], high: [GRID_LINES, GRID_LINES, 0] },
};

/** The model's box or, with no model, room to begin one.
 * @returns {Box} */
function subjectBox() {
  const size = state.unit === 'mm' ? 50 : 5;
  return model.box ?? { low: [-size, -size, 0], high: [size, size, size] };
}

/** Where the grid lies: a little wider than the model, in round steps.
 * @returns {{matrix: number[], box: Box}} */
function ground() {
  const box = subjectBox();
  const step = roundStep((1.5 * diagonal(box)) / GRID_LINES);
  const [x, y] = centre(box).map((each) => Math.round(each / step) * step);
  const corner = (/** @type {number} */ sign) => vector((i) => (i < 2 ? [x, y][i] + sign * step * GRID_LINES : 0));
  return { matrix: [step, 0, 0, x, 0, step, 0, y, 0, 0, step, 0], box: { low: corner(-1), high: corner(1) } };
}

/** The section, turned so that what it takes away is on the side of the eye.
 * @type {(camera: Camera) => Plane | null} */
export function cutFor(camera) {
  if (!state.section || !model.box) return null;
  const [{ axis: index, share }, { low, high }] = [state.section, model.box];
  const level = low[index] + (high[index] - low[index]) * (share + 1e-5);
  const side = camera.isPerspective ? camera.eye[index] - level : dot(camera.toward, axis(index));
  const sign = side < -1e-9 ? -1 : 1;
  return { normal: scale(axis(index), sign), offset: sign * level };
}

/** @type {(body: Shown) => Item} */
function itemOf({ path, mesh, matrix, color, look }) {
  if (look !== 'solid') return { mesh, matrix, color: COLORS[look], layer: look === 'clashing' ? 'solid' : 'clear' };
  const { selection, subject, style, wishes } = state;
  const chosen = selection === null || selection.path === subject ? [] : (selection.members ?? [selection.path]);
  const isSelected = chosen.some((whole) => isWithin(path, whole));
  const ink = isDark.matches ? [1, 1, 1] : [0.15, 0.18, 0.23];
  const own = style !== 'Shaded' ? ink : wishes.clashes ? UNCONCERNED : color.map((channel) => channel / 255);
  return { mesh, matrix, color: [...(isSelected ? SELECTED : own), 1], layer: 'solid' };
}

function draw() {
  isDrawPending = false;
  const { clientWidth: width, clientHeight: height } = canvas;
  for (const each of [canvas, flat]) {
    const [wide, high] = [width, height].map((side) => Math.round(side * devicePixelRatio));
    if (each.width !== wide || each.height !== high) Object.assign(each, { width: wide, height: high });
  }
  const pen = /** @type {CanvasRenderingContext2D} */ (flat.getContext('2d'));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  const [ink, paper] = isDark.matches
    ? [
        [1, 1, 1],
        [0.11, 0.12, 0.15],
      ]
    : [
        [0, 0, 0],
        [1, 1, 1],
      ];
  const box = [...model.bodies.values()].map((body) => body.box).reduce(union, ground().box);
  renderer?.clear();
  for (const camera of inSight()) {
    renderer?.draw(camera, { style: state.style, ink, paper, box, cut: cutFor(camera) });
    drawOverlay(pen, camera);
  }
}

export function redraw() {
  if (!isDrawPending) requestAnimationFrame(draw);
  isDrawPending = true;
}

/** Hands the bodies to the renderer again, as they are now and in their present colours. */
export function restage() {
  const items = [...model.bodies.values()].map(itemOf);
  items.push({ mesh: GRID, matrix: ground().matrix, color: [0, 0, 0, 1], layer: 'ground' });
  const outline = state.selection?.outline;
  if (outline)
    items.push({ mesh: unpack(outline.mesh), matrix: outline.matrix, color: [...SELECTED, 0.3], layer: 'over' });
  renderer?.show(items);
  redraw();
}

export function fit() {
  cameras.forEach((camera) => camera.fit(subjectBox()));
  redraw();
}

/** Fits the views only if the model would otherwise be lost from sight. */
export function fitIfLost() {
  if (!cameras[0].suits(subjectBox())) fit();
}

/** The four are laid out as on a drawing: top over front, and right beside it. */
function arrange() {
  const share = state.isQuartered ? 0.5 : 1;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(1, side * share));
  const corners = [
    [state.isQuartered ? width : 0, 0],
    [0, 0],
    [0, height],
    [width, height],
  ];
  cameras.forEach((camera, index) => (camera.frame = { x: corners[index][0], y: corners[index][1], width, height }));
  cameras[0].isPerspective = state.isPerspective;
  redraw();
}

/** Whether the browser can draw in three dimensions. */
export function startStage() {
  const begin = () => {
    const gl = canvas.getContext('webgl2', { stencil: true });
    renderer = gl && new Renderer(gl);
    restage();
  };
  canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
  canvas.addEventListener('webglcontextrestored', begin);
  isDark.addEventListener('change', restage);
  new ResizeObserver(arrange).observe(canvas);
  watch(['isPerspective', 'isQuartered'], arrange);
  watch(['isQuartered'], fit);
  watch(['selection', 'style', 'wishes'], restage);
  watch(['section', 'tool', 'hovered', 'measured', 'pointer'], redraw);
  begin();
  return renderer !== null;
}
