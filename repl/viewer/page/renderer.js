// Draws bodies with WebGL.

import { CAPS, EDGES, FACES } from './shaders.js';
import { add, scale, unit } from './vectors.js';

/** @import {Camera} from './camera.js' */
/** @import {Mesh} from './model.js' */
/** @import {Box, Plane} from './types.js' */

/** @typedef {'ground' | 'solid' | 'clear' | 'over'} Layer */
/** @typedef {{mesh: Mesh, matrix: number[], color: number[], layer: Layer}} Item */
/** @typedef {{faces: WebGLBuffer, triangles: WebGLBuffer, edges: WebGLBuffer}} Buffers */
/** @typedef {{mesh: Mesh, layer: Layer, count: number, instances: WebGLBuffer, buffers: Buffers}} Batch */
/** @typedef {{style: string, ink: number[], paper: number[], box: Box, cut: Plane | null}} Setting */

const NO_PAINT = [0, 0, 0, 0];
const NO_CUT = [0, 0, 0, 1];

/** Each end of each edge, with both of its normals.
 * @type {(edges: Float32Array) => Float32Array} */
function edgeVertices(edges) {
  const vertices = new Float32Array(1.5 * edges.length);
  for (let from = 0, to = 0; from < edges.length; from += 12) {
    for (let end = 0; end < 6; end += 3) {
      for (let i = 0; i < 9; i++) vertices[to++] = edges[from + (i < 3 ? end + i : i + 3)];
    }
  }
  return vertices;
}

