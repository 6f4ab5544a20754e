import { closeSync } from 'node:fs';

import { Subject } from 'rxjs';

import { sleep } from '../../../actors/kernel/clock.js';
import type { HfpPort, HfpPortEvent } from '../../../machines/bluetooth/hfp/events.js';
import { notice, type Notice } from '../../../machines/kernel/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import {
  GATEWAY_FEATURES,
  type GatewayFeature,
  gatewayFeatures,
} from '../../../protocols/bluetooth/hfp/features.js';
import { GatewayReader } from '../../../protocols/bluetooth/hfp/gateway-reader.js';
import { Failure, messageOf } from '../../../protocols/kernel/failure.js';
import type { BluezSystem } from '../bluez/system.js';
import { PROPERTIES } from '../dbus/bus-connection.js';
import { SocketStream } from '../dbus/socket-stream.js';
import { type CallDeviceOptions, CallDevices } from './call-devices.js';
import { BluealsaVoiceLink } from './voice-link.js';

const RFCOMM = 'org.bluealsa.RFCOMM1';
/** BlueALSA shows a link before it has set it up, gives no sign when it has, and must not be disturbed. */
const SET_UP_GRACE_MS = 1_000;
/** Our `Open` wakes BlueALSA, which then sends VGM, VGS and XAPL. Their results would pass for ours. */
const OWN_COMMANDS_MS = 1_000;

/** In the order of `GATEWAY_FEATURES`. Version 4.0 gives the bits, and later ones these names. */
const FEATURE_NAMES = [
  'three-way-calling',
  'echo-canceling-and-noise-reduction',
  'voice-recognition',
  'in-band-ring-tone',
  'attach-voice-tag',
  'reject-call',
  'enhanced-call-status',
  'enhanced-call-control',
  'extended-error-codecs',
  'codec-negotiation',
  'hf-indicators',
  'esco-s4-settings',
];

function featuresIn(property: unknown): GatewayFeature[] {
  if (!Array.isArray(property)) return gatewayFeatures(Number(property));
  return GATEWAY_FEATURES.filter((_, bit) => property.includes(FEATURE_NAMES[bit]));
}

interface Link {
  address: Address;
  open?: { socket: SocketStream; voice: BluealsaVoiceLink; features: GatewayFeature[] };
}

/** Hands-free through BlueALSA, which owns the link and passes on the AT lines that are not its own. */
export function bluealsaHandsFree(system: BluezSystem, options: CallDeviceOptions): HfpPort {
  const events = new Subject<HfpPortEvent | Notice>();
  const emit = (event: HfpPortEvent | Notice): void => events.next(event);
  const devices = new CallDevices(system.clock, options, emit);
  let link: Link | undefined;

  function detach(): void {
    const open = link?.open;
    link = undefined;
    open?.socket.destroy();
    open?.voice.close();
  }

  async function attach(wanted: Link): Promise<void> {
    await sleep(system.clock, SET_UP_GRACE_MS);
    if (link !== wanted) return;
    const device = system.device(wanted.address);
    const [rfcomm] = device ? system.audioObjects(device, RFCOMM) : [];
    if (!rfcomm) throw new Failure('it has no hands-free link to the phone');
    // The mirror's copy dates from before the exchange of features, and no change is signalled.
    const features = featuresIn(
      await system.bus.call({ ...rfcomm, interface: PROPERTIES }, 'Get', {
        signature: 'ss',
        body: [RFCOMM, 'Features'],
      }),
    );
    const [fd = -1] = await system.bus.callForDescriptors(rfcomm, 'Open');
    if (link !== wanted) return closeSync(fd);
    const reader = new GatewayReader();
    const socket = new SocketStream(fd, { packets: true })
      .on('data', (bytes: Buffer) => reader.read(bytes).forEach(emit))
      .on('error', () => undefined)
      .on('close', () => link === wanted && detach());
    wanted.open = {
      socket,
      features,
      voice: new BluealsaVoiceLink(system, wanted.address, devices, emit),
    };
    await sleep(system.clock, OWN_COMMANDS_MS);
    if (link === wanted) emit({ type: 'hfp.attached', adopted: true, features });
  }

  const refuseVoiceLink = (): void =>
    emit({
      type: 'hfp.voiceLinkRefused',
      reason: 'BlueALSA leaves that to the phone; choose it there',
    });

  return {
    events,
    commands: {
      'hfp.attach': ({ address }) => {
        if (link?.address === address && link.open) {
          return emit({ type: 'hfp.attached', adopted: true, features: link.open.features });
        }
        detach();
        const wanted = (link = { address });
        attach(wanted).catch((error: unknown) => {
          if (link !== wanted) return;
          emit(notice('warn', `BlueALSA did not hand over the calls: ${messageOf(error)}`));
        });
      },
      'hfp.write': ({ line }) => void link?.open?.socket.write(`${line}\r`),
      'hfp.openVoiceLink': refuseVoiceLink,
      'hfp.closeVoiceLink': refuseVoiceLink,
      'hfp.playRing': () => devices.ring(),
      'hfp.gains': ({ speaker, microphone }) => (devices.gains = { speaker, microphone }),
      'hfp.sound': (wanted) => devices.want(wanted),
    },
    close: detach,
  };
}
