// What a step lets one say of a single boundary. Each is a short way to an option that the step's form also has.
import type { Recipe } from 'meshwright';
import { lookUp } from '../../js/display/stats.js';
import { changed } from './edits.js';
import type { Field } from './field.js';
import { itemsOf, kindOf, type Schema, schemaAt } from './schema.js';
import { isNamed, type Tag, type Tagged } from './tags.js';

export interface BoundaryOption extends Field {
  apply(value: unknown): Recipe;
}

interface Condition {
  tags?: Tag[];
  type: string;
}

/** An option of a step that is a list. */
interface List<Item> {
  items: Item[];
  itemSchema: Schema;
  with(items: Item[]): Recipe;
}

function condition({ items, itemSchema, ...list }: List<Condition>, boundary: Tagged): BoundaryOption {
  const own = items.find(({ tags }) => tags?.some((tag) => isNamed(boundary, tag))) ?? items.find(({ tags }) => !tags);
  return {
    path: 'boundary-condition',
    schema: { ...schemaAt(itemSchema, 'type'), title: 'Condition' },
    value: own?.type,
    apply(type) {
      const others = items
        .map((each) => (each.tags ? { ...each, tags: each.tags.filter((tag) => !isNamed(boundary, tag)) } : each))
        .filter(({ tags }) => tags?.length !== 0);
      // It joins a plain condition of that type, but does not take over another's values.
      const plain = others.find((each) => each.tags && each.type === type && Object.keys(each).length === 2);
      const joined = others.map((each) =>
        each === plain ? { ...each, tags: [...(each.tags ?? []), boundary.tag] } : each,
      );
      return list.with(plain || !type ? joined : [{ tags: [boundary.tag], type: String(type) }, ...others]);
    },
  };
}

function size({ items, ...list }: List<{ tag: Tag; size: number }>, boundary: Tagged): BoundaryOption {
  const others = items.filter(({ tag }) => !isNamed(boundary, tag));
  return {
    path: 'boundary-size',
    schema: { title: 'Edge length on it', type: 'number' },
    value: items.find(({ tag }) => isNamed(boundary, tag))?.size,
    apply: (value) =>
      list.with(value === undefined ? others : [...others, { tag: boundary.tag, size: value as number }]),
  };
}

/** What the recipe's last step offers for a boundary. */
export function optionsFor(tagged: Tagged, recipe: Recipe, schema: Schema): BoundaryOption[] {
  const index = recipe.steps.length - 1;
  const kind = kindOf(schema, 'step', recipe.steps[index]?.type);
  const offer = <Item>(keys: string[], make: (list: List<Item>, tagged: Tagged) => BoundaryOption) =>
    keys.flatMap((key) => {
      const [itemSchema, path] = [itemsOf(schemaAt(kind, key) ?? {}), `steps.${index}.${key}`];
      const items = lookUp(recipe, path) ?? [];
      if (!itemSchema || !Array.isArray(items)) return [];
      return make(
        { items, itemSchema, with: (next) => changed(recipe, path, next.length > 0 ? next : undefined) },
        tagged,
      );
    });
  return [...offer(['boundaries', 'flow.boundaries'], condition), ...offer(['sizes', 'sizeOn'], size)];
}