export class Renderer {
  /** @type {Map<Mesh, Buffers>} */ buffers = new Map();
  /** @type {Batch[]} */ batches = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.faces = this.program(FACES);
    this.caps = this.program(CAPS);
    this.edges = this.program(EDGES);
  }

  /** @param {string[]} sources @returns {WebGLProgram} */
  program(sources) {
    const { gl } = this;
    const program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, index) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, sources[index]);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader) ?? '');
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    return program;
  }

  /** @param {Float32Array | Uint32Array} numbers @returns {WebGLBuffer} */
  upload(numbers) {
    const { gl } = this;
    const [buffer, target] = [
      gl.createBuffer(),
      numbers instanceof Uint32Array ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER,
    ];
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, numbers, gl.STATIC_DRAW);
    return buffer;
  }

  /** Says what there is to draw. A mesh that it has already is not sent to the card again.
   * @param {Item[]} items */
  show(items) {
    const before = this.buffers;
    this.batches.forEach((batch) => this.gl.deleteBuffer(batch.instances));
    [this.batches, this.buffers] = [[], new Map()];
    for (const [mesh, own] of Map.groupBy(items, (item) => item.mesh)) {
      const buffers = before.get(mesh) ?? {
        faces: this.upload(mesh.vertices),
        triangles: this.upload(mesh.triangles),
        edges: this.upload(edgeVertices(mesh.edges)),
      };
      before.delete(mesh);
      this.buffers.set(mesh, buffers);
      for (const [layer, alike] of Map.groupBy(own, (item) => item.layer)) {
        const instances = this.upload(new Float32Array(alike.flatMap((item) => [...item.matrix, ...item.color])));
        this.batches.push({ mesh, layer, count: alike.length, instances, buffers });
      }
    }
    before.forEach((buffers) => Object.values(buffers).forEach((buffer) => this.gl.deleteBuffer(buffer)));
  }

  /** Feeds attributes of equal size from one buffer, starting at a location.
   * @param {WebGLBuffer} buffer @param {number} first @param {number} count @param {number} size */
  feed(buffer, first, count, size) {
    const { gl } = this;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    for (let index = 0; index < count; index++) {
      gl.enableVertexAttribArray(first + index);
      gl.vertexAttribPointer(first + index, size, gl.FLOAT, false, 4 * size * count, 4 * size * index);
      gl.vertexAttribDivisor(first + index, first > 0 ? 1 : 0);
    }
  }

  /** @param {WebGLProgram} program @param {Layer} layer @param {Record<string, number[]>} uniforms */
  pass(program, layer, uniforms) {
    const { gl } = this;
    gl.useProgram(program);
    // Faces are pushed back from the lines in them. Some drivers would push the lines too, and by much more.
    if (program === this.edges) gl.disable(gl.POLYGON_OFFSET_FILL);
    else gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1, 2);
    for (const [name, value] of Object.entries(uniforms)) {
      const location = gl.getUniformLocation(program, name);
      if (value.length === 16) gl.uniformMatrix4fv(location, true, value);
      else if (value.length === 4) gl.uniform4fv(location, value);
      else if (value.length === 3) gl.uniform3fv(location, value);
      else gl.uniform1fv(location, value);
    }
    for (const { mesh, count, instances, buffers } of this.batches.filter((batch) => batch.layer === layer)) {
      this.feed(instances, 3, 4, 4);
      if (program === this.edges) {
        this.feed(buffers.edges, 0, 3, 3);
        gl.drawArraysInstanced(gl.LINES, 0, mesh.edges.length / 6, count);
      } else {
        this.feed(buffers.faces, 0, 2, 3);
        gl.disableVertexAttribArray(2);
        gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffers.triangles);
        gl.drawElementsInstanced(gl.TRIANGLES, mesh.triangles.length, gl.UNSIGNED_INT, 0, count);
      }
    }
  }

  /** Counts, at each pixel, the back faces behind the cut less the front ones. Where any are left it is in a body.
   * @param {Record<string, number[]>} uniforms */
  cap(uniforms) {
    const { gl } = this;
    gl.enable(gl.STENCIL_TEST);
    gl.colorMask(false, false, false, false);
    gl.disable(gl.DEPTH_TEST);
    gl.stencilFunc(gl.ALWAYS, 0, 255);
    for (const side of [-1, 1]) {
      gl.stencilOp(gl.KEEP, gl.KEEP, side < 0 ? gl.INCR_WRAP : gl.DECR_WRAP);
      this.pass(this.faces, 'solid', { ...uniforms, side: [side] });
    }
    gl.colorMask(true, true, true, true);
    gl.enable(gl.DEPTH_TEST);
    gl.stencilFunc(gl.NOTEQUAL, 0, 255);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
    this.pass(this.caps, 'solid', uniforms);
    gl.disable(gl.STENCIL_TEST);
  }

  clear() {
    const { gl } = this;
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
  }

  /** @param {Camera} camera @param {Setting} setting */
  draw(camera, { style, ink, paper, box, cut }) {
    const { gl } = this;
    const [{ x, y, width, height }, ratio] = [camera.frame, devicePixelRatio];
    gl.viewport(x * ratio, gl.drawingBufferHeight - (y + height) * ratio, width * ratio, height * ratio);
    const common = {
      toClip: camera.matrix(box),
      eye: camera.isPerspective ? [...camera.eye, 1] : [...camera.toward, 0],
      cut: cut ? [...cut.normal, cut.offset] : NO_CUT,
      light: unit(add(add(scale(camera.toward, 0.7), camera.up, 0.6), camera.right, -0.45)),
      paint: NO_PAINT,
      side: [1],
      lift: [3 * camera.pixel],
    };
    const faces = { ...common, paint: style === 'Shaded' ? NO_PAINT : [...paper, 1] };
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);

    gl.depthMask(false);
    this.pass(this.edges, 'ground', { ...common, cut: NO_CUT, paint: [...ink, 0.1], lift: [0] });
    gl.depthMask(true);
    if (style !== 'Wire') this.pass(this.faces, 'solid', faces);
    if (style !== 'Wire' && cut) this.cap(faces);
    gl.depthMask(false);
    this.pass(this.edges, 'solid', { ...common, paint: style === 'Shaded' ? [0.08, 0.1, 0.14, 0.9] : NO_PAINT });
    gl.disable(gl.DEPTH_TEST);
    for (const layer of /** @type {Layer[]} */ (['clear', 'over'])) {
      this.pass(this.faces, layer, common);
      this.pass(this.edges, layer, common);
    }
  }
}
