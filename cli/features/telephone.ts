import { telephoneSubsystem } from '../../actors/car/telephone/subsystem.js';
import { MUTE, UNMUTE } from '../../machines/car/telephone/radio-mute.js';
import type { Daemon } from '../daemon/daemon.js';

/** The simulated phone brings its own ports for calls and contacts. */
export async function start(daemon: Daemon): Promise<void> {
  const { bridge, config, phone } = daemon;
  if (phone === 'bluez') await connectBluez(daemon);
  const { mute_command, unmute_command } = config.telephone;
  if (mute_command) {
    const { commandPort } = await import('../../io/kernel/command-port.js');
    bridge.connect(
      'mute',
      commandPort(bridge.clock, { [MUTE]: mute_command, [UNMUTE]: unmute_command }),
    );
  }
  bridge.add(telephoneSubsystem(config));
}

async function connectBluez({ bridge, config, soundCard: card }: Daemon): Promise<void> {
  const [{ bluezSystem }, { bluealsaHandsFree }, echo, { obexCardSource }, { phonebookPort }] =
    await Promise.all([
      import('../../io/bluetooth/bluez/system.js'),
      import('../../io/bluetooth/hfp/bluealsa-port.js'),
      import('../../io/bluetooth/echo/echo-canceller.js'),
      import('../../io/bluetooth/pbap/obex-source.js'),
      import('../../actors/bluetooth/pipeline/phonebook-port.js'),
    ]);
  const system = bluezSystem(bridge.clock);
  const { microphone, speaker = config.bluetooth.alsa_device } = config.telephone;
  const startEchoWorker = config.telephone.echo_cancellation ? echo.startEchoWorker : undefined;
  bridge.connect('hfp', bluealsaHandsFree(system, { speaker, microphone, card, startEchoWorker }));
  bridge.connect('pbap', phonebookPort(obexCardSource(system)));
}
