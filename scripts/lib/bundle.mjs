// Bundles js/ into dist/: for browsers, for Node, and each CLI command on its own.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import * as esbuild from 'esbuild';
import { listFiles, root } from './system.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** @typedef {{ single: string, threads?: string }} Builds The folders that `buildWasm` gave. */
/** @typedef {'browser' | 'node' | 'cli'} Platform */

/** @type {esbuild.BuildOptions} */
const MODULES = { format: 'esm', splitting: true, chunkNames: 'chunk-[hash]' };

/** In Node, CommonJS starts sooner than modules do. @type {esbuild.BuildOptions} */
const COMMONJS = { format: 'cjs', outExtension: { '.js': '.cjs' }, minify: true, lineLimit: 160 };

export class Bundler {
  /** All files that went into a bundle, for the licence notices. @type {Set<string>} */
  inputs = new Set();
  /** @type {Map<string, Promise<string>>} */
  #embedded = new Map();
  #builds;

  /** @param {Builds} builds */
  constructor(builds) {
    this.#builds = builds;
  }

  /** A browser script with all that it imports, as text. @param {string} path */
  script(path) {
    const options = { entryPoints: [path], write: false, minify: true, define: { 'import.meta.url': '""' } };
    const text =
      this.#embedded.get(path) ??
      this.build('browser', { ...options, format: 'iife' }).then(({ outputFiles = [] }) => outputFiles[0].text);
    this.#embedded.set(path, text);
    return text;
  }

  /** Provides the modules that js/runtime/modules.d.ts declares. @param {Platform} platform @returns {esbuild.Plugin} */
  #modules(platform) {
    const { single, threads = single } = this.#builds;
    return {
      name: 'meshwright',
      setup: (build) => {
        build.onResolve({ filter: /^#platform$/ }, () => ({ path: join(root, `js/runtime/platforms/${platform}.ts`) }));
        // Bundles name their sources, and a namespace keeps the cache's path out of them.
        build.onResolve({ filter: /^bindings:/ }, ({ path }) => ({ path, namespace: 'generated' }));
        build.onLoad({ filter: /./, namespace: 'generated' }, ({ path }) => ({
          contents: readFileSync(join(path === 'bindings:threads' ? threads : single, 'meshwright.js')),
        }));
        build.onResolve({ filter: /^bundle:/ }, ({ path, resolveDir }) => ({
          path: path.slice('bundle:'.length),
          namespace: 'bundle',
          suffix: `?${basename(resolveDir)}`,
          pluginData: resolve(resolveDir, path.slice('bundle:'.length)),
        }));
        build.onLoad({ filter: /./, namespace: 'bundle' }, async ({ pluginData }) => ({
          contents: await this.script(pluginData),
          loader: 'text',
        }));
      },
    };
  }

  /** @param {Platform} platform @param {esbuild.BuildOptions} options */
  async build(platform, options) {
    const result = await esbuild.build({
      absWorkingDir: root,
      bundle: true,
      platform: platform === 'browser' ? 'browser' : 'node',
      target: 'es2022',
      legalComments: 'none',
      logLevel: 'warning',
      // The single-threaded bindings lack the pool's functions, which nothing calls there.
      logOverride: { 'import-is-undefined': 'silent' },
      loader: {
        '.css': 'text',
        '.html': 'text',
        '.glsl': 'text',
        '.gz': 'base64',
        '.meshb': 'base64',
        '.woff2': 'base64',
      },
      // Its build for Node is CommonJS that requires `process`, which a module cannot.
      alias: { yaml: './node_modules/yaml/browser/index.js' },
      metafile: true,
      plugins: [this.#modules(platform)],
      ...options,
      define: {
        VERSION: JSON.stringify(version),
        HAS_THREADED_BUILD: `${Boolean(this.#builds.threads)}`,
        ...options.define,
      },
    });
    for (const path of Object.keys(result.metafile?.inputs ?? {})) this.inputs.add(path);
    return result;
  }

  /** Writes each CLI command to commands/ in a folder. @param {string} dist */
  commands(dist) {
    return this.build('cli', {
      ...COMMONJS,
      entryPoints: listFiles('js/cli/commands'),
      outdir: join(dist, 'commands'),
      define: { 'import.meta.url': 'scriptUrl' },
      banner: { js: '"use strict";const scriptUrl=require("node:url").pathToFileURL(__filename).href;' },
    });
  }

  /** Writes the files that the runtime loads: the WebAssembly, and Node's worker. @param {string} dist */
  async runtime(dist) {
    const { single, threads = single } = this.#builds;
    const entryPoints = { worker: 'js/runtime/workers/node.ts' };
    await this.build('node', { ...COMMONJS, entryPoints, outdir: join(dist, 'node') });
    copyFileSync(join(single, 'meshwright_bg.wasm'), join(dist, 'single.wasm'));
    copyFileSync(join(threads, 'meshwright_bg.wasm'), join(dist, 'threads.wasm'));
  }

  /** Writes all of the package's scripts. @param {string} dist */
  async all(dist) {
    /** @param {Record<string, string>} entries */
    const present = (entries) =>
      Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(join(root, path))));
    const shared = present({ index: 'js/index.ts', report: 'js/report/index.ts' });
    const node = join(dist, 'node');
    const banner = { js: '#!/usr/bin/env node' };
    await Promise.all([
      this.build('browser', {
        ...MODULES,
        entryPoints: present({
          ...shared,
          viewer: 'js/viewer/index.ts',
          figure: 'js/figure/index.ts',
          three: 'js/three/index.ts',
        }),
        outdir: dist,
      }),
      this.build('node', { ...MODULES, entryPoints: shared, outdir: node }),
      this.runtime(dist),
      this.build('cli', { ...COMMONJS, entryPoints: { cli: 'js/cli/main.ts' }, outdir: dist, banner }),
      this.commands(dist),
    ]);
  }
}
