import { BROADCAST, formatAddress } from '../../../../protocols/wifi/address.js';
import type { DropCounts } from '../../../../protocols/wifi/fates.js';
import type { LinkJournal } from '../link-journal.js';
import type { Surroundings } from '../receiver-context.js';
import { counted } from './report.js';

const MAX_KEY_WARNINGS = 12;

/** Why protected frames stayed shut, station by station, and what would open them. */
export function keyWarnings(
  links: readonly LinkJournal[],
  dropped: DropCounts,
  surroundings: Surroundings,
): string[] {
  const shut = dropped['no-key'] ?? 0;
  const pairs = pairUp(links);
  const unsupported = pairs.flatMap((pair) => nameUnsupported(pair) ?? []);
  if (surroundings.keyring.isEmpty) {
    const remedy = 'add --ssid with --passphrase, --pmk, --tk or --wep-key';
    const noKeys = `No key was given for ${counted(shut, 'protected frame')}; ${remedy}`;
    const isExplained = unsupported.length > 0 && !pairs.some(lacksOrdinaryKey);
    return [...limited(unsupported), ...(shut > 0 && !isExplained ? [noKeys] : [])];
  }

  // A wrong key comes first, so that a crowd of other networks' stations cannot push it out.
  const isWrong = (pair: Pair): number => Number(pair.some(({ keys }) => keys.outcome === 'wrong'));
  const others = pairs
    .toSorted((one, other) => isWrong(other) - isWrong(one))
    .flatMap((pair) => diagnose(pair, surroundings));
  others.push(...links.flatMap((link) => groupKeyFault(link, links) ?? []));
  if (unsupported.length + others.length > 0) return limited([...others, ...unsupported]);
  if (shut === 0 || links.some(({ decrypted }) => decrypted > 0)) return [];
  return [`The capture has no handshake that gives the key of ${counted(shut, 'protected frame')}`];
}

/** The links between two devices: one or both directions. */
type Pair = readonly [LinkJournal, ...LinkJournal[]];

function pairUp(links: readonly LinkJournal[]): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const link of links) {
    const name = [link.transmitter, link.receiver].sort().join();
    pairs.set(name, [link, ...(pairs.get(name) ?? [])]);
  }
  return [...pairs.values()];
}

function limited(all: string[]): string[] {
  const warnings = [...new Set(all)];
  const rest = warnings.splice(MAX_KEY_WARNINGS).length;
  return rest > 0 ? [...warnings, `${rest} more stations lack their keys`] : warnings;
}

function endsOf({ transmitter, receiver, isFromAccessPoint }: LinkJournal) {
  const [client, accessPoint] = isFromAccessPoint
    ? [receiver, transmitter]
    : [transmitter, receiver];
  return {
    station: `station ${formatAddress(client)}`,
    network: formatAddress(accessPoint),
    accessPoint,
  };
}

function nameUnsupported(pair: Pair): string | undefined {
  const link = pair.find(({ keys }) => keys.unsupported);
  if (!link?.keys.unsupported) return undefined;
  const { feature, firstFrame, lastFrame } = link.keys.unsupported;
  const { station, network } = endsOf(link);
  const frames =
    firstFrame === lastFrame
      ? `Frame ${firstFrame} is part of`
      : `Frames ${firstFrame} to ${lastFrame} are`;
  const what = `${frames} a ${feature} connection of ${station} to ${network}`;
  if (feature === 'multi-link') {
    return `${what}, which is not supported: its keys are not derived, and frames on its other links look like holes`;
  }
  if (pair.some(({ keys }) => keys.usesGivenKey)) return undefined;
  return `${what}; deriving its keys is not supported, so give its temporal key with --tk`;
}

function diagnose(pair: Pair, surroundings: Surroundings): string[] {
  const needsHandshake = !pair.some(({ keys }) => keys.usesGivenKey || keys.unsupported);
  const faults = pair.flatMap(
    (link) =>
      wepFault(link) ?? (needsHandshake ? handshakeFault(link, surroundings) : undefined) ?? [],
  );
  if (faults.length > 0) return faults;
  const outage = describeOutage(pair);
  return outage ? [outage] : [];
}

const isShut = ({ decrypted, dropped }: LinkJournal): boolean =>
  decrypted === 0 && (dropped['no-key'] ?? 0) > 0;

function lacksOrdinaryKey(pair: Pair): boolean {
  const isOrdinary = pair.every(
    ({ keys, receiver }) => !keys.unsupported && receiver !== BROADCAST,
  );
  return isOrdinary && pair.some(isShut);
}

