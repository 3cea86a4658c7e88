import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../tests/js/helpers/index.js';

/** Builds `meshwright-native`, and returns a function that runs it on two threads. */
export function buildNative() {
  const words = ['build', '--release', '--quiet', '--bin', 'meshwright-native'];
  assert.equal(spawnSync('cargo', words, { cwd: root, stdio: 'inherit' }).status, 0);
  const env = { ...process.env, RAYON_NUM_THREADS: '2' };
  return (words) => spawnSync(join(root, 'target/release/meshwright-native'), words, { env });
}
