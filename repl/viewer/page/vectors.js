// Vectors, boxes, and matrices of three rows of four.

/** @import {Box, Vector} from './types.js' */

/** @type {(make: (axis: number) => number) => Vector} */
export const vector = (make) => [make(0), make(1), make(2)];
/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const add = (a, b, times = 1) => vector((i) => a[i] + b[i] * times);
/** @type {(a: Vector, b: Vector) => Vector} */
export const subtract = (a, b) => add(a, b, -1);
/** @type {(a: Vector, factor: number) => Vector} */
export const scale = (a, factor) => vector((i) => a[i] * factor);
/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(a: Vector) => number} */
export const length = (a) => Math.hypot(...a);
/** @type {(a: Vector) => Vector} */
export const unit = (a) => scale(a, 1 / (length(a) || 1));
/** @type {(index: number) => Vector} */
export const axis = (index) => vector((i) => Number(i === index));
/** @type {(numbers: Float32Array, start: number) => Vector} */
export const vectorAt = (numbers, start) => [numbers[start], numbers[start + 1], numbers[start + 2]];

/** @type {(m: number[], p: Vector, w?: number) => Vector} */
export const transform = (m, p, w = 1) =>
  vector((i) => m[4 * i] * p[0] + m[4 * i + 1] * p[1] + m[4 * i + 2] * p[2] + m[4 * i + 3] * w);

/** @type {(m: number[]) => number[]} */
export function invert(m) {
  const [x, y, z, origin] = [0, 1, 2, 3].map((column) => vector((row) => m[4 * row + column]));
  const rows = [cross(y, z), cross(z, x), cross(x, y)].map((row) => scale(row, 1 / dot(x, cross(y, z))));
  return rows.flatMap((row) => [...row, -dot(row, origin)]);
}

/** @type {(box: Box) => Vector} */
export const centre = (box) => scale(add(box.low, box.high), 0.5);
/** @type {(box: Box) => number} */
export const diagonal = (box) => length(subtract(box.high, box.low));

/** @type {(a: Box | null, b: Box) => Box} */
export const union = (a, b) =>
  a ? { low: vector((i) => Math.min(a.low[i], b.low[i])), high: vector((i) => Math.max(a.high[i], b.high[i])) } : b;

/** @type {(m: number[], box: Box) => Box} */
export function transformBox(m, box) {
  const middle = transform(m, centre(box));
  const half = transform(m.map(Math.abs), subtract(box.high, centre(box)), 0);
  return { low: subtract(middle, half), high: add(middle, half) };
}

/** The largest of 1, 2, 5, 10, 20 and so on that is no more than a number.
 * @type {(most: number) => number} */
export function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => power * factor <= most) ?? 1);
}
