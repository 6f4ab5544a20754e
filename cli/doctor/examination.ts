import type { Config } from '../../actors/config.js';
import { BusListener } from '../../io/appliance/bus-listener.js';
import { checkBus, isOwnProbe } from '../../io/appliance/doctor/bus-probe.js';
import { type Finding, verdicts } from '../../io/appliance/doctor/finding.js';
import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { checkHid } from '../../io/appliance/doctor/radio.js';
import {
  checkBusThrough,
  checkService,
  statusOnceHeard,
} from '../../io/appliance/doctor/service.js';
import { checkNode, checkProgram, checkStateFolder } from '../../io/appliance/doctor/software.js';
import { checkSoundDevice, checkSoundServers } from '../../io/appliance/doctor/sound.js';
import {
  checkAdapterName,
  checkUart,
  describeSerialDevices,
} from '../../io/appliance/doctor/uart.js';
import { ServiceClient } from '../../io/appliance/service-client.js';
import { openAdapter } from '../../io/ibus/adapter-port.js';
import { realClock } from '../../io/kernel/real-clock.js';
import type { ServiceStatus } from '../../protocols/appliance/service-status.js';
import { usualStateDir } from '../daemon/load-config.js';

export const USUAL_LISTEN_SECONDS = 10;

/** One run of the doctor's checks. What a running bridge holds, it is asked about. */
export class Examination {
  readonly service: ServiceClient;
  status: ServiceStatus | undefined;
  /** The car's modules that were heard. */
  modules: string[] = [];

  constructor(
    readonly config: Config,
    readonly files: HostFiles,
    private readonly listenMs = USUAL_LISTEN_SECONDS * 1000,
  ) {
    this.service = new ServiceClient(config.http);
  }

  get stateDir(): string {
    return this.config.daemon.state_dir ?? usualStateDir();
  }

  async *findings(): AsyncGenerator<Finding> {
    const { config, files } = this;
    yield checkNode(process.versions.node);
    yield checkStateFolder(this.stateDir);
    this.status = await this.service.status();
    yield* checkService(this.status);
    if ((config.bluetooth.phone ?? 'bluez') === 'bluez') yield* this.#phone();
    yield checkProgram('mpv', 'video', 'mpv');
    yield checkProgram('ffprobe', 'video', 'ffmpeg');

    const path = config.ibus.port;
    if (path === undefined) {
      const found = (await describeSerialDevices(files)).join(', ') || 'none; plug the adapter in';
      yield verdicts('Serial port').fault(
        'no adapter is named',
        `Give --port or set ibus.port. Serial devices here: ${found}.`,
      );
      return;
    }
    yield* checkAdapterName(files, path);
    yield* checkUart(files, path);
    yield* await this.#bus(path);
  }

  async *#phone(): AsyncGenerator<Finding> {
    const { config, files, status } = this;
    const { checkBluetooth } = await import('../../io/appliance/doctor/bluetooth.js');
    yield* await checkBluetooth(realClock(), files, config.bluetooth);
    if (config.hid.media_keys || config.hid.video_remote) yield* checkHid(files, status?.pid);
    yield checkProgram('aplay', 'calls', 'alsa-utils');
    yield checkSoundServers(files);

    const { alsa_device } = config.bluetooth;
    const { speaker = alsa_device, microphone } = config.telephone;
    yield await checkSoundDevice(files, 'playback', alsa_device, status?.pid);
    if (speaker !== alsa_device)
      yield {
        ...(await checkSoundDevice(files, 'playback', speaker, status?.pid)),
        check: 'Call speaker',
      };
    yield await checkSoundDevice(files, 'capture', microphone, status?.pid);
  }

  async #bus(path: string): Promise<Finding[]> {
    const { status, files, listenMs } = this;
    const clock = realClock();
    if (status?.port && status.bus !== 'unplugged' && files.isSame(status.port, path)) {
      this.status = await statusOnceHeard(clock, this.service, status, listenMs);
      this.modules = this.status.modules;
      return checkBusThrough(this.status, path, listenMs);
    }
    const port = await openAdapter(files.locate(path), []);
    const listener = new BusListener(clock, port);
    const findings = await checkBus(clock, port, path, listenMs, this.config.settings.hands_free);
    this.modules = listener.modules(isOwnProbe);
    return findings;
  }
}
