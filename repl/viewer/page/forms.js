// Numbers and points as the language writes them.

/** @import {Vector} from './types.js' */

/** @type {(value: number, digits?: number) => string} */
export const number = (value, digits = 6) => String(Number(value.toPrecision(digits)) + 0).replace('e+', 'e');

/** Without the noise of its largest coordinate.
 * @type {(place: Vector, digits?: number) => string[]} */
export function coordinates(place, digits = 6) {
  const noise = 10 ** -digits * Math.max(...place.map(Math.abs));
  return place.map((each) => number(Math.abs(each) < noise ? 0 : each, digits));
}

/** @type {(place: Vector, digits?: number) => string} */
export const point = (place, digits) => `(${coordinates(place, digits).join(' ')})`;

/** Whether a path is another, or is of one of its parts.
 * @type {(path: string, whole: string) => boolean} */
export const isWithin = (path, whole) => path === whole || path.startsWith(`${whole}.`);
