import { fromTaggedJson, toDisplayJson } from '../../protocols/inspector/tagged-json.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { Store } from './store.js';

/** The latest thing that went wrong, for the page to show. */
export const complaint = new Store<{ message: string } | undefined>(undefined);

export function complain(error: unknown): void {
  complaint.set({ message: messageOf(error) });
}

export const actorPath = (id: string): string => `api/actors/${encodeURIComponent(id)}`;

/** Rejects with the daemon's own words for what was wrong. */
async function answerTo(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The daemon does not answer');
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export async function request<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  return fromTaggedJson(await (await answerTo(path, init)).json()) as Answer;
}

/** Follows a link to a download. Left to the browser, a refusal would not say why. */
export function download(click: MouseEvent & { currentTarget: HTMLAnchorElement }): void {
  const { href, download } = click.currentTarget;
  click.preventDefault();
  const save = async (): Promise<void> => {
    const url = URL.createObjectURL(await (await answerTo(href)).blob());
    Object.assign(document.createElement('a'), { href: url, download }).click();
    URL.revokeObjectURL(url);
  };
  save().catch(complain);
}

let lastPost: Promise<unknown> = Promise.resolve();

/** One at a time, so that they arrive in the order of the clicks. */
export function post<Answer>(path: string, body: unknown): Promise<Answer> {
  const send = (): Promise<Answer> =>
    request(path, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(toDisplayJson(body)),
    });
  const answer = lastPost.then(send, send);
  lastPost = answer;
  return answer;
}
