import { UsageError } from '../kernel/failure.js';
import { type AtCommand, CONTENT_TYPES, type UnknownCommand } from './calls.js';
import { MAX_DATA_BYTES, MAX_LINE_BYTES } from './limits.js';
import {
  exactText,
  hidden,
  integer,
  IPV4_ADDRESS,
  keyword,
  macAddress,
  numbered,
  type Parameter,
  shaped,
} from './parameters.js';

/** One way to write a command: its parameters in wire order, by the field that each fills. */
type Form = Record<string, Parameter>;

const ssid = exactText('SSID', 1, 32);
const hotspotSsid = exactText('hotspot SSID', 1, 31);
const password = hidden(exactText('password', 0, 64));
const channel = integer('channel', 1, 14);
const mode = keyword('mode', ['STA', 'AP']);
const address = shaped('address', 'an IPv4 address such as 192.168.0.2', IPV4_ADDRESS);
const port = integer('port', 1, 65_535);
const ownPort = integer('port', 0, 65_535);
const socket = integer('socket', 0, 255);
const count = integer('ping count', 1, 1_000_000);
const flag = numbered('switch', [false, true]);
const length = integer('length of the data', 1, MAX_DATA_BYTES);
const partLength = integer('length of the data', 0, MAX_DATA_BYTES);
const upload = { contentType: numbered('content type', CONTENT_TYPES), length };
const urlAndBody = { urlLength: length, bodyLength: partLength };
const topic = shaped('topic', 'at least one character', /./s);
const login = {
  host: shaped('host', 'a name or an address', /^[\w.-]+(?::\d+)?$/),
  username: exactText('user name', 0, 256),
  password: hidden(exactText('password', 0, 256)),
};
// AT+IPSEND numbers the roles one way, and the other commands the other.
const senderRole = numbered('role', ['client', 'server']);
const role = numbered('role', ['server', 'client']);
const packet = { index: integer('packet number', 0, 2 ** 32), size: length };

const FORMS: Record<AtCommand['name'], Form[]> = {
  WIFISCAN: [{}, { ssid }],
  STASTART: [{ ssid }, { ssid, password }],
  STASTOP: [{}],
  SAPSTART: [
    { ssid: hotspotSsid },
    // Up to two characters in second place are a channel, and more are a password.
    { ssid: hotspotSsid, channel },
    { ssid: hotspotSsid, password: hidden(exactText('password', 3, 64)) },
    { ssid: hotspotSsid, password, channel },
  ],
  SAPSTOP: [{}],
  WIFISTATUS: [
    {},
    { mode },
    { mode, item: keyword('item', ['RSSI', 'BSSID', 'SSID', 'IP', 'CHANNEL']) },
  ],
  STAPING: [
    { address },
    { address, count },
    { address, count, size: integer('ping size', 1, 1_472) },
  ],
  STAPINGSTOP: [{}],
  CLOSECSA: [{ closed: flag }],
  RST: [{}],
  VERSION: [{}],
  WLMAC: [{}, { mac: macAddress }],
  DATACTL: [{ enabled: flag }],
  TCPSTART: [{ port, address }],
  SERVERSTART: [{ port: ownPort }],
  TCPCLOSE: [{ role, socket }],
  UDPSTART: [{ port: ownPort }],
  UDPCLOSE: [{ socket }],
  IPSEND: [
    { role: senderRole, socket, peer: socket, length },
    { role: senderRole, socket, port, address, length },
  ],
  IPDATARECV: [
    { role, socket, peer: socket, ...packet },
    { role, socket, port, address, ...packet },
  ],
  HTTPSTART: [
    {
      method: numbered('method', ['GET', 'POST'], 1),
      ...upload,
      ...urlAndBody,
      headerLength: partLength,
    },
  ],
  HTTPHEAD: [{ url: { ...hidden(shaped('URL', 'free of spaces', /^\S+$/)), takesRest: true } }],
  HTTPGET: [upload],
  HTTPPOST: [{ ...upload, ...urlAndBody }],
  MQTTCLIENT: [login, { ...login, topic }],
  MQTTSEND: [{ topic, message: { ...exactText('message', 0, MAX_LINE_BYTES), takesRest: true } }],
};

/** Reads a line as a module does: in any case, and with spaces around the name and the numbers. */
export function parseCommand(line: string): AtCommand | UnknownCommand {
  const [, spelling = '', rest] = /^\s*AT\s*\+\s*([A-Z]+)\s*(?:=(.*))?$/is.exec(line) ?? [];
  const name = spelling.toUpperCase().replace(/^DATARECV$/, 'IPDATARECV');
  const forms = Object.hasOwn(FORMS, name) ? FORMS[name as AtCommand['name']] : [];
  for (const form of forms) {
    const fields = readForm(form, rest?.split(',') ?? []);
    if (fields) return { name, ...fields } as AtCommand;
  }
  return { name: 'UNKNOWN' };
}

function readForm(form: Form, words: string[]): Record<string, unknown> | undefined {
  const parameters = Object.entries(form);
  const hasSpare = words.length > parameters.length && !parameters.at(-1)?.[1].takesRest;
  if (words.length < parameters.length || hasSpare) return undefined;
  const fields = parameters.map(([field, parameter], index): [string, unknown] => [
    field,
    parameter.read(words.slice(index, parameter.takesRest ? undefined : index + 1).join(',')),
  ]);
  return fields.every(([, value]) => value !== undefined) ? Object.fromEntries(fields) : undefined;
}

/** The line for a command, passwords and all. Throws a `UsageError` for what the syntax cannot carry. */
export function formatCommand(command: AtCommand): string {
  const fields: Record<string, unknown> = command as unknown as Record<string, unknown>;
  const given = Object.keys(fields).filter((key) => key !== 'name' && fields[key] !== undefined);
  const form = FORMS[command.name].find(
    (candidate) =>
      Object.keys(candidate).length === given.length && given.every((key) => key in candidate),
  );
  if (!form) throw new UsageError(`AT+${command.name} has no form with: ${given.join(', ')}`);
  const words = Object.entries(form).map(([field, parameter]) => write(parameter, fields[field]));
  return checkedLine(`AT+${command.name}${words.length > 0 ? '=' : ''}${words.join(',')}`);
}

function write(parameter: Parameter, value: unknown): string {
  const text = parameter.write(value);
  const obstacle = text.includes(',') && !parameter.takesRest ? 'a comma' : lineBreakerIn(text);
  if (obstacle) {
    throw new UsageError(
      `The ${parameter.label} contains ${obstacle}, which an AT command cannot carry; choose one without`,
    );
  }
  if (parameter.read(text) === undefined) {
    throw new UsageError(`The ${parameter.label} must be ${parameter.rule}`);
  }
  return text;
}

/** Throws a `UsageError` unless the text can be sent as one command. It never quotes the text. */
export function checkedLine(line: string): string {
  const obstacle = lineBreakerIn(line);
  if (obstacle) throw new UsageError(`A command contains ${obstacle}; give each command by itself`);
  if (line.trim() === '') throw new UsageError('A command is empty; try AT+VERSION');
  const bytes = Buffer.byteLength(line);
  if (bytes > MAX_LINE_BYTES) {
    throw new UsageError(`A command is ${bytes} bytes long; the limit is ${MAX_LINE_BYTES}`);
  }
  return line;
}

function lineBreakerIn(text: string): string | undefined {
  if (/[\r\n]/.test(text)) return 'a line end';
  return text.includes('\0') ? 'a NUL character' : undefined;
}
