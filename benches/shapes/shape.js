/**
 * A model of any size, and the verdict that each of its assertions must get at both `sizes`.
 * @typedef {object} Shape
 * @property {string} name
 * @property {(size: number) => string} model
 * @property {number[]} sizes
 * @property {string} verdict
 */

export {};
