// What is drawn flat over a view: its axes, points, and measures.

import { coordinates, number } from './forms.js';
import { model } from './model.js';
import { state } from './store.js';
import { add, axis, centre, dot, length, subtract } from './vectors.js';

/** @import {Camera} from './camera.js' */
/** @import {Vector} from './types.js' */
/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {[number, number]} Pixel */

const AXIS_COLORS = ['#e5484d', '#30a46c', '#3b82f6'];
const [ACCENT, POINTER] = ['#2563eb', '#ea580c'];
const LEG = 30;

/** @type {(pen: Pen, pixels: Pixel[], color: string, dashes?: number[]) => void} */
function line(pen, pixels, color, dashes = []) {
  pen.strokeStyle = color;
  pen.setLineDash(dashes);
  pen.beginPath();
  pixels.forEach(([x, y]) => pen.lineTo(x, y));
  pen.stroke();
  pen.setLineDash([]);
}

/** @type {(pen: Pen, pixel: Pixel, radius: number, color: string, text?: string) => void} */
function disc(pen, [x, y], radius, color, text = '') {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  [pen.fillStyle, pen.strokeStyle] = [color, '#fff'];
  pen.fill();
  pen.stroke();
  pen.fillStyle = '#fff';
  pen.fillText(text, x, y + 0.5);
}

/** @type {(pen: Pen, pixel: Pixel, text: string, color?: string) => void} */
function tag(pen, [x, y], text, color = '#1f2937') {
  const width = pen.measureText(text).width + 14;
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 10, width, 20, 5);
  pen.fillStyle = color;
  pen.fill();
  pen.fillStyle = '#fff';
  pen.fillText(text, x, y + 0.5);
}

/** @type {(pen: Pen, camera: Camera, origin: Pixel, axes: Vector[], names: string) => void} */
function indicator(pen, camera, [x, y], axes, names) {
  const farthestFirst = [0, 1, 2].sort((a, b) => dot(axes[a], camera.toward) - dot(axes[b], camera.toward));
  for (const i of farthestFirst) {
    const [across, up] = [camera.right, camera.up].map((way) => LEG * dot(axes[i], way));
    line(
      pen,
      [
        [x, y],
        [x - 0.6 * across, y + 0.6 * up],
      ],
      AXIS_COLORS[i],
      [2, 3],
    );
    line(
      pen,
      [
        [x, y],
        [x + across, y - up],
      ],
      AXIS_COLORS[i],
    );
    disc(pen, [x + across, y - up], 8, AXIS_COLORS[i], names[i]);
  }
}

/** @type {(pen: Pen, camera: Camera) => void} */
function selection(pen, camera) {
  const { points = [], directions = [] } = state.selection ?? {};
  points.forEach((each) => disc(pen, camera.project(each.vector), 4, ACCENT));
  const from = points[0]?.vector ?? (model.box ? centre(model.box) : camera.gaze);
  for (const { name, vector } of directions) {
    const tip = camera.project(add(from, vector, 90 * camera.pixel));
    line(pen, [camera.project(from), tip], ACCENT, [4, 3]);
    tag(pen, tip, name, ACCENT);
  }
}

/** @type {(pen: Pen, camera: Camera) => void} */
function pointer(pen, camera) {
  const accepted = state.pointer.accepted.map((place) => camera.project(place));
  const [x, y] = camera.project(state.pointer.point);
  line(pen, [...accepted, [x, y]], POINTER, [5, 4]);
  accepted.forEach((pixel, index) => disc(pen, pixel, 8, POINTER, String(index + 1)));
  line(
    pen,
    [
      [x, y - 13],
      [x + 13, y],
      [x, y + 13],
      [x - 13, y],
      [x, y - 13],
    ],
    POINTER,
  );
}

/** @type {(pen: Pen, camera: Camera) => void} */
function measure(pen, camera) {
  const ends = [...state.measured, state.hovered].flatMap((spot) => (spot ? [spot.place] : [])).slice(0, 2);
  const pixels = ends.map((place) => camera.project(place));
  line(pen, pixels, ACCENT);
  pixels.forEach((pixel) => disc(pen, pixel, 4.5, ACCENT));
  if (ends.length < 2) return;
  const middle = camera.project(centre({ low: ends[0], high: ends[1] }));
  tag(pen, middle, `${number(length(subtract(ends[1], ends[0])), 5)} ${state.unit}`, ACCENT);
}

/** @type {(pen: Pen, camera: Camera) => void} */
export function drawOverlay(pen, camera) {
  const { x, y, width, height } = camera.frame;
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  Object.assign(pen, {
    font: '600 11px system-ui, sans-serif',
    textAlign: 'center',
    textBaseline: 'middle',
    lineWidth: 1.5,
  });
  if (state.isQuartered) {
    pen.strokeStyle = '#8884';
    pen.strokeRect(x, y, width, height);
    tag(pen, [x + width - 44, y + height - 22], camera.name ?? 'Free', '#6b7280');
  }
  indicator(pen, camera, [x + 52, y + height - 52], [0, 1, 2].map(axis), 'XYZ');
  const { axes } = state.pointer;
  if (axes.some((way, i) => way[i] < 1)) indicator(pen, camera, [x + 142, y + height - 52], axes, 'UVW');
  selection(pen, camera);
  if (state.tool === 'Build') pointer(pen, camera);
  if (state.tool === 'Measure') measure(pen, camera);
  if (state.hovered) {
    const [across, down] = camera.project(state.hovered.place);
    disc(pen, [across, down], state.hovered.label ? 6 : 3, state.hovered.label ? POINTER : '#6b7280');
    tag(pen, [across, down - 24], `${state.hovered.label} ${coordinates(state.hovered.place, 5).join(', ')}`.trim());
  }
  pen.restore();
}
