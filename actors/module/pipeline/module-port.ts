import { Subject } from 'rxjs';

import type {
  ModuleEventOf,
  ModulePortEvent,
  ModuleStatus,
} from '../../../machines/module/events.js';
import type { ControlChannel, ModuleLine, ModulePort } from '../../../machines/module/ports.js';
import { messageOf } from '../../../protocols/kernel/failure.js';
import type { Secret } from '../../../protocols/kernel/secret.js';
import {
  type AtCommand,
  isControlCall,
  type UnknownCommand,
} from '../../../protocols/module/calls.js';
import { checkedLine, formatCommand } from '../../../protocols/module/command-syntax.js';
import { type Frame, ReplyFramer } from '../../../protocols/module/reply-framer.js';
import { LINE_END } from '../../../protocols/module/reports.js';
import { unseal } from '../../../protocols/module/sealed.js';
import type { Clock, TimerHandle } from '../../kernel/clock.js';
import { ReplyCollector } from './reply-collector.js';

/** After this much silence, a line that could also have been the start of data is a line. */
const SETTLE_MS = 250;

/**
 * The host's port, on a real or a simulated line. Passwords are revealed here on the way out and
 * masked here on the way in, so the bus and its recordings never hold them, as text or as bytes.
 */
export function modulePort(line: ModuleLine, clock: Clock, control?: ControlChannel): ModulePort {
  const events = new Subject<ModulePortEvent>();
  const framer = new ReplyFramer();
  const collector = new ReplyCollector();
  let settling: TimerHandle | undefined;
  let fresh = true;
  let isResultOwed = false;

  function publish(frames: Frame[]): void {
    clock.clearTimeout(settling);
    settling = framer.undecided
      ? clock.setTimeout(() => publish(framer.settle()), SETTLE_MS)
      : undefined;
    // All are gathered first: a result starts the next command, whose reply these are no part of.
    for (const event of frames.flatMap((frame) => collector.take(frame))) {
      if (event.type === 'module.result') isResultOwed = false;
      events.next(event);
    }
  }

  function transmit({ call, verbatim }: ModuleEventOf<'module.transmit'>): void {
    if (isControlCall(call)) return control ? control.call(call) : refuse('unsupported');
    let text: string;
    try {
      text = lineOf(call, verbatim);
    } catch (error) {
      return refuse('invalid', messageOf(error));
    }
    // The last reply was cut off, perhaps in the middle of a line or of data.
    if (isResultOwed) framer.clear();
    isResultOwed = true;
    framer.expectData(call.name === 'IPDATARECV' ? call.size : 0);
    collector.begin(call, text);
    write(Buffer.from(text + LINE_END));
  }

  function refuse(status: ModuleStatus, cause?: string): void {
    events.next({ type: 'module.result', outcome: { status, lines: [], cause } });
  }

  function write(bytes: Uint8Array): void {
    line.commands['uart.write']({ type: 'uart.write', bytes });
  }

  const subscription = line.events.subscribe((event) => {
    if (event.type === 'uart.data') publish(framer.push(event.bytes));
    else if (event.type === 'uart.closed') {
      framer.clear();
      events.next({ type: 'module.portLost', reason: event.reason });
    } else if (event.type === 'uart.opened') {
      const opened = { type: 'module.portOpened', fresh } as const;
      fresh = false;
      events.next(opened);
    }
  });
  subscription.add(control?.events.subscribe((event) => events.next(event)));

  return {
    events,
    commands: {
      'module.openPort': () => line.commands['uart.open']({ type: 'uart.open' }),
      'module.transmit': transmit,
      'module.transmitData': ({ data }) => write(unseal(data)),
    },
    close() {
      subscription.unsubscribe();
      clock.clearTimeout(settling);
      return line.close();
    },
  };
}

function lineOf(call: AtCommand | UnknownCommand, verbatim: Secret | undefined): string {
  if (verbatim || call.name === 'UNKNOWN') return checkedLine(verbatim?.reveal() ?? '');
  return formatCommand(call);
}
