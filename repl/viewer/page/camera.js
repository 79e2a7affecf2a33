// Where one view looks from. As in GRIN, its angles and its gaze point are independent.

import { add, centre, cross, diagonal, dot, length, scale, subtract, unit, vector } from './vectors.js';

/** @import {Box, Vector} from './types.js' */

/** Azimuth and elevation, in degrees. @type {Record<string, [number, number]>} */
export const VIEWS = {
  Iso: [45, 35.264],
  Front: [0, 0],
  Back: [180, 0],
  Left: [-90, 0],
  Right: [90, 0],
  Top: [0, 90],
  Bottom: [0, -90],
};

/** How many times the height of the picture the eye is from the gaze point, in perspective. */
const EYE_DISTANCE = 2.2;

export class Camera {
  /** @type {Vector} */ gaze = [0, 0, 0];
  /** How much of the model the picture is high. */
  height = 10;
  isPerspective = false;
  /** Its place on the canvas, in CSS pixels. */
  frame = { x: 0, y: 0, width: 1, height: 1 };
  azimuth = 0;
  elevation = 0;
  /** @type {Vector} */ right = [1, 0, 0];
  /** @type {Vector} */ up = [0, 0, 1];
  /** @type {Vector} */ toward = [0, -1, 0];

  /** @param {[number, number]} angles */
  constructor(angles) {
    this.turnTo(angles);
  }

  /** @param {[number, number]} angles */
  turnTo([azimuth, elevation]) {
    [this.azimuth, this.elevation] = [azimuth, Math.max(-90, Math.min(90, elevation))];
    const [round, above] = [this.azimuth, this.elevation].map((degrees) => (degrees * Math.PI) / 180);
    this.right = [Math.cos(round), Math.sin(round), 0];
    this.toward = [Math.sin(round) * Math.cos(above), -Math.cos(round) * Math.cos(above), Math.sin(above)];
    this.up = cross(this.toward, this.right);
  }

  /** @returns {string | undefined} */
  get name() {
    return Object.keys(VIEWS).find((name) => VIEWS[name][0] === this.azimuth && VIEWS[name][1] === this.elevation);
  }

  /** The length in the model of one pixel, at the gaze point. */
  get pixel() {
    return this.height / this.frame.height;
  }

  /** @returns {Vector} */
  get eye() {
    return add(this.gaze, this.toward, EYE_DISTANCE * this.height);
  }

  /** @param {Box} box */
  fit(box) {
    this.gaze = centre(box);
    const size = subtract(box.high, box.low);
    const [wide, high, deep] = [this.right, this.up, this.toward].map((way) =>
      dot(
        size,
        vector((i) => Math.abs(way[i])),
      ),
    );
    const needed = Math.max(high, (wide * this.frame.height) / this.frame.width);
    this.height = 1.2 * needed + (this.isPerspective ? deep / 4 / EYE_DISTANCE : 0) || 1;
  }

  /** Whether a box is in sight at a useful size.
   * @param {Box} box */
  suits(box) {
    const share = diagonal(box) / this.height;
    return share > 0.25 && share < 1.8 && length(subtract(centre(box), this.gaze)) < this.height / 2;
  }

  /** @param {number} x @param {number} y pixels */
  pan(x, y) {
    this.gaze = add(add(this.gaze, this.right, -x * this.pixel), this.up, y * this.pixel);
  }

  /** Keeps still what is at a pixel.
   * @param {number} factor @param {number} x @param {number} y */
  zoom(factor, x, y) {
    if (!(this.height * factor > 1e-9 && this.height * factor < 1e15)) return;
    const [across, down] = this.fromMiddle(x, y);
    this.pan(-across * (1 - factor), -down * (1 - factor));
    this.height *= factor;
  }

  /** @param {number} x @param {number} y @returns {[number, number]} */
  fromMiddle(x, y) {
    return [x - this.frame.x - this.frame.width / 2, y - this.frame.y - this.frame.height / 2];
  }

  /** The line through a pixel, away from the eye.
   * @param {number} x @param {number} y @returns {{origin: Vector, direction: Vector}} */
  ray(x, y) {
    const [across, down] = this.fromMiddle(x, y);
    const origin = add(add(this.gaze, this.right, across * this.pixel), this.up, -down * this.pixel);
    return { origin, direction: this.isPerspective ? unit(subtract(origin, this.eye)) : scale(this.toward, -1) };
  }

  /** The pixel of a point. One behind the eye is nowhere.
   * @param {Vector} place @returns {[number, number]} */
  project(place) {
    const offset = subtract(place, this.gaze);
    const far = this.isPerspective ? 1 - dot(offset, this.toward) / (EYE_DISTANCE * this.height) : 1;
    const pixel = far > 0 ? this.pixel * far : NaN;
    const { x, y, width, height } = this.frame;
    return [x + width / 2 + dot(offset, this.right) / pixel, y + height / 2 - dot(offset, this.up) / pixel];
  }

  /** From the model to clip space, row by row, with room in depth for a box.
   * @param {Box} box @returns {number[]} */
  matrix(box) {
    /** @type {(way: Vector, factor: number, constant?: number) => number[]} */
    const line = (way, factor, constant = 0) => [...scale(way, factor), constant - factor * dot(way, this.gaze)];
    const [distance, reach] = [EYE_DISTANCE * this.height, diagonal(box) * 0.55];
    const middle = dot(subtract(centre(box), this.gaze), this.toward);
    const across = [...line(this.right, 2 / (this.pixel * this.frame.width)), ...line(this.up, 2 / this.height)];
    if (!this.isPerspective) return [...across, ...line(this.toward, -1 / reach, middle / reach), 0, 0, 0, 1];
    const near = Math.max((distance - middle - reach) / distance, 0.02);
    const far = Math.max((distance - middle + reach) / distance, 2 * near);
    const [slope, shift] = [(far + near) / (far - near), (2 * far * near) / (far - near)];
    return [...across, ...line(this.toward, -slope / distance, slope - shift), ...line(this.toward, -1 / distance, 1)];
  }
}
