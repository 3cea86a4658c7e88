// Whole jobs in the app on a user's own files, with no JSON typed, and the pages round the app.
// With $SCREENSHOTS set to a folder, pictures of each stage go there.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import axe from 'axe-core';
import { box, check, readMesh, readRecipe, rectangle, writeMesh } from 'meshwright';
import { verifyReport } from 'meshwright/report';
import { launch, open, serve } from './helpers/browser.js';
import { hybridRing } from './helpers/hybrid.js';
import { root } from './helpers/index.js';
import { saved } from './helpers/pictures.js';

const pages = {};
const [browser, server] = await Promise.all([launch(), serve(join(root, 'dist/app'), { pages })]);
after(() => browser.close().then(server.close));

const [DESKTOP, PHONE] = [
  { width: 1280, height: 760 },
  { width: 390, height: 760 },
];
const page = await open(browser, `${server.url}#case=hidden-fold`, { viewport: DESKTOP });

const file = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
const sample = (name) => file(name, readFileSync(join(root, 'samples', name)));
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const input = (label) => page.getByLabel(label, { exact: true });
const numberAt = async (label) =>
  Number((await page.textContent(`.figures dt:text-is("${label}") + dd`)).replace(',', '').replace('−', '-'));

async function finish() {
  await page.waitForSelector('#status:is([data-state=done], [data-state=failed])', { timeout: 600_000 });
  assert.deepEqual(await page.locator('.message.bad:not(:empty)').allTextContents(), []);
  await page.press('#timeline', 'End');
}

async function drop(...files) {
  await page.setInputFiles('#files', files);
  await page.locator('h1', { hasText: files[0].name }).waitFor();
  await finish();
}

async function enter(label, text) {
  await input(label).fill(text);
  await page.keyboard.press('Enter');
}

/** Clicks the view so many pixels from the middle of the mesh. */
async function clickView(right, down) {
  const { width, height } = await page.locator('#viewer canvas').boundingBox();
  await page.click('#viewer canvas', { position: { x: width / 2 + right, y: height / 2 - 22 + down } });
}

async function downloaded(format) {
  await page.click('#download');
  await page.selectOption('#format', format);
  const { bytes } = await saved(page, '[name=save]');
  await page.keyboard.press('Escape');
  return readMesh(bytes);
}

