import { MeshwrightError, type Parameter, type Recipe, type RecipePart } from 'meshwright';
import { icon } from '../../js/display/icons.js';
import { fill, find, markup } from '../../js/display/markup.js';
import { lookUp } from '../../js/display/stats.js';
import { changed } from './edits.js';
import { type Field, type Input, valueIn } from './field.js';
import { Form } from './form.js';
import { messageOf, withCode } from './page.js';
import { kindOf, type Schema } from './schema.js';
import type { Tagged } from './tags.js';

function parameterField(name: string, { value, label, min, max, step, choices }: Parameter): Field {
  return {
    path: `parameters.${name}`,
    schema: { title: label ?? name, type: typeof value, enum: choices && [...choices] },
    value,
    slider: min !== undefined && max !== undefined ? { min, max, step } : undefined,
  };
}

const isTyped = ({ type }: Input) => type === 'text' || type === 'textarea';

/** How much an edit changes: a value, the form's own layout, or the steps and with them the view. */
export type Reach = 'value' | 'layout' | 'steps';

/** The form of a recipe, made from its parameters and from the schema of its start mesh and steps. */
export class Controls {
  private recipe!: Recipe;
  private shown = new Form([]);
  private tags: Tagged[] = [];
  private suggestions: RecipePart[] = [];

  /** After an edit that reaches beyond a value, `onChange` must show the form anew. */
  constructor(
    private readonly form: HTMLFormElement,
    private readonly schema: Schema,
    private readonly onChange: (recipe: Recipe, reach: Reach) => void,
  ) {
    form.onsubmit = (event) => event.preventDefault();
    form.onchange = ({ target }) => this.commit(target as Input);
    form.oninput = ({ target }) => {
      const { type, name, value } = target as Input;
      for (const twin of form.querySelectorAll<Input>(`input[name="${CSS.escape(name)}"]`)) {
        if (twin === target || type === 'checkbox' || !Number.isFinite(Number(value))) continue;
        twin.value = value;
        delete twin.dataset.taken;
      }
    };
    form.onkeydown = (event) => {
      const input = event.target as Input;
      if (event.key !== 'Enter' || event.shiftKey || !isTyped(input)) return;
      event.preventDefault();
      this.commit(input);
    };
    form.onclick = ({ target }) => {
      const { add, remove, action = '' } = (target as Element).closest('button')?.dataset ?? {};
      const { recipe } = this;
      // A sweep and a table name steps by their place.
      const { sweep: _sweep, table: _table, ...single } = recipe;
      if (add) {
        const steps = [...recipe.steps, this.suggestions[+add]];
        onChange({ ...single, steps, view: { cut: recipe.view?.cut } }, 'steps');
        this.focusOn(`steps.${recipe.steps.length}`);
      } else if (remove) {
        onChange({ ...single, steps: recipe.steps.toSpliced(+remove, 1) }, 'steps');
        this.focusOn(`steps.${Math.max(+remove - 1, 0)}`);
      }
      const { path, values: [value] = [] } = this.shown.actions.get(action) ?? {};
      if (!path) return;
      // Earlier items of a list may have been edited since the form was shown.
      const list = Array.isArray(value) && [...((lookUp(recipe, path) ?? []) as unknown[]), value.at(-1)];
      this.apply(path, list || value, 'layout');
      this.focusOn(list ? `${path}.${list.length - 1}` : path);
    };
  }

  /** Offers the tags of the recipe's start mesh, which are known only once that is made. */
  setTags(tags: Tagged[]) {
    const named = (list: Tagged[]) => JSON.stringify(list.map(({ count, ...rest }) => rest));
    const same = named(tags) === named(this.tags);
    this.tags = tags;
    if (!same) this.show(this.recipe, true);
  }

