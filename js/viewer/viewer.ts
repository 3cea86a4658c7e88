import { download } from '../display/download.js';
import { fill, find, markup } from '../display/markup.js';
import { MeshwrightError } from '../errors.js';
import { toMesh } from '../input/mesh.js';
import { optionError, show } from '../input/options.js';
import type { Mesh, MeshInput } from '../types.js';
import { Camera, centreOf, diagonalOf, difference, dot, type Viewport } from './camera.js';
import { THEMES } from './colours.js';
import {
  type Bounds,
  boundsOf,
  elementOf,
  isSurface,
  nearestPiece,
  type Point,
  piecesOf,
  verticesOf,
} from './drawing.js';
import { frame, inSpace } from './framing.js';
import { listen } from './gestures.js';
import { card, describe, worstElement } from './inspect.js';
import { Model } from './model.js';
import { checked } from './options.js';
import { artwork, composePng } from './picture.js';
import { pickedFacet, probe } from './probe.js';
import { Renderer } from './renderer.js';
import type { Pane, Scene } from './scene.js';
import { paint, svgDocument } from './shapes.js';
import { adoptStyle } from './style.js';
import { Toolbar } from './toolbar.js';
import type { PickedElement, PictureOptions, ViewerOptions } from './types.js';

/** A view of fewer pixels across has no room for a card beside its middle. */
const NARROW = 600;
/** The pixels between meshes side by side. */
const GAP = 4;
/** How long a hint stays, in milliseconds. */
const HINT_TIME = 1500;

/** An interactive picture of a mesh, which fills the element that it is given. It draws only when something changes. */
export class Viewer {
  /** Whether the browser has WebGL 2. Without it the viewer says so, and draws only 2D meshes. */
  readonly webgl: boolean;
  #options: ViewerOptions;
  #mesh?: Mesh;
  #before?: Mesh;
  #givenBefore?: MeshInput;
  #marker?: Point;
  /** Until the reader moves the camera, it keeps the mesh in frame. */
  #framing = true;
  #request = 0;
  #hiding?: ReturnType<typeof setTimeout>;
  readonly #root = document.createElement('div');
  readonly #model = new Model();
  readonly #camera = new Camera();
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer?: Renderer;
  readonly #toolbar: Toolbar;
  readonly #resizing = new ResizeObserver(() => this.#invalidate());
  readonly #printing = matchMedia('print');
  readonly #darkness = matchMedia('(prefers-color-scheme: dark)');

  constructor(container: HTMLElement, options: ViewerOptions = {}) {
    if (!container?.append) throw optionError('container', `is ${show(container)}, but must be an element of the page`);
    this.#options = { ...checked(options) };
    adoptStyle(container);
    this.#root.className = 'mw-viewer';
    fill(
      this.#root,
      markup`<div class="mw-toolbar" role="group" aria-label="View"></div>
      <div class="mw-stage">
        <canvas tabindex="0" role="application"></canvas>
        <p class="mw-notice" role="status" hidden>This browser has no WebGL 2, so only 2D meshes are drawn.</p>
        <p class="mw-hint" aria-hidden="true" hidden>Hold Ctrl or ⌘ to zoom</p>
        <div class="mw-card" role="status" hidden></div>
      </div>`,
    );
    container.append(this.#root);
    this.#canvas = find(this.#root, 'canvas');
    this.#renderer = Renderer.create(() => this.#invalidate());
    this.webgl = this.#renderer !== undefined;
    find(this.#root, '.mw-notice').hidden = this.webgl;
    this.#toolbar = new Toolbar(find(this.#root, '.mw-toolbar'), {
      change: (settings) => {
        this.set(settings);
        this.#options.onChange?.(settings);
      },
      facingCut: () => this.#camera.facingCut(),
      worst: () => this.showWorst(),
      fit: () => this.fit(),
      png: async () => download('mesh.png', await this.toPng()),
      svg: () => download('mesh.svg', new Blob([this.toSvg()], { type: 'image/svg+xml' })),
    });
    this.#listen();
    this.#resizing.observe(this.#canvas);
    this.#darkness.onchange = () => this.#invalidate();
    // A page is printed without a further animation frame.
    this.#printing.onchange = () => this.#draw(2, true);
    this.#invalidate();
  }

