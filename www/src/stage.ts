import { type Frame, info, MeshwrightError, type Place, type Recipe, type ViewSettings } from 'meshwright';
import { Viewer } from 'meshwright/viewer';
import { frameBefore } from '../../js/display/frames.js';
import { icon } from '../../js/display/icons.js';
import { fill, find, markup } from '../../js/display/markup.js';
import { convergence, figures, plots, table } from '../../js/display/results.js';
import { centreOf } from '../../js/recipe/centre.js';
import { element, withCode } from './page.js';
import type { Player, State } from './player.js';

const STATES: Record<State, string> = {
  running: 'Computing',
  paused: 'Paused',
  done: 'Done',
  cancelled: 'Cancelled',
  failed: 'Failed',
};

/** Setting text that is already there would make screen readers repeat it. */
function write(target: HTMLElement, text: string) {
  if (target.textContent !== text) target.textContent = text;
}

/** Shows a player: its mesh, its timeline and its results. */
export class Stage {
  /** The recipe's view, with what the reader has changed since. */
  view: ViewSettings = {};
  readonly viewer = new Viewer(element('viewer'), { onChange: (changed) => Object.assign(this.view, changed) });
  private drawn?: Frame;
  private finished?: unknown;

  /** Starts afresh, with a recipe's own view. */
  frame({ view = {} }: Recipe) {
    const defaults = Object.fromEntries(Object.keys(this.view).map((key) => [key, undefined]));
    this.view = { ...view };
    this.viewer.set({ ...defaults, ...view });
    this.viewer.show(null);
    this.drawn = undefined;
  }

  /** The parts that change with time alone. */
  tick({ seconds, state, progress }: Player) {
    write(element('elapsed'), `${seconds.toFixed(1)} s`);
    element<HTMLProgressElement>('progress').value = state === 'running' || state === 'paused' ? progress : 0;
  }

  render(player: Player) {
    const { frames, cursor, state, playing, result, next } = player;
    const frame: Frame | undefined = frames[cursor];
    const live = state === 'running' || state === 'paused';
    this.tick(player);
    const invalid = result?.stats.valid === false;
    write(element('status'), invalid ? 'Invalid mesh' : STATES[state]);
    element('status').dataset.state = state;
    element('status').classList.toggle('invalid', invalid);
    const label = playing ? 'Pause' : state === 'done' && !next ? 'Replay' : 'Run';
    if (element('run').textContent !== label) fill(element('run'), [icon(playing ? 'pause' : 'play'), label]);
    element('step').disabled = !live && !next;
    element('cancel').disabled = !live;
    element('download').disabled = !frame?.mesh;
    element('report').disabled = !result;
    const timeline = element<HTMLInputElement>('timeline');
    Object.assign(timeline, { max: Math.max(frames.length - 1, 0), value: cursor, ariaValueText: frame?.label });
    element('moment').title = element('moment').textContent = frame?.label ?? '';

    if (frame === this.drawn && result === this.finished) return;
    if (result !== this.finished) {
      fill(element('table'), result?.table && table(result.table));
      fill(
        element('warnings'),
        result?.warnings.map(
          (warning, index) => markup`<p class="message warning">${withCode(warning.message)}
            ${warning.place && markup`<button type="button" class="link" value="${index}">Show the place</button>`}</p>`,
        ),
      );
      for (const button of element('warnings').querySelectorAll('button')) {
        button.onclick = () => this.goTo(result?.warnings[Number(button.value)].place ?? {});
      }
    }
    const moved = frame?.mesh !== this.drawn?.mesh;
    [this.drawn, this.finished] = [frame, result];
    // While a new run starts, the last mesh stays: a blank would flicker.
    if (frame?.mesh && moved) this.viewer.show(frame.mesh, { before: frameBefore(frames, frame)?.mesh });
    fill(element('figures'), frame && figures(frame));
    const overall = frame && result?.table && convergence(result.table, frame.dimension);
    const own = frame && plots(playing ? frames.slice(0, cursor + 1) : frames, frame);
    fill(element('plots'), [overall, own]);
  }

  /** Shows the place of an error on the last mesh, if it has one. */
  locate(error: unknown) {
    if (error instanceof MeshwrightError) this.goTo(error.place);
  }

  get mesh() {
    return this.drawn?.mesh;
  }

  private goTo({ point, cell, facet, vertex }: Place) {
    const { mesh } = this;
    if (!mesh) return;
    const target = point ?? centreOf(mesh, 'vertex', vertex) ?? centreOf(mesh, 'facet', facet);
    // Beside a point, a number may count in an earlier mesh than the one in view.
    const isOwn = cell !== undefined && (!point || String(centreOf(mesh, 'cell', cell)) === String(point));
    if (isOwn) this.viewer.goTo(cell);
    else if (target) this.viewer.goToPoint(target);
    else return;
    element('viewer').scrollIntoView({ block: 'nearest' });
  }

  async showThreads() {
    const { threads, reason } = await info();
    write(element('threads'), threads === 1 ? '1 thread' : `${threads} threads`);
    element('one-thread').hidden = threads > 1;
    find(element('one-thread'), 'p').textContent = `${reason} The results are the same.`;
  }
}
