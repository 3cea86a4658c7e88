// A Vite plugin that makes the manual's Markdown into pages of the app, under manual/.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import createParser from 'markdown-it';
import type { Plugin } from 'vite';

const locate = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const read = (path: string) => readFileSync(locate(path), 'utf8');

/** As GitHub makes it, which the manual's own links rely on. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** Where a link of the checkout leads among the pages. Gives nothing for a file that is not among them. */
function addressOf(link: string, isReadme: boolean): string | undefined {
  if (/^(#|https?:)/.test(link)) return link;
  if (link.startsWith('../www/thumbnails/')) return link.replace('../www/thumbnails/', 'images/');
  if (isReadme ? !link.startsWith('docs/') : link.startsWith('../')) return undefined;
  return link.replace(/^docs\//, '').replace(/\.md(?=#|$)/, '.html');
}

function pageOf(path: string): string {
  const markdown = createParser();
  const tokens = markdown.parse(read(path).replace(/^<!--.*-->$/gm, ''), {});
  tokens.forEach((token, at) => {
    if (token.type === 'heading_open') token.attrSet('id', anchorOf(tokens[at + 1].content));
    // What can scroll must take the keyboard's focus.
    if (token.type === 'table_open') token.attrSet('tabindex', '0');
    for (const child of token.children ?? []) {
      const name = child.type === 'image' ? 'src' : 'href';
      const link = child.attrGet(name);
      const address = link && addressOf(String(link), path === 'README.md');
      if (address) child.attrSet(name, address);
      else if (link) child.attrs = [];
    }
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${markdown.utils.escapeHtml(tokens[1].content)} · Meshwright manual</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
<nav aria-label="Pages"><a href="../">App</a><a href="../start.html">Start here</a><a href="index.html#manual">Manual</a></nav>
<main>${markdown.renderer.render(tokens, markdown.options, {})}</main>
</html>
`;
}

/** What makes each file, by its address. */
function files(): Map<string, () => string | Uint8Array> {
  const pages = readdirSync(locate('docs')).filter((name) => name.endsWith('.md'));
  return new Map<string, () => string | Uint8Array>([
    ['index.html', () => pageOf('README.md')],
    ['manual.css', () => read('js/display/display.css') + read('www/src/pages.css')],
    ...pages.map((name) => [name.replace(/md$/, 'html'), () => pageOf(`docs/${name}`)] as const),
    ...['docs/images', 'www/thumbnails'].flatMap((folder) =>
      readdirSync(locate(folder))
        .filter((name) => pages.some((page) => read(`docs/${page}`).includes(`/${name})`)))
        .map((name) => [`images/${name}`, () => readFileSync(locate(`${folder}/${name}`))] as const),
    ),
  ]);
}

const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  css: 'text/css',
  png: 'image/png',
  svg: 'image/svg+xml',
  webp: 'image/webp',
};

export const manual: Plugin = {
  name: 'manual',
  configureServer({ middlewares }) {
    middlewares.use('/manual', ({ url = '' }, response, next) => {
      const make = files().get(url.slice(1));
      if (!make) return next();
      response.setHeader('Content-Type', TYPES[url.replace(/^.*\./, '')] ?? 'text/plain').end(make());
    });
  },
  generateBundle() {
    for (const [name, make] of files()) this.emitFile({ type: 'asset', fileName: `manual/${name}`, source: make() });
  },
};