  /** With `inPlace`, what was unfolded stays so, and the focus stays where it was, with any text being typed. */
  show(recipe: Recipe, inPlace = false) {
    const open = [...this.form.querySelectorAll<HTMLElement>('[data-fold][open]')].map(({ dataset }) => dataset.fold);
    const [before, wasOffering] = [this.recipe, this.form.querySelector('#add-step:not([hidden])')];
    // The tags were those of another recipe's mesh.
    if (!inPlace) this.tags = [];
    const focused = this.form.querySelector<Input>(':focus');
    // Removing an input that is being typed in would send its change.
    const { onchange } = this.form;
    this.form.onchange = null;
    this.write(recipe);
    this.form.onchange = onchange;
    if (!inPlace) return;
    // The offer stays until the next run has ended and makes its own, unless that is for other steps.
    if (recipe.steps.length === before.steps.length && wasOffering) this.offer(this.suggestions);
    for (const fold of this.form.querySelectorAll<HTMLDetailsElement>('[data-fold]')) {
      fold.open ||= open.includes(fold.dataset.fold);
    }
    const twin = focused?.id ? this.form.querySelector<Input>(`[id="${CSS.escape(focused.id)}"]`) : null;
    twin?.focus();
    if (twin && focused && recipe === before && twin.type === focused.type) twin.value = focused.value;
  }

  private write(recipe: Recipe) {
    this.recipe = recipe;
    this.shown = new Form(this.tags);
    const swept = recipe.sweep?.values ?? {};
    const parameters = Object.entries(recipe.parameters ?? {})
      .filter(([name]) => !Object.hasOwn(swept, name))
      .map(([name, parameter]) => parameterField(name, parameter));
    const sweep = Object.entries(swept).map(([key, value]) => {
      const [, step, name] = key.split('.');
      const option = kindOf(this.schema, 'step', recipe.steps[+step]?.type).properties?.[name];
      const title = recipe.parameters?.[key]?.label ?? option?.title ?? key;
      return { path: `sweep.values.${key}`, schema: { title, type: 'array' }, value };
    });
    const group = (title: string, fields: Field[]) =>
      fields.length > 0 && markup`<section class="part"><h2>${title}</h2>${this.shown.list(fields)}</section>`;
    // A recipe with parameters has chosen what matters.
    const folded = parameters.length > 0;
    fill(this.form, [
      markup`<p id="recipe-error" class="message bad" role="alert"></p>`,
      group('Parameters', parameters),
      group('One run for each value', sweep),
      this.part('mesh', recipe.mesh, recipe.mesh.type !== 'file'),
      recipe.steps.map((step, index) => this.part(`steps.${index}`, step, folded)),
      markup`<section class="part" id="add-step" hidden></section>`,
    ]);
  }

  /** Offers steps to add at the end. */
  offer(suggestions: RecipePart[]) {
    this.suggestions = suggestions;
    const section = find(this.form, '#add-step');
    const buttons = suggestions.map(({ type }, index) => {
      const { title, description } = kindOf(this.schema, 'step', type);
      return markup`<button type="button" class="button" data-add="${index}" title="${description}">${title}</button>`;
    });
    const open = this.recipe.mesh.type === 'file' || this.recipe.steps.length === 0 || section.querySelector('[open]');
    fill(
      section,
      markup`<details ${open && 'open'}><summary>Add a step</summary><div class="row">${buttons}</div></details>`,
    );
    section.hidden = suggestions.length === 0;
  }

  clearErrors() {
    for (const message of this.form.querySelectorAll('.message')) message.textContent = '';
    for (const input of this.form.querySelectorAll('[aria-invalid]')) input.removeAttribute('aria-invalid');
  }

