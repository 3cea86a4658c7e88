// A run's figures, plots and table, as the app and reports show them.
import type { Distribution, Frame, Plot, Table } from '../types.js';
import { meaningOf } from './glossary.js';
import { type Markup, markup } from './markup.js';
import { type Chart, draw, type Graph, type Line, type PlotPoint } from './plots.js';
import { formatFigure, lookUp } from './stats.js';
import { cellsOf } from './table.js';

export function figures({ stats, display }: Frame, value: (text: string) => Markup | string = String): Markup {
  // A lower bound of −∞ says nothing.
  const present = display.figures.filter(({ stat }) => (lookUp(stats, stat) ?? -Infinity) !== -Infinity);
  return markup`<dl class="figures">${present.map(
    (figure) =>
      markup`<div title="${meaningOf(figure.label)}"><dt>${figure.label ?? figure.stat}</dt><dd>${value(formatFigure(lookUp(stats, figure.stat), figure))}</dd></div>`,
  )}</dl>`;
}

export const slopeOf = (order: number, dimension: number) => ({
  exponent: -order / dimension,
  label: `order ${order}`,
});
export const numberOf = (value: unknown) => (typeof value === 'number' ? value : Number.NaN);
const listOf = (value: unknown) =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[], numberOf) : [];

function graphOf(spec: Plot, history: Frame[], frame: Frame): Graph | undefined {
  if (spec.type === 'histogram') {
    const distribution = lookUp(frame.stats, spec.stat) as Distribution | undefined;
    return distribution?.counts && { title: spec.title, distribution, good: spec.good };
  }
  const lines = spec.series.map(({ stat, x = spec.x.stat, ...look }): Line => {
    if (spec.type === 'curve') {
      const xs = x === undefined ? undefined : listOf(lookUp(frame.stats, x));
      return { ...look, points: listOf(lookUp(frame.stats, stat)).map((y, index) => [xs ? xs[index] : index, y]) };
    }
    const points = history.map(
      ({ stats }, index): PlotPoint => [
        x === undefined ? index : numberOf(lookUp(stats, x)),
        numberOf(lookUp(stats, stat)),
      ],
    );
    return { ...look, points, current: points[history.findIndex(({ index }) => index === frame.index)] };
  });
  return { ...spec, lines, slope: spec.order ? slopeOf(spec.order, frame.dimension) : undefined };
}

/** The plots of a frame's step. Histories hold the given frames of that step, with this one ringed. */
export function graphsOf(frames: readonly Frame[], frame: Frame): Graph[] {
  const history = frames.filter(({ run, step }) => run === frame.run && step === frame.step);
  return frame.display.plots.flatMap((spec) => graphOf(spec, history, frame) ?? []);
}

export const plots = (frames: readonly Frame[], frame: Frame) => markup`${graphsOf(frames, frame).map(draw)}`;

/** A sweep's errors against its vertex counts, with the published values. */
export function convergenceChart({ columns, vertices }: Table, dimension: number): Chart {
  const points = (values: readonly unknown[]) =>
    values.map((value, run): PlotPoint => [vertices[run], numberOf(value)]);
  const lines = columns
    .filter(({ orders }) => orders)
    .flatMap(({ label, stat, values, published }): Line[] => [
      { label: label ?? stat, points: points(values) },
      { label: 'published', points: points(published ?? []), style: 'dots' },
    ]);
  const axes = { x: { label: 'Vertices', log: true }, y: { label: 'Error', log: true } };
  return { title: 'Convergence', ...axes, lines, slope: slopeOf(2, dimension) };
}

export const convergence = (data: Table, dimension: number) => draw(convergenceChart(data, dimension));

export function table(data: Table, cell: (text: string) => Markup | string = String): Markup {
  const [head, ...rows] = cellsOf(data);
  return markup`<figure class="table"><div tabindex="0" role="group" aria-label="Table of results"><table>
    <thead><tr>${head.map((text) => markup`<th scope="col">${text}</th>`)}</tr></thead>
    <tbody>${rows.map(
      ([name, ...cells]) =>
        markup`<tr><th scope="row">${name}</th>${cells.map((text) => markup`<td>${cell(text)}</td>`)}</tr>`,
    )}</tbody></table></div>${data.caption && markup`<figcaption>${data.caption}</figcaption>`}</figure>`;
}

/** Notes are plain text, in paragraphs. */
export const paragraphs = (text = '') =>
  text
    .split(/\n\s*\n/)
    .filter((part) => part.trim())
    .map((part) => markup`<p>${part}</p>`);
