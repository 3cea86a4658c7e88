import { icon } from '../../js/display/icons.js';
import { fill, find, type Markup, markup } from '../../js/display/markup.js';

export const element = <T extends HTMLElement = HTMLButtonElement>(id: string) => find<T>(document, `#${id}`);

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

const dialog = element<HTMLDialogElement>('dialog');
dialog.onmousedown = ({ target }) => target === dialog && dialog.close();

export const closeDialog = () => dialog.close();

/** Shows the page's one dialog. Its buttons do the action of their `name`, and what that says or throws is shown. */
export function openDialog(title: string, content: Markup, actions: Record<string, () => unknown> = {}) {
  fill(
    dialog,
    markup`<header><h2 id="dialog-title">${title}</h2>
      <button type="button" class="quiet" aria-label="Close">${icon('close')}</button></header>
      <div>${content}<p class="message" role="status"></p></div>`,
  );
  find(dialog, 'header button').onclick = closeDialog;
  const status = find(dialog, '[role=status]');
  for (const [name, action] of Object.entries(actions)) {
    find(dialog, `button[name=${name}]`).onclick = async () => {
      status.textContent = '';
      try {
        Object.assign(status, { textContent: (await action()) ?? '', className: 'message' });
      } catch (error) {
        Object.assign(status, { textContent: messageOf(error), className: 'message bad' });
      }
    };
  }
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
  return dialog;
}

/** Copies the text of an element, or selects it where the browser refuses. */
export async function copy(source: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(source.textContent ?? '');
    return 'Copied.';
  } catch {
    getSelection()?.selectAllChildren(source);
    return 'The browser would not copy it, so it is selected for you to copy.';
  }
}

/** A message in which what stands between backticks is set as code. */
export const withCode = (message: string) =>
  message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part));
