import type { Case } from 'meshwright';
import { fill, find, markup } from '../../js/display/markup.js';
import SECONDS from '../thumbnails/seconds.json';
import { closeDialog, element, openDialog } from './page.js';

const THUMBNAILS = import.meta.glob<string>('../thumbnails/*.webp', {
  eager: true,
  query: '?no-inline',
  import: 'default',
});

const GROUPS: Record<string, string> = {
  'Adapt to a field': 'Given a function and a budget, the mesh puts its vertices where they cut the error most.',
  'Remesh to a metric':
    'You say how long the edges should be, in each place and direction. These are public benchmarks.',
  'Start from a boundary': 'An outline or a closed surface is filled with a first mesh.',
  'Cut by a formula': 'Where a formula is zero, the mesh gets an interface or a new boundary.',
  'Move the vertices': 'Vertices gather where they are needed and keep their neighbours, so a solver keeps its data.',
  'Curved meshes': 'High-order elements are untangled and improved, and each is proved not to fold.',
  'Moving bodies': 'Bodies travel and turn, and the mesh follows with a fixed number of vertices.',
  'Unsteady flow': 'Shock waves run through a gas, and the mesh keeps up with them.',
  'Steady flow': 'The flow is solved, the mesh adapted to it, and the flow solved again.',
};

/** Machines differ, so only the order of magnitude is told. */
function runTime(name: string): string | undefined {
  const seconds = (SECONDS as Record<string, number | undefined>)[name];
  if (seconds === undefined) return undefined;
  return seconds < 6
    ? 'A few seconds'
    : seconds < 45
      ? 'Under a minute'
      : seconds < 120
        ? 'A minute or two'
        : 'Several minutes';
}

function card({ name, summary, recipe }: Case, current?: string) {
  const thumbnail = THUMBNAILS[`../thumbnails/${name}.webp`];
  return markup`<a class="card" href="#case=${name}" aria-current="${String(name === current)}">
    ${thumbnail ? markup`<img class="thumbnail" src="${thumbnail}" alt="" loading="lazy">` : markup`<span class="thumbnail"></span>`}
    <b>${recipe.title}</b><p>${summary}</p><small>${runTime(name)}</small></a>`;
}

const groupsOf = (cases: Case[]) =>
  [...new Set(cases.map(({ group }) => group))].map((name) => cases.filter(({ group }) => group === name));

function matching(cases: Case[], query: string): Case[] {
  const words = query.toLowerCase().split(/\s+/);
  return cases.filter(({ name, group, summary, recipe }) => {
    const text = [name, group, summary, recipe.title, recipe.notes].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

export function openGallery(cases: Case[], current?: string) {
  const dialog = openDialog(
    'Gallery',
    markup`<input type="search" class="entry" aria-label="Search the cases" placeholder="Search: airfoil, shock, curved…">
      <div class="found"></div>`,
  );
  const search = find<HTMLInputElement>(dialog, 'input');
  search.oninput = () => {
    const found = matching(cases, search.value);
    const sections = groupsOf(found).map(
      (members) => markup`<h3>${members[0].group}</h3><p class="hint">${GROUPS[members[0].group]}</p>
        <div class="cards">${members.map((each) => card(each, current))}</div>`,
    );
    fill(find(dialog, '.found'), sections);
    find(dialog, '[role=status]').textContent = found.length === 0 ? 'No case has those words.' : '';
    for (const link of dialog.querySelectorAll('a')) link.onclick = closeDialog;
  };
  search.dispatchEvent(new Event('input'));
}

/** The next case, and then the first of other groups. */
export function showMore(cases: Case[], current?: string) {
  const at = cases.findIndex(({ name }) => name === current);
  const others = groupsOf([...cases.slice(at + 1), ...cases.slice(0, Math.max(at, 0))]).map(([first]) => first);
  const shown = others.slice(0, others.length < 4 ? 2 : 4);
  fill(element('more'), markup`<h2>Try next</h2><div class="cards">${shown.map((each) => card(each))}</div>`);
}
