// The markup of options of any depth, from their schema: groups for objects, lists of those, and tags to tick.
import { icon } from '../../js/display/icons.js';
import { type Markup, markup } from '../../js/display/markup.js';
import { lookUp } from '../../js/display/stats.js';
import { errorMarkup, type Field, fieldMarkup } from './field.js';
import { allows, formsOf, itemsOf, type Schema, seedOf, variantsOf } from './schema.js';
import { isNamed, labelOf, swatch, type Tagged } from './tags.js';

/** The keys whose whole numbers are tags. The schema does not tell them from counts. */
const TAG_KEY = /^(tags?|slide|fixed|interfaces|keep|walls|\w*[rR]egions?)$/;
/** More tags than this are typed, not ticked. */
const MOST_TICKED = 24;

/** One showing of a form, with what each of its inputs and buttons stands for. */
export class Form {
  readonly fields = new Map<string, Field>();
  /** By a button's `data-action`, or the name of a list of kinds: the path to set, and its values. */
  readonly actions = new Map<string, { path: string; values: unknown[] }>();

  constructor(private readonly tags: Tagged[]) {}

  list(fields: Field[]): Markup {
    return markup`<div class="fields">${fields.map((field) => this.entry(field))}</div>`;
  }

  /** Those that are set or needed, and then the rest, folded. */
  options(fields: Field[], isShown: (field: Field) => boolean): Markup {
    const shown = fields.filter((field) => field.value !== undefined || isShown(field));
    const others = fields.filter((field) => !shown.includes(field));
    return markup`${shown.length > 0 && this.list(shown)}
      ${others.length > 0 && markup`<details data-fold="${fields[0].path}"><summary>More options</summary>${this.list(others)}</details>`}`;
  }

  private entry(field: Field): Markup {
    const { path, schema, value } = field;
    const key = path.replace(/^.*\./, '');
    const items = itemsOf(schema);
    const isList = items && formsOf(schema).length === 1 && (value === undefined || Array.isArray(value));
    const tags = this.tags.filter(
      ({ kind }) => kind === (/region/i.test(key) || field.path.includes('.sizeIn.') ? 'region' : 'boundary'),
    );
    const isTags = TAG_KEY.test(key) && tags.length > 0 && tags.length <= MOST_TICKED;
    if (isList && variantsOf(items).length > 0) return this.groups(field, items);
    if (isList && isTags && allows(items, 'integer')) return this.ticks(field, tags);
    const isGroup =
      typeof value === 'object' || (value === undefined && formsOf(schema).every(({ properties }) => properties));
    if (isGroup && variantsOf(schema).length > 0 && !Array.isArray(value)) return this.group(field);
    const isTag = isTags && allows(schema, 'integer') && tags.some(({ tag }) => value === undefined || value === tag);
    const chosen = isTag && {
      schema: { ...schema, anyOf: [{ enum: tags.map(({ tag }) => tag) }] },
      labels: tags.map(labelOf),
    };
    this.fields.set(path, { ...field, ...chosen });
    return fieldMarkup({ ...field, ...chosen });
  }

  private action(verb: string, path: string, ...values: unknown[]): string {
    this.actions.set(`${verb} ${path}`, { path, values });
    return `${verb} ${path}`;
  }

  private adder(path: string, value: unknown, { title, description }: Schema) {
    return markup`<button type="button" class="button adder" title="${description}"
      data-action="${this.action('add', path, value)}">+ ${title}</button>${errorMarkup(path)}`;
  }

  private ticks({ path, schema, value }: Field, tags: Tagged[]): Markup {
    const given = (value ?? []) as unknown[];
    const tick = (tag: unknown, label: Markup, ticked: boolean) =>
      markup`<label><input type="checkbox" name="${path}" data-tag="${JSON.stringify(tag)}" ${ticked && 'checked'}>${label}</label>`;
    const known = tags.map((each) =>
      tick(
        each.tag,
        markup`${swatch(each)}${labelOf(each)}`,
        given.some((tag) => isNamed(each, tag)),
      ),
    );
    const unknown = given.filter((tag) => !tags.some((each) => isNamed(each, tag)));
    return markup`<fieldset class="ticks" title="${schema.description}"><legend>${schema.title}</legend>
      ${known}${unknown.map((tag) => tick(tag, markup`${String(tag)}`, true))}
      ${/\.boundaries\.\d+\.tags$/.test(path) && markup`<p class="hint">With none ticked, it holds wherever no other does.</p>`}${errorMarkup(path)}</fieldset>`;
  }

  private groups({ path, schema, value }: Field, items: Schema): Markup {
    const list = (value ?? []) as unknown[];
    const each = list.map((item, index) =>
      this.group({
        path: `${path}.${index}`,
        schema: { ...items, title: `${schema.title}: ${index + 1}` },
        value: item,
      }),
    );
    return markup`${each}${this.adder(path, [...list, seedOf(variantsOf(items)[0])], schema)}`;
  }

  private group({ path, schema, value }: Field): Markup {
    const variants = variantsOf(schema);
    if (value === undefined) return this.adder(path, seedOf(variants[0]), schema);
    const typeOf = ({ properties }: Schema) => properties?.type?.const;
    const variant = variants.find((each) => typeOf(each) === lookUp(value, 'type')) ?? variants[0];
    const fields = Object.entries(variant.properties ?? {})
      .filter(([, each]) => each.const === undefined)
      .map(([key, each]) => ({ path: `${path}.${key}`, schema: { title: key, ...each }, value: lookUp(value, key) }));
    const tag = lookUp(value, 'tag');
    const kinds =
      variants.length > 1 &&
      markup`<div class="fields"><div class="field"><label for="${path}.type">Kind</label>
        <select class="entry" id="${path}.type" name="${this.action('kind', path, ...variants.map((each) => ({ ...seedOf(each), ...(tag !== undefined && { tag }) })))}">
        ${variants.map((each) => markup`<option ${each === variant && 'selected'}>${String(typeOf(each))}</option>`)}</select></div></div>`;
    const isNeeded = (field: Field) =>
      fields.length <= 2 ||
      /\.tags$/.test(field.path) ||
      (variant.required ?? []).some((key) => field.path === `${path}.${key}`);
    return markup`<fieldset class="group"><legend title="${schema.description}">${schema.title}</legend>
      <button type="button" class="quiet" data-action="${this.action('remove', path, undefined)}"
        aria-label="Remove ${schema.title}" title="Remove">${icon('close')}</button>
      ${kinds}${this.options(fields, isNeeded)}${errorMarkup(path)}</fieldset>`;
  }
}