  /** Puts an error beside the input that caused it, or else as near as is known. */
  showError(error: unknown, at?: string) {
    const { option = '', offset } = error instanceof MeshwrightError ? error.place : {};
    const source = lookUp(this.recipe, option);
    const swept = Object.hasOwn(this.recipe.sweep?.values ?? {}, option) && `sweep.values.${option}`;
    const origin = typeof source === 'string' && /^\$\w+$/.test(source) && `parameters.${source.slice(1)}`;
    const parts = option.split('.');
    const places = [
      at,
      swept,
      origin,
      ...parts.map((_, cut) => parts.slice(0, parts.length - cut).join('.')),
      'recipe',
    ];
    const path =
      places.find((place) => place && this.form.querySelector(`[id="${CSS.escape(place)}-error"]`)) || 'recipe';
    const message = find(this.form, `[id="${CSS.escape(path)}-error"]`);
    const input = this.form.querySelector<Input>(`[id="${CSS.escape(path)}"]`);
    input?.setAttribute('aria-invalid', 'true');
    const formula = origin ? lookUp(this.recipe, `${origin}.value`) : source;
    const letters = typeof formula === 'string' && !formula.includes('$') && input ? [...formula] : undefined;
    const excerpt =
      letters &&
      offset !== undefined &&
      markup`<span class="excerpt">${letters.slice(Math.max(offset - 16, 0), offset)}<mark>${letters[offset] ?? '\u00a0'}</mark>${letters.slice(offset + 1, offset + 14)}</span>`;
    const text = messageOf(error);
    fill(message, [
      withCode(input && option === path ? text.replace(/^(The recipe’s|Option) `[^`]+`/, 'This') : text),
      excerpt,
    ]);
    for (let fold = message.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
      fold.open = true;
    message.scrollIntoView({ block: 'nearest' });
  }

  private part(path: string, part: RecipePart, folded: boolean) {
    const isStart = path === 'mesh';
    const {
      title,
      description,
      properties = {},
      required = [],
    } = kindOf(this.schema, isStart ? 'start' : 'step', part.type);
    const fields = Object.entries(properties)
      .map(([key, schema]) => ({ path: `${path}.${key}`, schema, value: part[key as keyof RecipePart] }))
      .filter(({ path, schema }) => schema.title && !Object.hasOwn(this.recipe.sweep?.values ?? {}, path));
    const isShown = (field: Field) =>
      (isStart && part.type !== 'file') || required.some((key) => field.path === `${path}.${key}`);
    const files = [part, ...((part.solutions as RecipePart[] | undefined) ?? [])].flatMap(({ name }) => name ?? []);
    const heading = isStart ? `Start: ${title}` : title;
    const remove = markup`<button type="button" class="quiet" data-remove="${path.split('.')[1]}"
      aria-label="Remove the step ${title}" title="Remove this step">${icon('close')}</button>`;
    const body = markup`${part.type === 'file' && markup`<p class="hint">${files.join(', ')}</p>`}
      ${this.shown.options(fields, isShown)}`;
    return markup`<section class="part">${
      folded
        ? markup`<details data-fold="${path}"><summary>${heading}</summary><p class="hint">${description}</p>${body}</details>`
        : markup`<header><h2 title="${description}">${heading}</h2>${!isStart && remove}</header>${body}`
    }<p id="${path}-error" class="message bad" role="alert"></p></section>`;
  }

  private commit(input: Input) {
    const kinds = this.shown.actions.get(input.name);
    if (kinds) return this.apply(kinds.path, kinds.values[(input as HTMLSelectElement).selectedIndex], 'layout');
    if (input.dataset.tag) {
      const ticked = this.form.querySelectorAll<Input>(`[name="${CSS.escape(input.name)}"]:checked`);
      const tags = [...ticked].map(({ dataset }) => JSON.parse(dataset.tag ?? ''));
      return this.apply(input.name, tags.length > 0 ? tags : undefined, 'value');
    }
    const field = this.shown.fields.get(input.name);
    // Enter has already taken what leaving the field would take again.
    if (!field || (isTyped(input) && input.dataset.taken === input.value)) return;
    input.dataset.taken = input.value;
    try {
      this.apply(field.path, valueIn(input, field), 'value');
    } catch (error) {
      this.showError(error, field.path);
    }
  }

  private apply(path: string, value: unknown, reach: Reach) {
    this.recipe = changed(this.recipe, path, value);
    this.onChange(this.recipe, reach);
  }

  /** Moves the focus to the first input at or within a path, or else at the nearest path above it. */
  private focusOn(path: string) {
    const within = this.form.querySelectorAll<HTMLElement>(
      `[name^="${CSS.escape(path)}"], [data-action$=" ${CSS.escape(path)}"], [data-remove="${CSS.escape(path.replace('steps.', ''))}"]`,
    );
    const visible = [...within].filter((each) => each.checkVisibility());
    const target = visible.find((each) => each.localName !== 'button') ?? visible[0];
    if (target) target.focus();
    else if (path.includes('.')) this.focusOn(path.replace(/\.[^.]*$/, ''));
    else this.form.focus();
  }
}
