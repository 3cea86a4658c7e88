import type { Camera, Viewport } from './camera.js';
import { facetAt } from './cover.js';
import { type Drawing, isSurface, type Point, pointOf } from './drawing.js';
import type { Pane } from './scene.js';
import type { Surface } from './surface.js';

/** Places on the canvas, in rows. */
export interface Grid {
  x: number;
  y: number;
  spacing: number;
  columns: number;
  rows: number;
}

/** The front-most triangle at each place of a grid, or -1. */
export function probe(surface: Surface, camera: Camera, viewport: Viewport, grid: Grid): Int32Array {
  const { points } = surface;
  const { spacing, columns, rows } = grid;
  const found = new Int32Array(columns * rows).fill(-1);
  const depths = new Float64Array(found.length).fill(-Infinity);
  const corners = [0, 1, 2].map((): Point => [0, 0, 0]);
  const [a, b, c] = corners;
  for (let triangle = 0; triangle < surface.count; triangle++) {
    for (let k = 0, at = 9 * triangle; k < 3; k++, at += 3) {
      const corner = camera.project(points[at], points[at + 1], points[at + 2], viewport, corners[k]);
      corner[0] = (corner[0] - grid.x) / spacing;
      corner[1] = (corner[1] - grid.y) / spacing;
    }
    const lastColumn = Math.min(Math.max(a[0], b[0], c[0]), columns - 1);
    const lastRow = Math.min(Math.max(a[1], b[1], c[1]), rows - 1);
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    for (let y = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0); y <= lastRow; y++) {
      for (let x = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0); x <= lastColumn; x++) {
        const u = ((b[0] - x) * (c[1] - y) - (b[1] - y) * (c[0] - x)) / area;
        const v = ((c[0] - x) * (a[1] - y) - (c[1] - y) * (a[0] - x)) / area;
        const depth = u * a[2] + v * b[2] + (1 - u - v) * c[2];
        if (Math.min(u, v, 1 - u - v) >= -1e-9 && depth > depths[y * columns + x]) {
          depths[y * columns + x] = depth;
          found[y * columns + x] = triangle;
        }
      }
    }
  }
  return found;
}

/** A click so many pixels from a segment is on it. */
const REACH = 10;

/** The facet that a click on a triangle picks, or in 2D the nearest within reach. */
export function pickedFacet(pane: Pane, camera: Camera, viewport: Viewport, at: number[], triangle: number) {
  const { drawing } = pane;
  if (drawing.dimension === 3 && triangle < 0) return undefined;
  const piece = drawing.dimension === 3 ? facetAt(pane, triangle) : nearestSegment(drawing, camera, viewport, at);
  if (piece < 0) return undefined;
  const [parents, tags] = isSurface(drawing)
    ? [drawing.parents, drawing.cellTags]
    : [drawing.facetParents, drawing.facetTags];
  return { facet: parents?.[piece] ?? piece, tag: tags[piece] ?? 0 };
}

function nearestSegment(drawing: Drawing, camera: Camera, viewport: Viewport, [x, y]: number[]): number {
  let [nearest, least] = [-1, REACH];
  for (let facet = 0; 2 * facet < drawing.facets.length; facet++) {
    const [a, b] = [0, 1].map((k) => camera.project(...pointOf(drawing, drawing.facets[2 * facet + k]), viewport));
    const [across, down] = [b[0] - a[0], b[1] - a[1]];
    const share = Math.min(Math.max(((x - a[0]) * across + (y - a[1]) * down) / (across ** 2 + down ** 2), 0), 1);
    const distance = Math.hypot(a[0] + share * across - x, a[1] + share * down - y);
    if (distance < least) [nearest, least] = [facet, distance];
  }
  return nearest;
}
