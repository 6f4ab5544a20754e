import { type Command, InvalidArgumentError, Option } from 'commander';

import type { GivenNetwork } from '../../actors/wifi/pipeline/keys/keyring.js';
import { DEFAULT_SETTINGS } from '../../actors/wifi/pipeline/receiver-context.js';
import { DEFAULT_LISTEN } from '../../protocols/inspector/listen-address.js';
import { messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { Secret } from '../../protocols/kernel/secret.js';
import { isGroup, type MacAddress, parseAddress } from '../../protocols/wifi/address.js';
import { FCS_MODES, type FcsMode } from '../../protocols/wifi/capture/fcs-detector.js';
import { wholeNumberFrom } from '../terminal/numbers.js';
import type { OutputFlags } from '../wifi/replay-output.js';
import { runReplay } from '../wifi/run-replay.js';

interface ReplayFlags extends OutputFlags {
  ssid?: string[];
  passphrase?: Secret[];
  pmk?: Secret[];
  tk?: Secret[];
  wepKey?: Secret[];
  fcs: FcsMode;
  station?: MacAddress;
  strict?: boolean;
  listen?: string | true;
  reorderTimeout: number;
  fragmentTimeout: number;
  fragmentPool: number;
  agreements: number;
}

const LONGEST_TIMEOUT_MS = 60_000;
const LARGEST_POOL = 1024;

const names = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const secrets = (text: string, earlier: Secret[] = []): Secret[] => [...earlier, new Secret(text)];

/** Names and passphrases go together in their order. If either is alone, the last passphrase counts. */
function networksOf({
  ssid: ssids = [],
  passphrase: passphrases = [],
}: ReplayFlags): GivenNetwork[] {
  if (ssids.length === 0 || ssids.length === passphrases.length) {
    return passphrases.map((passphrase, index) => ({ ssid: ssids[index], passphrase }));
  }
  if (ssids.length > 1 && passphrases.length > 1) {
    throw new UsageError(
      `There are ${ssids.length} of --ssid and ${passphrases.length} of --passphrase; give each network one of each`,
    );
  }
  return ssids.map((ssid) => ({ ssid, passphrase: passphrases.at(-1) }));
}

function stationAddress(text: string): MacAddress {
  try {
    const address = parseAddress(text);
    if (isGroup(address)) throw new RangeError("A group address is no station's own");
    return address;
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
}

export function define(command: Command): void {
  const timeout = wholeNumberFrom(1, LONGEST_TIMEOUT_MS);
  const defaults = DEFAULT_SETTINGS;
  command
    .command('replay')
    .description(
      'show what each receiver delivers, in what order, and why it drops or holds the rest',
    )
    .argument('<file>', 'a pcap or pcapng capture of 802.11 frames, gzipped or not; - for a pipe')
    .option('--ssid <name>', "a network's name, for --passphrase (repeatable)", names)
    .option('--passphrase <text>', 'its WPA or WPA2 passphrase (repeatable)', secrets)
    .option('--pmk <hex>', 'a pairwise master key, for SAE, OWE or 802.1X (repeatable)', secrets)
    .option('--tk <hex>', 'a temporal key, pairwise or group, for any link (repeatable)', secrets)
    .option('--wep-key <hex>', 'a WEP key of 10 or 26 digits (repeatable)', secrets)
    .addOption(
      new Option('--fcs <mode>', 'what ends each frame; junk is four bytes that are no FCS')
        .choices(FCS_MODES)
        .default('auto'),
    )
    .option('--out <file>', 'write what was delivered, in order, as an Ethernet pcap; - for a pipe')
    .option(
      '--annotate <file>',
      "write the capture as pcapng, with each frame's fate as its comment; - for a pipe",
    )
    .option('--json', 'print one summary object')
    .option(
      '--frames',
      "print each frame's fate; with --json, one object a line before the summary",
    )
    .option('--station <mac>', "give this one receiver's view", stationAddress)
    .option('--strict', 'infer nothing that the capture missed')
    .option('--listen [host:port]', `open it in the inspector, by default on ${DEFAULT_LISTEN}`)
    .option(
      '--reorder-timeout <ms>',
      'how long a frame waits for a hole',
      timeout,
      defaults.reorderTimeoutMs,
    )
    .option(
      '--fragment-timeout <ms>',
      'how long fragments wait for the rest',
      timeout,
      defaults.fragmentTimeoutMs,
    )
    .option(
      '--fragment-pool <count>',
      'MSDUs that a receiver reassembles at once',
      wholeNumberFrom(1, LARGEST_POOL),
      defaults.fragmentPool,
    )
    .option(
      '--agreements <count>',
      'BlockAck agreements that a receiver accepts',
      wholeNumberFrom(0, LARGEST_POOL),
      defaults.maxAgreements,
    )
    .action(replay);
}

function replay(path: string, flags: ReplayFlags): Promise<void> {
  const { pmk, tk, wepKey, fcs, station, out, annotate, json, frames } = flags;
  const settings = {
    infers: !flags.strict,
    reorderTimeoutMs: flags.reorderTimeout,
    fragmentTimeoutMs: flags.fragmentTimeout,
    fragmentPool: flags.fragmentPool,
    maxAgreements: flags.agreements,
  };
  const keys = { networks: networksOf(flags), pmks: pmk, tks: tk, wepKeys: wepKey };
  const address = flags.listen === true ? DEFAULT_LISTEN : flags.listen;
  const listen = address === 'off' ? undefined : address;
  return runReplay({
    path,
    options: { keys, settings, fcs, station },
    out,
    annotate,
    json,
    frames,
    listen,
  });
}