/** Has axe-core judge the page on a light desktop and on a dark phone, where it must not be too wide either. */
async function audit(name) {
  await page.evaluate(axe.source);
  const { SCREENSHOTS } = process.env;
  const views = [
    [PHONE, 'light'],
    [DESKTOP, 'dark'],
    [PHONE, 'dark'],
    [DESKTOP, 'light'],
  ];
  for (const [viewport, colorScheme] of views.slice(SCREENSHOTS ? 0 : 2)) {
    await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
    await page.waitForFunction((scheme) => (document.documentElement.dataset.theme ?? scheme) === scheme, colorScheme);
    const { violations } = await page.evaluate(() => window.axe.run());
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}-${viewport.width}-${colorScheme}.png`) });
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
    assert.deepEqual(
      [name, found, await page.evaluate(() => document.documentElement.scrollWidth)],
      [name, [], viewport.width],
    );
  }
}

test('an airfoil gets its conditions by clicks, and a steady flow on adapted meshes gives its lift', async () => {
  await drop(sample('wing.mesh'));
  await press('Steady flow with adaptation');
  assert.match(await page.evaluate(() => document.activeElement.name), /^steps\.1\./);
  await page.click('#reset');
  const { width, height } = await page.locator('#viewer canvas').boundingBox();
  await clickView(0, -Math.min(width - 36, height - 80) / 2);
  assert.match(await page.textContent('#boundaries [aria-pressed=true]'), /far/);
  await input('Condition').selectOption({ label: 'far field' });
  await clickView(0, 0);
  assert.match(await page.textContent('#boundaries [aria-pressed=true]'), /upper|lower/);
  assert.equal(await input('Condition').inputValue(), 'slip');
  await enter('Vertex budget', '700');
  await page.locator('[data-fold^="steps.1"]:not(fieldset *) > summary').click();
  await enter('Adaptations', '1');
  await enter(/^Mach/, '2');
  await enter(/^Angle/, '4');
  await finish();
  // Linear theory gives 4α / √(M² − 1) for a thin section; a blunt one has somewhat less.
  const thin = (4 * 4 * Math.PI) / 180 / Math.sqrt(3);
  assert.ok(Math.abs((await numberAt('Lift coefficient')) / thin - 0.9) < 0.2);
  await audit('airfoil');
  const mesh = await downloaded('vtu');
  assert.ok((await check(mesh)).valid && mesh.fields.some(({ name }) => name === 'mach'));
});

test('a face of an STL file gets a tag, a name and a finer size, and the solver’s file has them', async () => {
  const brick = { ...box({ divisions: 2 }), facetTags: [], tagNames: [] };
  await drop(file('brick.stl', await writeMesh(brick, 'stl', { onWarning() {} })));
  await clickView(0, -170);
  await press('Flat face');
  await page.locator('#boundaries [aria-pressed=true]', { hasText: '8 facets' }).waitFor();
  await enter('Name', 'lid');
  await finish();
  await press('Generate');
  await enter('Edge length', '0.4');
  await enter('Edge length on it', '0.1');
  await finish();
  await press('Go to the worst element');
  await page.waitForSelector('.mw-card');
  await audit('brick');
  const { positions, facets, facetTags, tagNames } = await downloaded('gmsh');
  const { tag } = tagNames.find(({ name }) => name === 'lid');
  const onLid = [...facets].filter((_, at) => facetTags[Math.floor(at / 3)] === tag);
  assert.ok(onLid.every((vertex) => positions[3 * vertex + 2] === 1));
  // Triangles with edges of 0.1 cover the unit square about 230 times.
  assert.ok(Math.abs(onLid.length / 3 / 230 - 1) < 0.3, `${onLid.length / 3} facets`);
});

test('a mesh is adapted to its solution with one boundary kept, compared with itself, and reported', async () => {
  await drop(sample('wing.mesh'), sample('mach.sol'));
  const own = await numberAt('Vertices');
  await press('Remesh');
  await finish();
  assert.ok(Math.abs((await numberAt('Vertices')) / own - 1) < 0.3, 'Remesh keeps the mesh’s own sizes');
  await press('Undo');
  await press('Adapt to a field');
  await enter('Vertex budget', '600');
  await press('Undo');
  assert.equal(await input('Vertex budget').inputValue(), '3000');
  await press('Redo');
  await page.locator('#boundaries button', { hasText: 'far' }).click();
  await input('Keep as it is').check();
  await finish();
  const farOf = ({ positions, facets, facetTags }) =>
    [...facets]
      .flatMap((vertex, at) => (facetTags[at >> 1] === 3 ? [positions.slice(2 * vertex, 2 * vertex + 2).join()] : []))
      .sort();
  assert.deepEqual(farOf(await downloaded('gmsh')), farOf(await readMesh(sample('wing.mesh').buffer)));
  assert.ok(Math.abs((await numberAt('Vertices')) / 600 - 1) < 0.2);
  await press('Before and after');
  await audit('solution');
  await page.click('#report');
  const report = (await saved(page, '[name=save]')).bytes;
  await page.keyboard.press('Escape');
  assert.equal((await readRecipe(report)).view.compare, true);
  assert.deepEqual((await verifyReport(report)).mismatches, []);

  await page.click('#code');
  await page.fill('#json', (await page.inputValue('#json')).replace('"vertices": 600', '"vertices": 500'));
  await press('Run this recipe');
  await page.waitForFunction(() => document.getElementById('steps.1.vertices')?.value === '500');
  await finish();
});

test('a file too large for a link outlasts a reload, and going back and forward', async () => {
  const text = Buffer.from(await writeMesh(rectangle({ divisions: 3 }), 'medit')).toString();
  const before = await page.textContent('h1:not(:text-is("Meshwright"))');
  await drop(file('large.mesh', `# ${randomBytes(1e6).toString('base64')}\n${text}`));
  await page.waitForURL(/#saved=/);
  await page.reload();
  await page.locator('h1', { hasText: 'large.mesh' }).waitFor();
  await page.goBack();
  await page.locator('h1', { hasText: before }).waitFor();
  await page.goForward();
  await page.locator('h1', { hasText: 'large.mesh' }).waitFor();
  await finish();
  assert.equal(await numberAt('Vertices'), 16);
});

test('a warning leads to its place', async () => {
  const folded = {
    dimension: 2,
    positions: [0, 0, 1, 0, 1, 1, 0, 1, 0.5, -0.2],
    cells: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4],
  };
  await drop(file('folded.mesh', await writeMesh(folded, 'medit')));
  await page.getByRole('button', { name: 'Show the place' }).first().click();
  assert.match(await page.textContent('.mw-card:not([hidden])'), /Element 0\b/);
});

