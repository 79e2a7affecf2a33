// The bodies and meshes that the server has sent.

import { transformBox, union, vector } from './vectors.js';

/** @import {Body, Box, PackedMesh, Scene} from './types.js' */

/**
 * @typedef {object} Mesh
 * @property {Float32Array} vertices a position and a normal for each
 * @property {Uint32Array} triangles
 * @property {Float32Array} edges two ends and two normals for each
 * @property {Box} box
 */

/** @typedef {Omit<Body, 'mesh'> & {mesh: Mesh, box: Box}} Shown */

/** @type {(text: string) => ArrayBuffer} */
function decode(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

/** @type {(packed: PackedMesh) => Mesh} */
export function unpack(packed) {
  const vertices = new Float32Array(decode(packed.vertices));
  const [low, high] = [vector(() => Infinity), vector(() => -Infinity)];
  for (let start = 0; start < vertices.length; start += 6) {
    for (let i = 0; i < 3; i++) {
      low[i] = Math.min(low[i], vertices[start + i]);
      high[i] = Math.max(high[i], vertices[start + i]);
    }
  }
  const [triangles, edges] = [new Uint32Array(decode(packed.triangles)), new Float32Array(decode(packed.edges))];
  return { vertices, triangles, edges, box: { low, high } };
}

export const model = {
  /** @type {Map<string, Shown>} */ bodies: new Map(),
  /** Of the bodies that have substance.
   * @type {Box | null} */
  box: null,
};

/** @type {Map<string, Mesh>} */
const meshes = new Map();

/** Takes in what has changed or, if `isWhole`, all that there is.
 * @type {(scene: Scene, isWhole: boolean) => void} */
export function absorb(scene, isWhole) {
  if (isWhole) model.bodies.clear();
  scene.removed.forEach((key) => model.bodies.delete(key));
  Object.entries(scene.meshes).forEach(([name, packed]) => meshes.set(name, unpack(packed)));
  for (const [key, body] of Object.entries(scene.bodies)) {
    const mesh = meshes.get(body.mesh);
    if (mesh?.triangles.length) model.bodies.set(key, { ...body, mesh, box: transformBox(body.matrix, mesh.box) });
  }
  const bodies = [...model.bodies.values()];
  const inUse = new Set(bodies.map((body) => body.mesh));
  meshes.forEach((mesh, name) => inUse.has(mesh) || !mesh.triangles.length || meshes.delete(name));
  const solids = bodies.filter((body) => body.look === 'solid' || body.look === 'clashing');
  model.box = (solids.length ? solids : bodies).map((body) => body.box).reduce(union, null);
}
