import type { Mesh, Recipe } from 'meshwright';
import type { Viewer } from 'meshwright/viewer';
import { fill, markup } from '../../js/display/markup.js';
import { formatNumber } from '../../js/display/numbers.js';
import { lookUp } from '../../js/display/stats.js';
import { centreOf, type Retagging } from '../../js/recipe/starts/retag.js';
import { type BoundaryOption, optionsFor } from './boundary-options.js';
import { changed } from './edits.js';
import { fieldMarkup, type Input, valueIn } from './field.js';
import type { Schema } from './schema.js';
import { labelOf, swatch, type Tagged, tagsOf } from './tags.js';

/** So many are listed. Any other can be clicked in the view. */
const MOST_LISTED = 40;

const isSame = (a: Tagged, b?: Pick<Tagged, 'kind' | 'tag'>) => a.kind === b?.kind && a.tag === b.tag;

/** The list of the start mesh's boundaries and regions, and the options of the one that is chosen. */
export class Boundaries {
  tags: Tagged[] = [];
  private recipe?: Recipe;
  private mesh?: Mesh;
  private chosen?: Pick<Tagged, 'kind' | 'tag'>;
  /** The facet of the start mesh that was last clicked. */
  private facet?: number;
  private options: BoundaryOption[] = [];

  constructor(
    private readonly root: HTMLDetailsElement,
    private readonly viewer: Viewer,
    private readonly schema: Schema,
    private readonly onChange: (recipe: Recipe) => void,
  ) {
    const under = ({ target }: Event) => this.tags[Number((target as Element).closest('button')?.dataset.index)];
    root.onpointerover = (event) => this.highlight(under(event) ?? this.chosen);
    root.onpointerleave = () => this.highlight(this.chosen);
    root.onclick = (event) => {
      const tagged = under(event);
      if (tagged) this.choose(isSame(tagged, this.chosen) ? undefined : tagged);
      const { patch } = (event.target as HTMLElement).dataset;
      if (patch) this.tagPatch(patch === 'flat');
    };
    root.onchange = ({ target }) => {
      const option = this.options.find(({ path }) => path === (target as Input).name);
      if (option) onChange(option.apply(valueIn(target as Input, option)));
    };
  }

  /** Starts afresh, for another recipe. */
  reset(recipe: Recipe) {
    [this.mesh, this.tags, this.recipe] = [undefined, [], recipe];
    this.root.open = recipe.mesh.type === 'file';
    this.choose(undefined);
  }

  /** Shows an edited recipe, or its start mesh once that is made. */
  show(recipe: Recipe, mesh = this.mesh) {
    if (mesh && mesh !== this.mesh) this.tags = tagsOf(mesh);
    [this.recipe, this.mesh] = [recipe, mesh];
    this.write();
  }

  /** Chooses the boundary that was clicked in the view of some mesh. */
  pick({ facet, tag }: { facet: number; tag: number }, shown?: Mesh) {
    this.root.open = true;
    this.choose({ kind: 'boundary', tag }, shown === this.mesh ? facet : undefined);
    this.root.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
  }

  choose(tagged: Boundaries['chosen'], facet?: number) {
    [this.chosen, this.facet] = [tagged, facet];
    this.highlight(tagged);
    this.write();
  }

  private highlight(tagged: Boundaries['chosen']) {
    this.viewer.set({ highlight: tagged && { [tagged.kind]: tagged.tag } });
  }

  private retagged<Key extends keyof Retagging>(key: Key, edit: (list: NonNullable<Retagging[Key]>) => Retagging[Key]) {
    const recipe = this.recipe as Recipe;
    return changed(
      recipe,
      `mesh.retag.${key}`,
      edit((lookUp(recipe, `mesh.retag.${key}`) ?? []) as NonNullable<Retagging[Key]>),
    );
  }

  private tagPatch(flat: boolean) {
    const { mesh, facet } = this;
    if (!mesh || facet === undefined) return;
    const tag = Math.max(0, ...this.tags.filter(({ kind }) => kind === 'boundary').map((each) => each.tag)) + 1;
    this.choose({ kind: 'boundary', tag });
    this.onChange(this.retagged('patches', (patches) => [...patches, { at: centreOf(mesh, facet), tag, flat }]));
  }

  private naming({ kind, tag, name }: Tagged, { dimension }: Mesh): BoundaryOption {
    const entry = { dimension: kind === 'region' ? dimension : dimension - 1, tag };
    const isOther = (each: typeof entry) => each.tag !== tag || each.dimension !== entry.dimension;
    return {
      ...{ path: 'boundary-name', schema: { title: 'Name', type: 'name' }, value: name },
      apply: (text) =>
        this.retagged('names', (names) => [...names.filter(isOther), { ...entry, name: String(text ?? '').trim() }]),
    };
  }

  private keeping({ tag }: Tagged): BoundaryOption {
    return {
      path: 'boundary-keep',
      schema: {
        title: 'Keep as it is',
        type: 'boolean',
        description: 'No step may change its facets or move their vertices.',
      },
      value: (lookUp(this.recipe, 'mesh.retag.required') as number[] | undefined)?.includes(tag),
      apply: (keep) =>
        this.retagged('required', (tags) => [...tags.filter((each) => each !== tag), ...(keep ? [tag] : [])]),
    };
  }

  private write() {
    const { root, recipe, mesh, tags } = this;
    const chosen = tags.find((each) => isSame(each, this.chosen));
    const isOwn = recipe?.mesh.type === 'file';
    const isBoundary = chosen?.kind === 'boundary';
    const hasPlainFacets = !mesh?.blocks?.length;
    this.options = [
      ...(chosen && mesh && isOwn ? [this.naming(chosen, mesh)] : []),
      ...(isBoundary && isOwn ? [this.keeping(chosen)] : []),
      ...(isBoundary && recipe ? optionsFor(chosen, recipe, this.schema) : []),
    ];
    const row = (each: Tagged, index: number) =>
      (index < MOST_LISTED || each === chosen) &&
      markup`<li><button type="button" id="tag-${index}" data-index="${index}" aria-pressed="${String(each === chosen)}">
        ${swatch(each)}${labelOf(each)}<small>${formatNumber(each.count)} ${each.kind === 'region' ? 'cells' : 'facets'}</small></button></li>`;
    const patch =
      isOwn &&
      isBoundary &&
      hasPlainFacets &&
      (this.facet === undefined
        ? markup`<p class="hint">To tag a part of it, click that on the start mesh, at the start of the timeline.</p>`
        : markup`<p class="hint">Make a new tag where you clicked:</p><div class="row">
          <button type="button" class="button" data-patch="flat">Flat face</button>
          <button type="button" class="button" data-patch="smooth">Smooth patch</button></div>`);
    const focused = root.querySelector(':focus')?.id;
    // Removing an input that is being typed in would send its change.
    const { onchange } = root;
    root.onchange = null;
    fill(
      root,
      markup`<summary>Boundaries and regions</summary><ul>${tags.map(row)}</ul>
      ${tags.length > MOST_LISTED && markup`<p class="hint">There are ${tags.length - MOST_LISTED} more.</p>`}
      ${chosen ? markup`<div class="chosen"><div class="fields">${this.options.map(fieldMarkup)}</div>${patch}</div>` : markup`<p class="hint">Choose one here, or click it in the view.</p>`}`,
    );
    root.onchange = onchange;
    root.hidden = tags.length === 0;
    if (focused) document.getElementById(focused)?.focus();
  }
}
