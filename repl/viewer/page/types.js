// The shapes of what the server sends. This file holds only types, and is not part of the page.

/** @typedef {[number, number, number]} Vector */
/** @typedef {{low: Vector, high: Vector}} Box */
/** @typedef {{vertices: string, triangles: string, edges: string}} PackedMesh */
/** @typedef {'solid' | 'clashing' | 'hole' | 'ghost'} Look */

/**
 * @typedef {object} Body
 * @property {string} path
 * @property {string} mesh
 * @property {number[]} matrix three rows of four
 * @property {Vector} color from 0 to 255
 * @property {Look} look
 */

/** @typedef {{path: string, value: number, low: number, high: number, step: number}} Slider */
/** @typedef {{point: Vector, axes: Vector[], accepted: Vector[]}} Pointer */
/** @typedef {{subject: string | null, holes: boolean, ghosts: boolean, clashes: boolean}} Wishes */

/**
 * @typedef {object} Scene
 * @property {string | null} subject
 * @property {string[]} subjects
 * @property {string} unit
 * @property {Slider[]} sliders
 * @property {Pointer} pointer
 * @property {Record<string, Body>} bodies those that are new or have changed
 * @property {string[]} removed
 * @property {Record<string, PackedMesh>} meshes those that are new
 */

/**
 * @typedef {object} Entry
 * @property {number} id
 * @property {number | null} replaces
 * @property {string} input
 * @property {{kind: string, text: string}[]} lines
 * @property {unknown} value
 * @property {boolean} failed
 */

/**
 * @typedef {object} News
 * @property {number} update
 * @property {number} revision
 * @property {boolean} isWhole whether the server has begun again from nothing
 * @property {string | null} title
 * @property {string | null} fault
 * @property {Entry[]} log
 */

/** @typedef {{name: string, vector: Vector}} Named */
/** @typedef {{label: string, path: string, kind: string | null, role: string, count: number}} Part */

/**
 * @typedef {object} Dimension
 * @property {string} name
 * @property {string} value
 * @property {boolean} isNumber
 * @property {string | null} formula
 * @property {string | null} range
 * @property {Slider | null} slider
 */

/**
 * @typedef {object} Details
 * @property {string} path
 * @property {string} kind
 * @property {string | null} doc
 * @property {Vector | null} size
 * @property {boolean} isPiece whether it was entered by pointing
 * @property {boolean} isPlaced
 * @property {boolean} isSketch
 * @property {string[] | null} members its components, if it is a group
 * @property {string[]} groups those that it is in
 * @property {Dimension[]} dimensions
 * @property {Named[]} points
 * @property {Named[]} directions
 * @property {{mesh: PackedMesh, matrix: number[]} | null} outline
 */

/**
 * A place that was pointed at.
 * @typedef {object} Spot
 * @property {Vector} place
 * @property {string} form an expression for it, which is exact where the place is not
 * @property {string} label what it has snapped to, if anything
 */

/** @typedef {{normal: Vector, offset: number}} Plane */

export {};
