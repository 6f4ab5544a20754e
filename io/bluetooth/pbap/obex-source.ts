import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';

import type { Message } from 'dbus-native';
import {
  defer,
  filter,
  firstValueFrom,
  fromEvent,
  map,
  merge,
  ReplaySubject,
  retry,
  switchMap,
  tap,
} from 'rxjs';

import {
  type CardSource,
  MAX_CARDS,
  Unanswered,
} from '../../../actors/bluetooth/pipeline/phonebook-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import type { PhonebookFolder } from '../../../protocols/bluetooth/pbap/phonebook.js';
import { Failure, messageOf } from '../../../protocols/kernel/failure.js';
import type { BluezSystem } from '../bluez/system.js';
import { type BusConnection, PROPERTIES, type Target, variant } from '../dbus/bus-connection.js';
import { OBEX, ObexService } from './obex-service.js';

const CLIENT = { service: OBEX, path: '/org/bluez/obex', interface: `${OBEX}.Client1` };
/** Photos are left on the phone: they would make a download of seconds take minutes. */
const FIELDS = ['VERSION', 'FN', 'N', 'ORG', 'TEL', 'X-IRMC-CALL-DATETIME'];
/** obexd says this after 10 s, though the phone may still be asking its owner. */
const OBEXD_TIMED_OUT = 'Timed out waiting for response';
/** For the search of services, the channel and the session together. */
const CONNECT_LIMIT_MS = 120_000;
/** Small, so that the radio is answered between one chunk of cards and the next. */
const CHUNK_BYTES = 16_384;

interface Session {
  address: Address;
  service: ObexService;
  phonebook: Promise<Target>;
}

async function openPhonebook(
  bus: BusConnection,
  address: Address,
  adapter: unknown,
): Promise<Target> {
  const options = [['Target', variant('s', 'pbap')]];
  if (typeof adapter === 'string') options.push(['Source', variant('s', adapter)]);
  await bus.client.addMatch(`type='signal',interface='${PROPERTIES}',arg0='${OBEX}.Transfer1'`);
  const path = await bus
    .call(CLIENT, 'CreateSession', {
      signature: 'sa{sv}',
      body: [address, options],
      timeoutMs: CONNECT_LIMIT_MS,
    })
    .catch((error: unknown) => {
      throw new Failure(
        `${messageOf(error)}; allow access to contacts in the phone's Bluetooth settings`,
      );
    });
  return { service: OBEX, path: String(path), interface: `${OBEX}.PhonebookAccess1` };
}

/** Resolves when obexd has written the folder to the file. */
async function download(
  { service, phonebook }: Session,
  folder: PhonebookFolder,
  file: string,
): Promise<void> {
  const [bus, target] = await Promise.all([service.bus, phonebook]);
  const filters = [
    ['Format', variant('s', 'vcard30')],
    ['Fields', variant('as', FIELDS)],
    ...(folder === 'pb' ? [] : [['MaxCount', variant('q', MAX_CARDS[folder])]]),
  ];
  // A short transfer can end before the call that began it has returned.
  const signals = new ReplaySubject<Message>();
  const listening = fromEvent(
    bus.client.connection,
    'message',
    (message) => message as Message,
  ).subscribe(signals);
  try {
    await bus.call(target, 'Select', {
      signature: 'ss',
      body: ['int', folder],
    });
    const transfer = await bus.call(target, 'PullAll', {
      signature: 'sa{sv}',
      body: [file, filters],
    });
    const statuses = signals.pipe(
      filter(({ path }) => path === transfer),
      map(({ body }) => (body?.[1] as { Status?: string } | undefined)?.Status),
      filter((status) => status === 'complete' || status === 'error'),
    );
    const status = await firstValueFrom(merge(statuses, bus.closed));
    if (status !== 'complete') throw new Failure('the phone broke off the transfer');
  } finally {
    listening.unsubscribe();
  }
}

async function* chunksOf(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(file, { highWaterMark: CHUNK_BYTES });
  } finally {
    await rm(file, { force: true });
  }
}

/** A phone's vCards over PBAP. */
export function obexCardSource(system: Pick<BluezSystem, 'clock' | 'adapter'>): CardSource {
  let session: Session | undefined;

  function release(): void {
    session?.service.stop();
    session = undefined;
  }

  function sessionWith(address: Address): Session {
    if (session?.address === address && !session.service.signal.aborted) return session;
    release();
    const service = new ObexService(system.clock);
    const adapter = system.adapter?.properties.Address;
    const phonebook = service.bus.then((bus) => openPhonebook(bus, address, adapter));
    return (session = { address, service, phonebook });
  }

  async function save(address: Address, folder: PhonebookFolder): Promise<string> {
    const current = sessionWith(address);
    const file = join(current.service.folder, `${folder}.vcf`);
    await download(current, folder, file).catch((error: unknown) => {
      throw messageOf(error).includes(OBEXD_TIMED_OUT) ? new Unanswered(messageOf(error)) : error;
    });
    return file;
  }

  return {
    pull(address, folder) {
      const saving = defer(() => save(address, folder)).pipe(tap({ unsubscribe: release }));
      // Many phones have no favourites, and are none the worse for being asked.
      if (folder === 'fav') return saving.pipe(switchMap(chunksOf));
      // A phone may have ended a session that lay idle, so a failure in an old one is not final.
      return saving.pipe(tap({ error: release }), retry(session ? 1 : 0), switchMap(chunksOf));
    },
    release,
    close: release,
  };
}
