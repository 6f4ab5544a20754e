import { MASKED } from '../kernel/secret.js';
import type { Call } from './calls.js';
import { ERROR, OK } from './reports.js';
import { parseScanRow } from './scan-table.js';

const REMEMBERED_PASSWORDS = 16;
/** A shorter one would be found in lines that have nothing to do with it. */
const SHORTEST_SOUGHT = 5;
/** Lines of the protocol that name a network or a version, and never a password. */
const DOCUMENTED =
  /^(?:EVT: ?(?:sta:rssi=|version:|chip id:|soc:)|CMDRSP: ?(?:sta|ap)_|softap: ?ssid=|CONNECTED SSID:|STA CONNECT IND:)/;

/** Firmware may echo a command, or log its arguments. This keeps passwords out of what it says. */
export class PasswordMask {
  #passwords: string[] = [];

  /** Call with each command that is sent, and its line. */
  note(call: Call, line: string): void {
    // Of a command that is not understood, any argument may be one.
    const unknown = call.name === 'UNKNOWN' ? line.split(/[=,]/).slice(1) : [];
    const known = 'password' in call && call.password ? [call.password.reveal()] : [];
    const inUrl =
      'url' in call ? (/\/\/[^/:]*:([^/]*)@/.exec(call.url.reveal())?.slice(1) ?? []) : [];
    const fresh = [...known, ...inUrl, ...unknown].filter(
      ({ length }) => length >= SHORTEST_SOUGHT,
    );
    if (fresh.length === 0) return;
    this.#passwords = [...new Set([...fresh, ...this.#passwords])].slice(0, REMEMBERED_PASSWORDS);
  }

  apply(line: string): string {
    if (line === OK || line === ERROR || DOCUMENTED.test(line) || parseScanRow(line)) return line;
    const withoutEcho = line.replace(/(\bAT\s*\+\s*\w+\s*=).*/is, `$1${MASKED}`);
    return this.#passwords
      .toSorted((first, second) => second.length - first.length)
      .reduce((text, password) => text.replaceAll(password, MASKED), withoutEcho);
  }
}