/** Only for a network whose other frames open: every neighbour's broadcasts are shut too. */
function groupKeyFault(link: LinkJournal, links: readonly LinkJournal[]): string | undefined {
  const { transmitter, receiver, dropped, keys } = link;
  if (receiver !== BROADCAST || keys.usesWep || !isShut(link)) return undefined;
  const isOpenLinkOfIt = (other: LinkJournal): boolean =>
    other.decrypted > 0 && (other.transmitter === transmitter || other.receiver === transmitter);
  if (!links.some(isOpenLinkOfIt)) return undefined;
  return `The group key of ${formatAddress(transmitter)} is not known for ${counted(dropped['no-key'] ?? 0, 'frame')}; give it with --tk, or capture a whole handshake before them`;
}

function wepFault(link: LinkJournal): string | undefined {
  if (!link.keys.usesWep || link.decrypted > 0) return undefined;
  const { network } = endsOf(link);
  if (link.dropped['bad-mic']) {
    return `Wrong WEP key for the network ${network}: no frame passes its integrity check`;
  }
  return isShut(link) ? `The network ${network} uses WEP; add its key with --wep-key` : undefined;
}

function handshakeFault(
  link: LinkJournal,
  { keyring, networks }: Surroundings,
): string | undefined {
  if (link.receiver === BROADCAST) return undefined;
  const { station, network, accessPoint } = endsOf(link);
  const noTkFits = keyring.temporalKeys.length > 0 && isShut(link);
  switch (link.keys.outcome) {
    case 'wrong':
      return keyring.hasPmks
        ? `Wrong ${keyring.hasPassphrase ? 'passphrase or PMK' : 'PMK'} for ${station}: none of those given passes the MIC of its latest handshake with ${network}`
        : `Wrong passphrase for ${station}: it fails the MIC of the handshake with ${network}; check the passphrase and the SSID`;
    case 'other-network':
      return `The SSID given is "${keyring.ssids.join('" or "')}", but ${station} joined "${networks.get(accessPoint)?.ssid ?? ''}"; check --ssid`;
    case 'needs-pmk':
      return `No passphrase gives the keys of ${station}, which uses SAE, OWE or 802.1X; add its PMK with --pmk`;
    case 'needs-ssid':
      return `The keys of ${station} come from fast transition, which needs the network's name; add --ssid`;
    case 'none-given':
      return noTkFits
        ? `No --tk given opens the frames of ${station}; check it, or add --ssid with --passphrase`
        : `No key was given for ${station}, which uses WPA; add --ssid with --passphrase`;
    case 'unsupported':
      return `The keys of ${station} come from a suite that is not supported, or from a fast transition that names no key holders; give its temporal key with --tk`;
    case 'incomplete':
      return `The latest handshake of ${station} is incomplete: a key needs message 2, with message 1 or 3`;
    case undefined:
      if (!isShut(link)) return undefined;
      if (link.keys.isDirect) {
        const ends = [link.transmitter, link.receiver].map(formatAddress).sort().join(' and ');
        return `The capture has no TDLS setup or handshake for the direct link between ${ends}, so its key is unknown; capture while they set it up`;
      }
      return noTkFits
        ? `No --tk given opens the frames of ${station}, and the capture has no handshake for it; check the key, or capture while it connects to ${network}`
        : `The capture has no handshake for ${station}, so its key is unknown; capture while it connects to ${network}`;
    case 'found':
      return undefined;
  }
}

function describeOutage(pair: Pair): string | undefined {
  const outages = pair.flatMap(({ keys }) => keys.outage ?? []);
  if (outages.length === 0) return undefined;
  const [link] = pair;
  const first = Math.min(...outages.map(({ firstFrame }) => firstFrame));
  const frames = counted(
    outages.reduce((sum, outage) => sum + outage.frames, 0),
    'frame',
  );
  const { station, network } = endsOf(link);
  if (link.receiver === BROADCAST) {
    return `The group key of ${formatAddress(link.transmitter)} changed unseen: from frame ${first} on, no known key opens ${frames} in a row; give the new key with --tk, or capture the rekey`;
  }
  if (pair.some(({ decrypted }) => decrypted > 0)) {
    return `The key of ${station} changed unseen: from frame ${first} on, ${frames} in a row fail under the last known one, so the capture missed a rekey or a new handshake with ${network}; give the new key with --tk, or capture again`;
  }
  return `The key of ${station} passes its handshake but opens none of ${frames}: either it changed unseen, or the frames end in bytes that are no FCS; try --fcs junk`;
}