  /**
   * Shows a mesh, and keeps the camera where the reader put it. `before` is what `compare` shows beside it. The viewer
   * reads the mesh's own arrays: after changing them, show it again.
   */
  show(mesh: MeshInput | null, { before }: { before?: MeshInput } = {}): void {
    const whole = mesh ? toMesh(mesh) : undefined;
    const earlier = before && before.dimension === whole?.dimension ? toMesh(before, 'before') : undefined;
    if (whole?.dimension !== this.#mesh?.dimension) this.#framing = true;
    this.#mesh = whole;
    this.#marker = undefined;
    // Through a film the mesh before stays the same, and need not be prepared again.
    if (before !== this.#givenBefore || !earlier || !this.#before) this.#before = earlier;
    this.#givenBefore = before;
    this.#select();
  }

  /** Changes some options. One given as `undefined` goes back to its default. */
  set(options: ViewerOptions): void {
    this.#options = { ...this.#options, ...checked(options) };
    if ('focus' in options || 'angles' in options) this.#framing = true;
    this.#invalidate();
  }

  /** Frames the mesh as at first. */
  fit(): void {
    this.#framing = true;
    this.#invalidate();
  }

  /** Picks an element, opens a volume mesh at it, and zooms in. Gives `null` if there is no such element. */
  goTo(cell: number): PickedElement | null {
    const shown = this.#scene().panes.at(-1);
    const pieces = shown ? piecesOf(shown.pane.drawing, cell) : [];
    if (!shown || pieces.length === 0) return null;
    const { pane, viewport } = shown;
    const vertices = pieces.flatMap((piece) => [...verticesOf(pane.drawing, piece)]);
    const bounds = boundsOf(pane.drawing, vertices);
    const picked = this.#select(pane, pieces);
    if (pane.drawing.width === 4 && picked) this.#openAt(picked.centre, pane.bounds);
    this.#framing = false;
    this.#camera.fit(bounds, viewport.width / 4, viewport.height / 4);
    // On a narrow view, the card with the element's numbers covers the upper half.
    if (viewport.width < NARROW) this.#camera.pan(0, viewport.height / 4);
    return picked;
  }

  /** Zooms in on a point, such as a warning's, rings it, and opens a volume or turns a surface to show it. */
  goToPoint(point: readonly number[]): void {
    const shown = this.#scene().panes.at(-1);
    if (!shown) return;
    const { pane, viewport } = shown;
    const [camera, target] = [this.#camera, inSpace(point)];
    const { centre, piece } = nearestPiece(pane.drawing, target);
    if (piece >= 0) {
      const isBehind = dot(difference(target, centreOf(pane.bounds)), camera.back) < 0;
      if (pane.drawing.width === 4) this.#openAt(centre, pane.bounds);
      else if (isSurface(pane.drawing) && isBehind) camera.turnTo(camera.azimuth + 180, -camera.elevation);
      // The element takes a tenth of the view, unless the whole mesh would then take less than all of it.
      camera.fit(pane.bounds, viewport.width, viewport.height);
      const coarsest = camera.pixel;
      camera.fit(boundsOf(pane.drawing, verticesOf(pane.drawing, piece)), viewport.width / 10, viewport.height / 10);
      camera.pixel = Math.min(camera.pixel, coarsest);
    }
    camera.target = target;
    this.#framing = false;
    this.#select();
    this.mark(point);
  }

  /** Goes to the worst element: by the error, length or aspect ratio if that is shown, and otherwise by quality. */
  showWorst(): PickedElement | null {
    const drawing = this.#scene().panes.at(-1)?.pane.drawing;
    const worst = drawing && worstElement(drawing, this.#model.colour);
    return worst === undefined ? null : this.goTo(worst);
  }

  /** Rings a point until the next mesh is shown. */
  mark(point: readonly number[] | null): void {
    this.#marker = point ? inSpace(point) : undefined;
    this.#invalidate();
  }

  /** The picture as it is now, with twice its size in pixels. */
  toPng({ bare = false }: PictureOptions = {}): Promise<Blob> {
    const { theme } = this.#draw(2, !bare);
    this.#invalidate();
    return composePng(this.#canvas, bare ? undefined : theme.background);
  }

  /** The picture of a 2D mesh as it is now, as the text of an SVG file. */
  toSvg(): string {
    if (this.#mesh?.dimension === 3)
      throw new MeshwrightError('UNSUPPORTED', 'Only a 2D mesh can be saved as SVG. Use toPng.');
    const scene = this.#scene();
    return svgDocument(scene.width, scene.height, artwork(scene, { background: true, faces: true, legend: true }));
  }

  /** Removes the viewer and frees its graphics memory. */
  dispose(): void {
    if (this.#request < 0) return;
    cancelAnimationFrame(this.#request);
    this.#request = -1;
    this.#resizing.disconnect();
    this.#darkness.onchange = this.#printing.onchange = null;
    this.#renderer?.dispose();
    this.#root.remove();
  }

  #invalidate() {
    this.#request ||= requestAnimationFrame(() => {
      this.#request = 0;
      // Twice the pixels at least, which smooths edges finer than the screen can show.
      this.#draw(Math.min(Math.max(devicePixelRatio, 2), 3), true);
    });
  }

  #themeName() {
    const { theme = 'auto' } = this.#options;
    if (this.#printing.matches) return 'light';
    return theme === 'auto' ? (this.#darkness.matches ? 'dark' : 'light') : theme;
  }

  #scene(): Scene {
    const settings = this.#options;
    const model = this.#model;
    const meshes = [settings.compare ? this.#before : undefined, this.#mesh].filter((mesh) => mesh !== undefined);
    model.update(meshes, settings);
    const look = { settings, scale: model.scale, byTag: model.colour === 'tag' && !model.scale };
    // The toolbar comes first, because its rows decide how much room is left.
    find(this.#root, '.mw-toolbar').hidden = settings.toolbar === false;
    this.#toolbar.update(model.panes.at(-1)?.drawing, look, this.#before !== undefined);
    const [width, height] = [this.#canvas.clientWidth || 300, this.#canvas.clientHeight || 200];
    const panes = model.panes.map((pane, index) => ({
      pane,
      viewport: viewportOf(index, meshes.length, width, height),
      caption: meshes.length > 1 ? ['Before', 'After'][index] : undefined,
    }));
    const main = panes.at(-1);
    if (main && this.#framing)
      frame(
        this.#camera,
        { dimension: main.pane.drawing.dimension, bounds: main.pane.bounds },
        settings,
        main.viewport,
      );
    const theme = THEMES[this.#themeName()];
    return { ...look, width, height, panes, camera: this.#camera, theme, marker: this.#marker };
  }

  #draw(pixelRatio: number, legend: boolean): Scene {
    const scene = this.#scene();
    this.#root.dataset.theme = this.#themeName();
    this.#root.style.setProperty('--mw-background', scene.theme.background);
    this.#root.style.setProperty('--mw-text', scene.theme.text);
    this.#root.classList.toggle('mw-scroll-through', this.#options.scrollThrough === true);
    const canvas = this.#canvas;
    [canvas.width, canvas.height] = [scene.width * pixelRatio, scene.height * pixelRatio];
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.#renderer?.draw(scene, pixelRatio, context);
    context.scale(pixelRatio, pixelRatio);
    paint(context, artwork(scene, { faces: !this.webgl, legend }));
    const subject = scene.scale ? `Mesh coloured by ${scene.scale.quantity.label}` : 'Mesh';
    canvas.ariaLabel = `${subject}. Arrow keys move it, plus and minus zoom, 0 fits it, and Enter picks an element.`;
    return scene;
  }

  #listen() {
    const camera = this.#camera;
    const move = (change: () => void) => {
      this.#framing = false;
      change();
      this.#invalidate();
    };
    const under = (at?: [number, number]) => {
      const { panes } = this.#scene();
      const shown = panes.findLast(({ viewport }) => !at || (at[0] >= viewport.x && at[1] >= viewport.y)) ?? panes[0];
      if (!shown) return undefined;
      const { x, y, width, height } = shown.viewport;
      const middle = [x + width / 2, y + height / 2];
      return { ...shown, middle, at: at ?? middle };
    };
    listen(this.#canvas, {
      drag: (right, down) =>
        move(() => {
          if (this.#mesh?.dimension === 3) camera.turnTo(camera.azimuth - 0.4 * right, camera.elevation + 0.4 * down);
          else camera.pan(right, down);
        }),
      pan: (right, down) => move(() => camera.pan(right, down)),
      zoom: (factor, place) => {
        const hit = under(place);
        if (!hit) return;
        const { at, middle, pane } = hit;
        move(() => camera.zoom(factor, at[0] - middle[0], at[1] - middle[1], diagonalOf(pane.bounds) || 1));
      },
      pick: (place) => {
        const hit = under(place);
        if (!hit) return;
        const { at, pane, viewport } = hit;
        const [triangle] = probe(pane.surface, camera, viewport, {
          x: at[0],
          y: at[1],
          spacing: 1,
          columns: 1,
          rows: 1,
        });
        const element = triangle < 0 ? -1 : elementOf(pane.drawing, pane.surface.pieces[triangle]);
        const picked = this.#select(pane, piecesOf(pane.drawing, element));
        this.#options.onPick?.(picked);
        const facet = pickedFacet(pane, camera, viewport, at, triangle);
        if (facet) this.#options.onPickFacet?.(facet);
      },
      scrollsThrough: () => this.#options.scrollThrough === true,
      passed: () => {
        const hint = find(this.#root, '.mw-hint');
        hint.hidden = false;
        clearTimeout(this.#hiding);
        this.#hiding = setTimeout(() => Object.assign(hint, { hidden: true }), HINT_TIME);
      },
      clear: () => this.#select(),
      fit: () => this.fit(),
    });
  }

  #select(pane?: Pane, pieces: number[] = []): PickedElement | null {
    for (const each of this.#model.panes) each.picked = each === pane ? pieces : [];
    const picked = pane && pieces.length > 0 ? describe(pane.drawing, pieces) : null;
    const element = find(this.#root, '.mw-card');
    element.hidden = !picked;
    if (pane && picked) {
      fill(element, card(pane.drawing, picked));
      find(element, 'button').onclick = () => this.#select();
    }
    this.#invalidate();
    return picked;
  }

  /** Cuts away what lies between the eye and an element's centre, along the axis nearest the line of sight. */
  #openAt(centre: number[], { min, max }: Bounds) {
    const cut = this.#camera.facingCut();
    const axis = 'xyz'.indexOf(cut.axis);
    this.set({ cut: { ...cut, position: (centre[axis] - min[axis]) / (max[axis] - min[axis]) } });
  }
}

/** Divides the canvas along its longer side. */
function viewportOf(index: number, count: number, width: number, height: number): Viewport {
  const size = Math.floor((Math.max(width, height) - (count - 1) * GAP) / count);
  const start = index * (size + GAP);
  return width >= height ? { x: start, y: 0, width: size, height } : { x: 0, y: start, width, height: size };
}
