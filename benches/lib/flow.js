import { listCases, run } from 'meshwright';
import { cpuSeconds } from './cpu.js';

/** A case's recipe, which may be changed freely. */
export async function recipeOf(name) {
  return structuredClone((await listCases()).find((entry) => entry.name === name).recipe);
}

/** A recipe's start mesh. */
export async function startOf({ version, parameters, mesh }, set) {
  return (await run({ version, parameters, mesh, steps: [] }, { set })).mesh;
}

/** A job's result, with the processor time that it took. */
export async function timed(job) {
  let result;
  const seconds = await cpuSeconds(async () => {
    result = await job();
  });
  return { ...result, seconds };
}

export const verdict = (met) => (met ? 'met' : 'MISSED');

/** This edge gives the blast's uniform mesh the paper's 1.2 million vertices, and this loop has the paper's count too. */
export const BLAST_EDGE = 0.157;
export const BLAST_LOOP = { norm: 1.5, vertices: 54_000, gradation: 3, periods: 24, iterations: 1, samples: 3 };
