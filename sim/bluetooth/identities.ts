import type { Profile } from '../../machines/bluetooth/connection/events.js';
import type { IoCapability } from '../../machines/bluetooth/gap/events.js';
import type { Address } from '../../protocols/bluetooth/address.js';
import { encodeClassOfDevice } from '../../protocols/bluetooth/class-of-device.js';
import { type CodecCapabilities, USUAL_CAPABILITIES } from '../../protocols/bluetooth/codec.js';
import { SERVICES } from '../../protocols/bluetooth/uuids.js';

/** What a simulated device is, as far as the radio can tell. */
export interface Identity {
  address: Address;
  name: string;
  classOfDevice: number;
  uuids: string[];
  /** Named by the car's role. */
  profiles: Profile[];
  codecs: CodecCapabilities;
  /** `legacy` pairs with a PIN. */
  capability: IoCapability | 'legacy';
  /** The PIN or the passkey that it expects. Simulated devices keep no secrets. */
  code: string;
  rssi: number;
}

export const PHONE: Identity = {
  address: '02:00:00:00:00:01',
  name: 'Simulated phone',
  classOfDevice: encodeClassOfDevice({
    major: 'phone',
    minor: 3,
    services: ['audio', 'telephony'],
  }),
  uuids: [
    SERVICES.audioSource,
    SERVICES.remoteControlTarget,
    SERVICES.audioGateway,
    SERVICES.phonebookServer,
  ],
  profiles: ['a2dpSink', 'avrcp', 'hfp'],
  codecs: { ...USUAL_CAPABILITIES, sampleRates: [44_100], aac: true },
  capability: 'displayYesNo',
  code: '428916',
  rssi: -52,
};

/** It has no calls: the simulated audio gateway belongs to the first phone. */
export const SECOND_PHONE: Identity = {
  ...PHONE,
  address: '02:00:00:00:00:02',
  name: 'Second phone',
  uuids: [SERVICES.audioSource, SERVICES.remoteControlTarget],
  profiles: ['a2dpSink', 'avrcp'],
  code: '730052',
};

export const HEADPHONES: Identity = {
  address: '02:00:00:00:00:03',
  name: 'Simulated headphones',
  classOfDevice: encodeClassOfDevice({ major: 'audioVideo', minor: 6, services: ['audio'] }),
  uuids: [SERVICES.audioSink, SERVICES.remoteControl],
  profiles: ['a2dpSource', 'avrcp'],
  codecs: { ...USUAL_CAPABILITIES, sampleRates: [44_100, 48_000] },
  capability: 'noInputNoOutput',
  code: '0000',
  rssi: -67,
};
