import type { TimerHandle } from '../../../actors/kernel/clock.js';
import type {
  IoCapability,
  PairingRequest,
  SniffTiming,
} from '../../../machines/bluetooth/gap/events.js';
import { type BluetoothError, BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { AdapterCall, CallHandlers } from '../../../machines/bluetooth/stack-port.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { changeClassOfDevice } from '../../../protocols/bluetooth/class-of-device.js';
import { decodeEir, encodeEir, MAX_EIR_BYTES } from '../../../protocols/bluetooth/eir.js';
import { parseUuid } from '../../../protocols/bluetooth/uuids.js';
import type { Identity } from '../identities.js';
import type { Links } from './links.js';
import type { Radio } from './radio.js';

/** The range in which a receiver works best, in dBm. */
const GOLDEN_RANGE = { low: -60, high: -40 };
const USUAL_SNIFF: SniffTiming = { minInterval: 400, maxInterval: 800, attempt: 4, timeout: 1 };

/** The association model of two devices: Core Specification, volume 3, part C, table 5.7. */
function questionFor(ours: IoCapability, { address, capability, code }: Identity): PairingRequest {
  if (capability === 'legacy') return { address, kind: 'pin' };
  if ([ours, capability].includes('noInputNoOutput')) return { address, kind: 'confirm' };
  if (ours === 'keyboardOnly') return { address, kind: 'passkey' };
  return { address, kind: capability === 'keyboardOnly' ? 'show' : 'confirm', passkey: code };
}

/** The simulated stack's side of GAP. */
export function adapterCalls(radio: Radio, links: Links): CallHandlers<AdapterCall> {
  const security = { capability: 'displayYesNo' as IoCapability, pairable: false };
  /** The devices that the car itself has asked to pair. */
  const invited = new Set<Address>();
  const idleTimers = new Map<Address, TimerHandle>();
  let inquiring = false;

  radio.hear('peer.inquiryResponse', ({ address, classOfDevice, rssi, eir: bytes }) => {
    if (!inquiring) return;
    const eir = decodeEir(bytes);
    const { name = address, uuids = [] } = eir;
    radio.known.set(address, { address, classOfDevice, name, uuids });
    radio.reportDevices();
    radio.emit({ type: 'stack.sighted', address, classOfDevice, rssi, eir });
  });
  radio.hear('peer.pairingRequest', ({ address }) => {
    const request = questionFor(security.capability, radio.linkTo(address).identity);
    const mayPair = security.pairable || invited.has(address);
    if (mayPair) radio.emit({ type: 'stack.asked', ...request });
    if (!mayPair || request.kind === 'show') {
      radio.send({ type: 'piconet.pairingAnswer', address, accept: mayPair });
    }
  });
  radio.hear('peer.paired', ({ address, error }) => endPairing(address, error));
  radio.hear('peer.unlinked', ({ address }) => {
    if (invited.has(address)) endPairing(address, 'unreachable');
  });

  function endPairing(address: Address, error: BluetoothError | undefined): void {
    invited.delete(address);
    if (!error) radio.bonds.add(address);
    radio.reportDevices();
    radio.emit({ type: 'stack.paired', address, error });
  }

  function setSniff(address: Address, timing: SniffTiming | undefined): void {
    const link = radio.links.get(address);
    if (!link || !link.sniff === !timing) return;
    link.sniff = timing;
    radio.emit({ type: 'gap.modeChanged', address, mode: timing ? 'sniff' : 'active' });
  }

  return {
    'gap.report': () => {
      radio.reportDevices();
      radio.reportAdapter();
    },
    'gap.powerOn': () => radio.change({ powered: true, connectable: true }),
    'gap.setName': ({ name }) => radio.change({ name }),
    'gap.setScanMode': ({ connectable, discoverable }) =>
      radio.change({ connectable, discoverable }),
    'gap.setClass': ({ classOfDevice, change }) =>
      radio.change({
        classOfDevice: changeClassOfDevice(radio.adapter.classOfDevice, classOfDevice, change),
      }),
    'gap.setEir': ({ eir }) => {
      if (encodeEir({ name: radio.adapter.name, ...eir }).length > MAX_EIR_BYTES) {
        throw new BluetoothFailure('too-large', `The response holds ${MAX_EIR_BYTES} bytes`);
      }
      radio.settings.eir = eir;
    },
    'gap.setBadChannels': ({ channels }) => {
      radio.settings.badChannels = channels;
    },
    'gap.setPageTimeout': ({ slots }) => {
      radio.settings.pageTimeoutSlots = slots;
    },
    'gap.setPageScan': ({ intervalSlots }) => {
      radio.settings.pageScanSlots = intervalSlots;
    },

    'gap.inquire': ({ limited }) => {
      inquiring = true;
      radio.send({ type: 'piconet.inquiry', limited });
    },
    'gap.stopInquiry': () => {
      inquiring = false;
    },
    'gap.readName': ({ address }) =>
      radio.emit({ type: 'gap.name', address, name: radio.device(address).name }),
    'gap.readServices': ({ address }) =>
      radio.emit({ type: 'gap.services', address, uuids: radio.device(address).uuids }),
    'gap.findService': ({ address, uuid }) => {
      if (radio.device(address).uuids.includes(parseUuid(uuid) ?? '')) return;
      throw new BluetoothFailure('not-found', `${address} has no service ${uuid}`);
    },

    'gap.setPairable': ({ pairable }) => {
      security.pairable = pairable;
    },
    'gap.setCapability': ({ capability }) => {
      security.capability = capability;
    },
    'gap.authenticate': ({ address }) => {
      radio.device(address);
      if (radio.bonds.has(address)) return endPairing(address, undefined);
      invited.add(address);
      links.reach(address, 'pairing', (failure) =>
        failure
          ? endPairing(address, 'unreachable')
          : radio.send({ type: 'piconet.pair', address }),
      );
    },
    'gap.cancelAuthentication': ({ address }) => {
      invited.delete(address);
      radio.send({ type: 'piconet.pairingAnswer', address, accept: false });
    },
    'gap.answer': (answer) => radio.send({ ...answer, type: 'piconet.pairingAnswer' }),
    'bluetooth.forget': ({ address }) => {
      radio.device(address);
      radio.send({ type: 'piconet.close', address, profile: 'link' });
      radio.bonds.delete(address);
      radio.known.delete(address);
      links.drop(address, 'local');
    },

    'gap.readRssi': ({ address }) => {
      const { rssi } = radio.linkTo(address).identity;
      const delta = rssi - Math.min(Math.max(rssi, GOLDEN_RANGE.low), GOLDEN_RANGE.high);
      radio.emit({ type: 'gap.rssi', address, delta });
    },
    'gap.setSniff': ({ address, sniff, timing = USUAL_SNIFF }) => {
      radio.linkTo(address);
      setSniff(address, sniff ? timing : undefined);
    },
    'gap.setAutoSniff': ({ address, idleSeconds, timing = USUAL_SNIFF }) => {
      const link = radio.linkTo(address);
      const wake = (): void => {
        setSniff(address, undefined);
        radio.cancel(idleTimers.get(address));
        if (idleSeconds === 0) return;
        const doze = (): void => {
          if (radio.links.get(address) === link && !link.streaming) setSniff(address, timing);
        };
        idleTimers.set(address, radio.after(idleSeconds * 1_000, doze));
      };
      link.onTraffic = idleSeconds ? wake : undefined;
      wake();
    },
    'gap.switchRole': ({ address, role }) => {
      const link = radio.linkTo(address);
      if (link.sniff) throw new BluetoothFailure('invalid-state', 'Leave sniff mode first');
      link.role = role;
      radio.emit({ type: 'gap.roleChanged', address, role });
    },
  };
}
