import { filter, firstValueFrom, of, timeout } from 'rxjs';

import { type Bridge, createBridge } from '../../actors/bridge.js';
import { sleep } from '../../actors/kernel/clock.js';
import { schedulerOn } from '../../actors/kernel/scheduler.js';
import { ModuleError } from '../../actors/module/client/module-error.js';
import { pingLimitMs } from '../../actors/module/client/net.js';
import { type Order, LinkCalls, typedOrder } from '../../actors/module/client/link.js';
import { LINK_ACTOR, linkSubsystem } from '../../actors/module/subsystem.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { moduleLinkMachine } from '../../machines/module/link.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { announcedLength } from '../../protocols/module/calls.js';
import { parseCommand } from '../../protocols/module/command-syntax.js';
import { MAX_LINE_BYTES } from '../../protocols/module/limits.js';
import { warn } from '../terminal/output.js';
import { chosenPort, type PortFlags } from './chosen-port.js';

export interface AtFlags extends PortFlags {
  timeout?: number;
  wait?: number;
}

/** Events that belong to a command may follow its result. */
const AFTERWORD_MS = 150;
/** How long `AT+IPDATARECV` is held back for its packet, which a script cannot wait for. */
const PACKET_MS = 2_000;

export async function at(words: string[], flags: AtFlags): Promise<void> {
  const orders = ordersOf(words);
  const { port, lastRefusal } = await chosenPort(flags);
  const bridge = createBridge(realClock());
  const link = new LinkCalls(bridge);
  const watch = watchReports(bridge);
  printTranscript(bridge);
  bridge.connect('module', port);
  bridge.add(linkSubsystem);
  try {
    for (const order of orders) {
      await watch.before(order);
      await link.confirmed({ ...order, timeoutMs: flags.timeout && flags.timeout * 1000 });
    }
    await watch.pingEnd();
    await sleep(bridge.clock, flags.wait ? flags.wait * 1000 : AFTERWORD_MS);
  } catch (error) {
    const refusal = error instanceof ModuleError && error.status === 'error' && lastRefusal();
    throw refusal ? new Failure(refusal) : error;
  } finally {
    await bridge.stop();
  }
}

/** All are checked before the first is sent. */
function ordersOf(words: string[]): Order[] {
  const orders: Order[] = [];
  for (let index = 0; index < words.length; index++) {
    const [line = '', next] = words.slice(index, index + 2);
    const length = announcedLength(parseCommand(line));
    const data = Buffer.from(next ?? '');
    const isData =
      length > 0 && next !== undefined && (data.length === length || !/^AT\s*\+/i.test(next));
    orders.push(typedOrder(line, isData ? data : undefined));
    if (isData) index++;
  }
  return orders;
}

function printTranscript(bridge: Bridge): void {
  bridge.bus.register('module.line', ({ text }) => {
    // The link's own probes after a reset are no part of the user's conversation.
    const isProbing = bridge
      .snapshot(LINK_ACTOR, moduleLinkMachine)
      .matches({ open: 'restarting' });
    if (!isProbing) process.stdout.write(`${printable(text)}\n`);
  });
  bridge.bus.register('module.data', ({ prefix, data }) => {
    const forTerminal = (): string =>
      Buffer.from(data)
        .toString()
        .replace(/[^\n]+/g, printable);
    process.stdout.write(prefix);
    process.stdout.write(process.stdout.isTTY ? forTerminal() : data);
    process.stdout.write('\n');
  });
  bridge.bus.register('module.lineTooLong', () =>
    warn(`A line of over ${MAX_LINE_BYTES} bytes was dropped; check the baud rate`),
  );
}

/** Waits where a person at a terminal would: for a packet to be announced, and for a ping to end. */
function watchReports({ bus, clock }: Bridge) {
  const announced = new Set<string>();
  /** How long the ping in progress may take; 0 with none. */
  let pingMs = 0;
  const reports = bus.stream('module.dataWaiting', 'module.pingEnded', 'module.restarted');
  reports.subscribe((event) => {
    if (event.type === 'module.dataWaiting') announced.add(`${event.socket}/${event.index}`);
    else pingMs = 0;
  });

  async function until(holds: () => boolean, limitMs: number): Promise<void> {
    const limit = { first: limitMs, scheduler: schedulerOn(clock), with: () => of(undefined) };
    if (!holds()) await firstValueFrom(reports.pipe(filter(holds), timeout(limit)));
  }

  async function pingEnd(): Promise<void> {
    await until(() => pingMs === 0, pingMs);
    pingMs = 0;
  }

  return {
    pingEnd,
    async before({ call }: Order): Promise<void> {
      // The one command that is meant for a ping in progress.
      if (call.name === 'STAPINGSTOP') pingMs &&= pingLimitMs(0);
      else await pingEnd();
      if (call.name === 'STAPING') pingMs = pingLimitMs(call.count);
      if (call.name === 'IPDATARECV')
        await until(() => announced.has(`${call.socket}/${call.index}`), PACKET_MS);
    },
  };
}