/** Whether the ring round a place is in the middle of the view. */
function isRinged() {
  const canvas = document.querySelector('#viewer canvas');
  const radius = (12 * canvas.width) / canvas.clientWidth;
  // Reading the viewer's own canvas again and again would make the browser warn.
  const pixel = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  pixel.drawImage(canvas, Math.floor(canvas.width / 2 + radius), Math.floor(canvas.height / 2), 1, 1, 0, 0, 1, 1);
  const [red, green] = pixel.getImageData(0, 0, 1, 1).data;
  return red > 150 && green < 90;
}

test('a hybrid mesh is shown, picked and moved, and the view goes to where the motion stopped', async () => {
  await drop(file('ring.msh', await writeMesh(hybridRing(), 'gmsh')));
  const { width, height } = await page.locator('#viewer canvas').boundingBox();
  await clickView(0, -Math.min(width - 36, height - 80) / 2 / 4.21);
  assert.match(await page.textContent('#boundaries [aria-pressed=true]'), /Boundary 7/);
  await press('Move bodies');
  await finish();
  assert.equal(await numberAt('Vertices'), 384);
  await enter('Translation', '4 * t, 0');
  await page.getByText('The motion stopped').waitFor();
  await finish();
  await page.getByRole('button', { name: 'Show the place' }).last().click();
  await audit('place');
  await page.waitForFunction(isRinged);
});

test('a surface with a hole is refused with its place, and the switch beside that repairs it', async () => {
  const { positions, facets } = box({ divisions: 3 });
  await drop(
    file('holed.stl', await writeMesh({ dimension: 3, positions, facets: facets.slice(3) }, 'stl', { onWarning() {} })),
  );
  await press('Generate');
  await page.getByText('The surface has a hole').waitFor();
  await audit('hole');
  await enter('Edge length', '0.4');
  await page.locator('[id="steps.1.repair"]').check();
  await finish();
  assert.ok((await numberAt('Distance from the input')) < 1e-9);
  // The first warning is about the surface, whose facets have other numbers than those in view.
  await page.getByRole('button', { name: 'Show the place' }).first().click();
  await page.waitForFunction(isRinged);
});

test('the gallery can be searched, menus have words, and a case with another formula gets another title', async () => {
  await page.click('#browse');
  await page.fill('[type=search]', 'WAVY front');
  assert.deepEqual(await page.locator('dialog .card b').allTextContents(), ['Sine front']);
  await page.fill('[type=search]', 'shock');
  await audit('gallery');
  await page
    .locator('dialog')
    .getByRole('link', { name: /Supersonic wedge/ })
    .click();
  await page.locator('[id="parameters.scheme"]').waitFor();
  assert.deepEqual(await page.locator('[id="parameters.scheme"] option').allTextContents(), [
    'characteristic-based split',
    'finite volume',
  ]);
  await page.goto(`${server.url}#case=sine-front`);
  await enter('Vertex budget', '200');
  assert.equal(await page.textContent('h1'), 'Sine front');
  await enter('Field', 'x^2 + y^2');
  assert.equal(await page.textContent('h1'), 'Your own case');
  await finish();
  // On this bowl a uniform mesh is already the best.
  assert.ok(Math.abs((await numberAt('Gain over uniform')) - 1) < 0.3);
  assert.deepEqual(await page.locator('.figures > [title=""]').allTextContents(), []);
});

test('the start page runs the five methods, and it, the manual and a dropped paper pass axe-core', async () => {
  await page.getByRole('link', { name: 'Start here' }).click();
  await page.locator('meshwright-figure[data-state=done]').nth(4).waitFor();
  await audit('start');
  await page.getByRole('link', { name: 'Manual', exact: true }).click();
  await page.getByRole('link', { name: 'Which method to use' }).click();
  await page.getByRole('cell', { name: 'Relocate', exact: true }).waitFor();
  await audit('manual');
  await page.goto(`${server.url}#case=hidden-fold`);
  await page.waitForSelector('#status[data-state]');
  await page.setInputFiles('#files', [
    file('study.md', readFileSync(join(root, 'tests/js/fixtures/paper-v1.md'))),
    file('square.mesh', await writeMesh(rectangle({ divisions: 6 }), 'medit')),
  ]);
  pages['study.html'] = (await saved(page, '[name=save]')).bytes;
  const { sameProgram, mismatches } = await verifyReport(pages['study.html']);
  assert.deepEqual([sameProgram, mismatches], [true, []]);
  await page.goto(`${server.url}study.html`);
  await page.click('#figure-1 [name=change]');
  await audit('paper');
  assert.deepEqual(page.problems, []);
});
