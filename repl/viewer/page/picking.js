// What is under the mouse: a body, and the point that a click there means.

import { point } from './forms.js';
import { model } from './model.js';
import { state } from './store.js';
import { add, axis, cross, dot, invert, roundStep, subtract, transform, unit, vector, vectorAt } from './vectors.js';

/** @import {Camera} from './camera.js' */
/** @import {Mesh, Shown} from './model.js' */
/** @import {Box, Plane, Spot, Vector} from './types.js' */

/** @typedef {{origin: Vector, direction: Vector}} Ray */
/** @typedef {{body: Shown, place: Vector, normal: Vector, along: number}} Hit */

/** In pixels. */
const SNAP = 10;

/** @type {(ray: Ray, box: Box, margin?: number) => boolean} */
function passesThrough({ origin, direction }, { low, high }, margin = 0) {
  let [entry, exit] = [-Infinity, Infinity];
  for (let i = 0; i < 3; i++) {
    const [a, b] = [low[i] - margin, high[i] + margin].map((side) => (side - origin[i]) / (direction[i] || 1e-30));
    [entry, exit] = [Math.max(entry, Math.min(a, b)), Math.min(exit, Math.max(a, b))];
  }
  return entry <= exit;
}

/** Each place along a ray where it goes through a mesh, with that triangle's corners and whether it goes in there.
 * @type {(ray: Ray, mesh: Mesh) => Generator<[number, Vector[], boolean]>} */
function* crossings({ origin, direction }, { vertices, triangles }) {
  for (let start = 0; start < triangles.length; start += 3) {
    const corners = [0, 1, 2].map((corner) => vectorAt(vertices, 6 * triangles[start + corner]));
    const [first, second, from] = [corners[1], corners[2], origin].map((each) => subtract(each, corners[0]));
    const [square, swept] = [cross(direction, second), cross(from, first)];
    const facing = dot(first, square);
    const [u, v] = [dot(from, square) / facing, dot(direction, swept) / facing];
    if (u >= 0 && v >= 0 && u + v <= 1) yield [dot(second, swept) / facing, corners, facing > 0];
  }
}

/** @type {(place: Vector, cut: Plane | null) => boolean} */
const isKept = (place, cut) => !cut || dot(cut.normal, place) <= cut.offset;

/** The nearest body at a pixel. A hole or a ghost is picked only where there is nothing else.
 * @type {(camera: Camera, x: number, y: number, cut: Plane | null) => Hit | null} */
export function bodyAt(camera, x, y, cut) {
  const ray = camera.ray(x, y);
  const nearest = camera.isPerspective ? dot(subtract(camera.eye, ray.origin), ray.direction) : -Infinity;
  /** @type {Hit[]} */
  const hits = [];
  for (const body of model.bodies.values()) {
    if (!passesThrough(ray, body.box, camera.pixel)) continue;
    const inverse = invert(body.matrix);
    const own = { origin: transform(inverse, ray.origin), direction: transform(inverse, ray.direction, 0) };
    const inSight = [...crossings(own, body.mesh)].filter(
      ([along]) => along > nearest && isKept(add(ray.origin, ray.direction, along), cut),
    );
    if (!inSight.length) continue;
    const [first, corners, isEntry] = inSight.reduce((least, each) => (each[0] < least[0] ? each : least));
    const [a, b, c] = corners.map((each) => transform(body.matrix, each));
    // A ray whose first crossing is its way out came in through the section.
    const isOnCut = cut && !isEntry && dot(cut.normal, ray.direction) < 0;
    const along = isOnCut ? (cut.offset - dot(cut.normal, ray.origin)) / dot(cut.normal, ray.direction) : first;
    const normal = isOnCut ? cut.normal : unit(cross(subtract(b, a), subtract(c, a)));
    hits.push({ body, place: add(ray.origin, ray.direction, along), normal, along });
  }
  /** @type {(hit: Hit) => number} */
  const isClear = (hit) => Number(hit.body.look === 'hole' || hit.body.look === 'ghost');
  return hits.sort((a, b) => isClear(a) - isClear(b) || a.along - b.along)[0] ?? null;
}

/** The attachment points of the selection, and the vertices near a ray that are not well behind a hit.
 * @type {(camera: Camera, ray: Ray, hit: Hit | null, cut: Plane | null) => Generator<[Vector, () => Spot]>} */
function* targets(camera, ray, hit, cut) {
  for (const { name, vector: place } of state.selection?.points ?? []) {
    yield [place, () => ({ place, form: `(POSITION ${state.selection?.path} ${name})`, label: name })];
  }
  const deepest = hit && state.style !== 'Wire' ? hit.along + 4 * SNAP * camera.pixel : Infinity;
  for (const { path, box, matrix, mesh } of model.bodies.values()) {
    if (!passesThrough(ray, box, 2 * SNAP * camera.pixel)) continue;
    for (let start = 0; start < mesh.vertices.length; start += 6) {
      const place = transform(matrix, vectorAt(mesh.vertices, start));
      if (dot(subtract(place, ray.origin), ray.direction) > deepest || !isKept(place, cut)) continue;
      yield [place, () => ({ place, form: `(CORNER ${path} ${point(place)})`, label: 'vertex' })];
    }
  }
}

/** Where a ray meets the ground or, if that is seen edge on, a plane through the current point.
 * @type {(camera: Camera, ray: Ray) => {place: Vector, normal: Vector}} */
function inThinAir(camera, { origin, direction }) {
  const lean = camera.toward.map(Math.abs);
  const facing = lean[2] > 0.15 ? 2 : Number(lean[1] > lean[0]);
  const level = state.pointer.point[facing];
  return { place: add(origin, direction, (level - origin[facing]) / direction[facing]), normal: axis(facing) };
}

/** The point that a pixel stands for. Off a vertex it is in round numbers, as far as its face allows.
 * @type {(camera: Camera, x: number, y: number, cut: Plane | null) => Spot} */
export function spotAt(camera, x, y, cut) {
  const [ray, hit] = [camera.ray(x, y), bodyAt(camera, x, y, cut)];
  let [least, snapped] = [SNAP, /** @type {(() => Spot) | null} */ (null)];
  for (const [place, spot] of targets(camera, ray, hit, cut)) {
    const [across, down] = camera.project(place);
    // Of two that are at one pixel, the one nearer the eye.
    const miss =
      Math.hypot(across - x, down - y) + dot(subtract(place, ray.origin), ray.direction) / camera.height / 10;
    if (miss < least) [least, snapped] = [miss, spot];
  }
  if (snapped) return snapped();
  const [{ place: exact, normal }, step] = [hit ?? inThinAir(camera, ray), roundStep(SNAP * camera.pixel)];
  const place = vector((i) => (Math.abs(normal[i]) < 1e-6 ? Math.round(exact[i] / step) * step : exact[i]));
  return { place, form: point(place), label: '' };
}
