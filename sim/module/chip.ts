import { defineActor } from '../../actors/kernel/subsystem.js';
import type { ControlChannel, ModuleLine, NetworkPort } from '../../machines/module/ports.js';
import type { Stage } from '../stage.js';
import { type Neighbourhood, neighbourhoodOf } from '../wifi/neighbourhood.js';
import { applicationPort, type CustomHandler } from './application-port.js';
import * as machines from './catalogue.js';
import { noNetwork } from './no-network.js';
import { radioPort } from './radio-port.js';
import { wirePort } from './wire-port.js';

const CHIP = {
  name: 'module',
  actors: [
    defineActor('module.station', machines.simModuleStationMachine),
    defineActor('module.hotspot', machines.simModuleHotspotMachine),
    defineActor('module.settings', machines.simModuleSettingsMachine),
    defineActor('module.firmware', machines.simModuleFirmwareMachine),
    defineActor('module.ping', machines.simModulePingMachine),
    defineActor('module.sockets', machines.simModuleSocketsMachine),
    defineActor('module.inbox', machines.simModuleInboxMachine),
    defineActor('module.http', machines.simModuleHttpMachine),
    defineActor('module.mqtt', machines.simModuleMqttMachine),
    defineActor('module', machines.simModuleMachine),
  ],
  retained: ['chip.dataPath', 'chip.station', 'chip.hotspot'],
};

/** The simulated module, from the outside. */
export interface SimulatedChip {
  readonly control: ControlChannel;
  /** The access points around it, and the air between. */
  readonly near: Neighbourhood;
  /** Resets it without a word to the host, as a dip in its supply would. */
  powerCycle(): void;
  onCustom(handler: CustomHandler): void;
  sendCustomEvent(data: Uint8Array): void;
}

/** Starts a simulated module that speaks on `line`. Opening the line is the caller's job. */
export function startChip(
  stage: Pick<Stage, 'world' | 'seed'>,
  line: ModuleLine,
  network: NetworkPort = noNetwork(),
): SimulatedChip {
  const { world } = stage;
  const near = neighbourhoodOf(stage);
  const { port, control } = wirePort(line, world.clock);
  let customHandler: CustomHandler | undefined;
  world.connect('module-wire', port);
  world.connect('module-radio', radioPort(near, world.clock));
  world.connect('module-network', network);
  world.connect(
    'module-application',
    applicationPort(() => customHandler),
  );
  world.add(CHIP);
  return {
    control,
    near,
    powerCycle: () => world.sendTo('module', { type: 'chip.powerCycle' }),
    onCustom: (handler) => (customHandler = handler),
    sendCustomEvent: (data) =>
      port.commands['chip.tell']({ type: 'chip.tell', event: { type: 'module.custom', data } }),
  };
}
