import { delay, filter, Subject } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import { schedulerOn } from '../../actors/kernel/scheduler.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import type { Port } from '../../machines/kernel/port.js';
import type { ControllerEvent } from '../../machines/module/events.js';
import type { ControlChannel, ModuleLine } from '../../machines/module/ports.js';
import type { ControlCall } from '../../protocols/module/calls.js';
import { CommandReader } from '../../protocols/module/command-reader.js';
import { LINE_END } from '../../protocols/module/reports.js';
import { seal } from '../../protocols/module/sealed.js';
import { CABLE_DELAY_MS } from './cable.js';
import type { WireCommand, WireEvent } from './events.js';

/**
 * The module's end of the line, and its control channel. Commands are parsed here, so that a
 * password is a `Secret` before it reaches the world's bus.
 */
export function wirePort(
  line: ModuleLine,
  clock: Clock,
): { port: Port<WireEvent, WireCommand>; control: ControlChannel } {
  const events = new Subject<WireEvent | Notice>();
  const told = new Subject<ControllerEvent>();
  const reader = new CommandReader();
  const controlCalls: ControlCall[] = [];
  /** A command, or so many bytes of data. */
  let wanted: 'command' | number | undefined;

  function next(): WireEvent | undefined {
    if (wanted === 'command') {
      const call = reader.nextCommand() ?? controlCalls.shift();
      return call && { type: 'chip.command', call };
    }
    const data = wanted === undefined ? undefined : reader.nextData(wanted);
    return data && { type: 'chip.data', data: seal(data) };
  }

  function feed(): void {
    const event = next();
    if (!event) return;
    wanted = undefined;
    events.next(event);
  }

  const subscription = line.events
    .pipe(filter((event) => event.type === 'uart.data'))
    .subscribe((event) => {
      const lost = reader.push(event.bytes);
      if (lost > 0)
        events.next(notice('debug', `The module's input is full: ${lost} bytes are lost`));
      feed();
    });

  const port: Port<WireEvent, WireCommand> = {
    events,
    commands: {
      'chip.listen'() {
        // Data that came short of its length must not run as a command.
        if (typeof wanted === 'number') reader.clear();
        wanted = 'command';
        feed();
      },
      'chip.listenForData'({ length }) {
        wanted = length;
        feed();
      },
      'chip.say'({ messages }) {
        const parts = messages.flatMap((message) => [Buffer.from(message), Buffer.from(LINE_END)]);
        line.commands['uart.write']({ type: 'uart.write', bytes: Buffer.concat(parts) });
      },
      'chip.tell': ({ event }) => told.next(event),
    },
    close() {
      subscription.unsubscribe();
      return line.close();
    },
  };
  const control: ControlChannel = {
    events: told.pipe(delay(CABLE_DELAY_MS, schedulerOn(clock))),
    call(call) {
      controlCalls.push(call);
      feed();
    },
  };
  return { port, control };
}
