// Reading tetrahedra in each format, beside meshio; and how time and memory grow from a tenth of the size.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { box, readMesh, writeMesh } from 'meshwright';
import { python, scratch } from '../tests/js/helpers/index.js';

/** 998,250 and 105,456 tetrahedra; or else a fifth of each. */
const DIVISIONS = process.argv.includes('--full') ? [55, 26] : [32, 15];
const BOTH = ['gmsh msh', 'gmsh2 msh', 'vtu vtu', 'vtk vtk', 'vtk5 vtk'];
const CASES = [
  ['medit mesh', false],
  ['medit meshb', true],
  ...BOTH.flatMap((names) => [false, true].map((binary) => [names, binary])),
  ['su2 su2', false],
  ['mfem mfem', false],
];

// Both sides are given the file's name, and read from the disk's cache, after a small file to warm up. A quick read is repeated, and the best counts.
const MESHIO = `
import json, sys, time, meshio
small, path = sys.argv[1:]
read = lambda path: meshio.read(path, 'gmsh' if path.endswith('.msh') else None)
read(small)
runs = []
while len(runs) < 5 and sum(run[1] for run in runs) < 1:
    start = time.perf_counter(), time.process_time()
    read(path)
    runs.append((time.perf_counter() - start[0], time.process_time() - start[1]))
print(json.dumps({'wall': min(run[0] for run in runs), 'cpu': min(run[1] for run in runs)}))
`;

async function measure(small, path, asBytes) {
  const open = asBytes ? readFileSync : pathToFileURL;
  await readMesh(open(small));
  const [before, runs] = [process.memoryUsage.rss(), []];
  let memory;
  while (runs.length < 5 && runs.reduce((sum, { cpu }) => sum + cpu, 0) < 1) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    await readMesh(open(path));
    const { user, system } = process.cpuUsage(usage);
    runs.push({ wall: (performance.now() - start) / 1e3, cpu: (user + system) / 1e6 });
    memory ??= process.memoryUsage.rss() - before;
  }
  const least = (key) => Math.min(...runs.map((run) => run[key]));
  return { wall: least('wall'), cpu: least('cpu'), memory };
}

/** A grid whose coordinates need all their digits, as those of a real mesh do. */
function tetrahedra(divisions) {
  const mesh = box({ divisions });
  return { ...mesh, tagNames: [], positions: mesh.positions.map((value, slot) => value + Math.sin(slot) / 1e3) };
}

async function compare() {
  const [folder, meshes] = [scratch(), [...DIVISIONS, 4].map(tetrahedra)];
  const [large, tenth] = meshes.map((mesh) => mesh.cellTags.length);
  console.log(
    `Reading ${large} tetrahedra. Targets: text in at most 1 × meshio's time, binary in 1.5 ×; growth from ${tenth} near 1 × linear.`,
  );
  const row = (name, ...cells) =>
    console.log(name.padEnd(14) + cells.map((cell) => String(cell).padStart(14)).join(''));
  row(
    'format',
    'file, MB',
    'ours, s',
    'time ÷ meshio',
    'CPU ÷ meshio',
    'from bytes',
    'time growth',
    'memory, MB',
    'memory growth',
  );
  for (const [names, binary] of CASES) {
    const [format, extension] = names.split(' ');
    const paths = ['large', 'tenth', 'small'].map((size) => join(folder, `${size}.${extension}`));
    for (const [index, path] of paths.entries())
      writeFileSync(path, await writeMesh(meshes[index], format, { binary }));
    // A fresh process each time, so that its growth in memory is that of one read.
    const child = (...words) =>
      JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--measure', paths[2], ...words]));
    const [ours, oursTenth] = [child(paths[0]), child(paths[1])];
    const theirs = format === 'mfem' ? undefined : JSON.parse(await python(MESHIO, paths[2], paths[0]));
    const ratio = (key, own = ours) =>
      theirs
        ? `${own[key] > (binary ? 1.5 : 1) * theirs[key] && key === 'wall' ? 'MISSED ' : ''}${(own[key] / theirs[key]).toFixed(2)}`
        : 'no reader';
    const growth = (key) => (ours[key] / oursTenth[key] / (large / tenth)).toFixed(2);
    const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
    const name = `${format} ${binary ? 'binary' : 'text'}`;
    row(
      name,
      megabytes(statSync(paths[0]).size),
      ours.wall.toFixed(3),
      ratio('wall'),
      ratio('cpu'),
      binary ? ratio('cpu', child(paths[0], 'bytes')) : '',
      growth('cpu'),
      megabytes(ours.memory),
      growth('memory'),
    );
    for (const path of paths) rmSync(path);
  }
}

if (process.argv[2] === '--measure') console.log(JSON.stringify(await measure(...process.argv.slice(3))));
else await compare();
