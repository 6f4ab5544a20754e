import { CALL_STATUSES } from '../../../protocols/bluetooth/hfp/calls.js';
import { SAMPLE_CONTACTS, sampleParty } from '../pbap/sample-contacts.js';
import { FLAVOURS, partyFields } from './flavours.js';
import {
  addCall,
  byStatus,
  type Gateway,
  hasCall,
  indicatorsOf,
  moveCalls,
} from './gateway-state.js';

const OPERATOR = 'Sample Net';
const OWN_NUMBER = '+447700900000';

const CME = { notAllowed: 3, notSupported: 4, invalidIndex: 21, noNetwork: 30 };
const KEPT_TONES = 32;

/** A refusal is a CME error's number. */
type Reply = { gateway?: Gateway; lines?: string[] } | number;
type Handler = (gateway: Gateway, argument: string) => Reply;

const onlyIf = (allowed: boolean, reply: Reply): Reply => (allowed ? reply : CME.notAllowed);

function dial(gateway: Gateway, number: string | undefined): Reply {
  if (number === undefined) return CME.invalidIndex;
  if (gateway.network.service === 0) return CME.noNetwork;
  const isFree =
    gateway.calls.every(({ status }) => status === 'active') || !hasCall(gateway, 'active');
  return onlyIf(isFree && indicatorsOf(gateway).callsetup === 0, {
    gateway: addCall(gateway, 'outgoing', sampleParty(number)),
  });
}

function hangUp(gateway: Gateway): Reply {
  const status = (['incoming', 'dialling', 'alerting', 'active'] as const).find((each) =>
    hasCall(gateway, each),
  );
  return status ? { gateway: moveCalls(gateway, byStatus({ [status]: 'ended' })) } : CME.notAllowed;
}

function hold(gateway: Gateway, argument: string): Reply {
  const [service = '', digit] = argument;
  const other = hasCall(gateway, 'waiting') ? 'waiting' : 'held';
  const moves: Partial<Record<string, Parameters<typeof moveCalls>[1]>> = {
    '0': byStatus({ [other]: 'ended' }),
    '1': byStatus({ active: 'ended', [other]: 'active' }),
    '2': byStatus({ active: 'held', [other]: 'active' }),
    '3': byStatus({ held: 'active' }),
    '1x': ({ index }) => (index === Number(digit) ? 'ended' : undefined),
    '2x': ({ index }) => (index === Number(digit) ? 'active' : 'held'),
  };
  const code = digit === undefined ? service : `${service}x`;
  const move = FLAVOURS[gateway.flavour].holdServices.includes(code) && moves[code];
  return move
    ? onlyIf(gateway.calls.length > 0, { gateway: moveCalls(gateway, move) })
    : CME.notSupported;
}

function responseHold(gateway: Gateway, code: string): Reply {
  const from = code === '0' ? 'incoming' : 'parked';
  const to = (['parked', 'active', 'ended'] as const)[Number(code)];
  return onlyIf(hasCall(gateway, from), {
    gateway: moveCalls(gateway, byStatus({ [from]: to })),
    lines: [`+BTRH: ${code}`],
  });
}

const withLink = (gateway: Gateway, changes: Partial<Gateway['link']>): Gateway => ({
  ...gateway,
  link: { ...gateway.link, ...changes },
});

const enable =
  (report: string): Handler =>
  (gateway) => ({
    gateway: withLink(gateway, { reports: [...new Set([...gateway.link.reports, report])] }),
  });

const gain =
  (target: keyof Gateway['gains']): Handler =>
  (gateway, level) => ({
    gateway: { ...gateway, gains: { ...gateway.gains, [target]: Number(level) } },
  });

const says =
  (line: string): Handler =>
  () => ({ lines: [line] });

const HANDLERS: [RegExp, Handler][] = [
  [
    /^AT\+BRSF=(\d+)$/,
    (gateway, bits) => ({
      gateway: withLink(gateway, { features: Number(bits) }),
      lines: [`+BRSF: ${FLAVOURS[gateway.flavour].features}`],
    }),
  ],
  [
    /^AT\+BAC=([\d,]+)$/,
    (gateway, ids) => ({
      gateway: withLink(gateway, { codecs: ids.split(',').map(Number), codec: undefined }),
    }),
  ],
  [/^AT\+BCS=(\d)$/, (gateway, id) => ({ gateway: withLink(gateway, { codec: Number(id) }) })],
  [
    /^AT\+BCC$/,
    (gateway) => onlyIf(negotiatesCodec(gateway), { gateway: { ...gateway, isOnHandset: false } }),
  ],
  [
    /^AT\+CIND=\?$/,
    ({ flavour }) => ({
      lines: [
        `+CIND: ${FLAVOURS[flavour].indicators.map(([name, range]) => `("${name}",${range})`).join()}`,
      ],
    }),
  ],
  [
    /^AT\+CIND\?$/,
    (gateway) => ({
      lines: [
        `+CIND: ${FLAVOURS[gateway.flavour].indicators.map(([name]) => indicatorsOf(gateway)[name]).join()}`,
      ],
    }),
  ],
  [/^AT\+CMER=3,0,0,1(?:,0)?$/, enable('CMER')],
  [/^AT\+CLIP=1$/, enable('CLIP')],
  [/^AT\+CCWA=1$/, enable('CCWA')],
  [/^AT\+CMEE=1$/, enable('CMEE')],
  [/^AT\+CHLD=\?$/, ({ flavour }) => ({ lines: [`+CHLD: ${FLAVOURS[flavour].holdServices}`] })],
  [/^AT\+CHLD=(\d\d?)$/, hold],
  [/^AT\+BTRH=([012])$/, responseHold],
  [/^AT\+BTRH\?$/, (gateway) => ({ lines: hasCall(gateway, 'parked') ? ['+BTRH: 0'] : [] })],
  [
    /^AT\+CLCC$/,
    ({ calls, flavour }) => ({
      lines: calls.map((call) => {
        const codes = [
          call.index,
          Number(call.direction === 'incoming'),
          CALL_STATUSES.indexOf(call.status),
          0,
          Number(call.multiparty),
        ];
        return `+CLCC: ${codes.join()},${partyFields(FLAVOURS[flavour], call, ',')}`;
      }),
    }),
  ],
  [
    /^ATA$/,
    (gateway) =>
      onlyIf(hasCall(gateway, 'incoming'), {
        gateway: moveCalls(gateway, byStatus({ incoming: 'active' })),
      }),
  ],
  [/^AT\+CHUP$/, hangUp],
  [/^ATD([\d*#+,]+);$/, dial],
  [/^ATD>(\d+);$/, (gateway, place) => dial(gateway, SAMPLE_CONTACTS[Number(place) - 1]?.number)],
  [
    /^AT\+BLDN$/,
    (gateway) => dial(gateway, gateway.history.find(({ kind }) => kind === 'dialled')?.number),
  ],
  [
    /^AT\+VTS=([\d*#A-D])$/,
    (gateway, tone) =>
      onlyIf(hasCall(gateway, 'active'), {
        gateway: { ...gateway, tones: (gateway.tones + tone).slice(-KEPT_TONES) },
      }),
  ],
  [
    /^AT\+BVRA=([01])$/,
    (gateway, state) =>
      onlyIf(gateway.calls.length === 0, { gateway: { ...gateway, hasAssistant: state === '1' } }),
  ],
  [/^AT\+VGS=(\d+)$/, gain('speaker')],
  [/^AT\+VGM=(\d+)$/, gain('microphone')],
  [/^AT\+(?:COPS=3,0|NREC=0)$/, () => ({})],
  [
    /^AT\+COPS\?$/,
    ({ network }) => ({ lines: [network.service ? `+COPS: 0,0,"${OPERATOR}"` : '+COPS: 0'] }),
  ],
  [/^AT\+CNUM$/, says(`+CNUM: ,"${OWN_NUMBER}",145,,4`)],
  [/^AT\+BINP=1$/, says(`+BINP: "${SAMPLE_CONTACTS[0]?.number ?? ''}"`)],
  [/^AT\+CGMI$/, says('+CGMI: "Sample"')],
];

export const negotiatesCodec = ({ link }: Gateway): boolean => (link.features & 0x80) !== 0;

/** The unsolicited lines that tell a hands-free unit how the phone has changed. */
export function changeLines(before: Gateway, after: Gateway): string[] {
  if (!after.link.reports.includes('CMER')) return [];
  const flavour = FLAVOURS[after.flavour];
  const [old, now] = [indicatorsOf(before), indicatorsOf(after)];
  const statusesOf = ({ calls }: Gateway): string => calls.map(({ status }) => status).join();
  const isSwap = now.callheld === 1 && statusesOf(before) !== statusesOf(after);
  const waiting = after.calls.find(({ status }) => status === 'waiting');
  const isNewWaiting =
    waiting && !hasCall(before, 'waiting') && after.link.reports.includes('CCWA');
  return [
    ...(isNewWaiting ? [`+CCWA: ${partyFields(flavour, waiting, ',1,')}`] : []),
    ...flavour.indicators.flatMap(([name], index) =>
      old[name] !== now[name] || (name === 'callheld' && isSwap)
        ? [`+CIEV: ${index + 1},${now[name]}`]
        : [],
    ),
  ];
}

/** What the phone becomes, and all that it says, for one command. */
export function reply(gateway: Gateway, command: string): { gateway: Gateway; lines: string[] } {
  const [pattern, handler] = HANDLERS.find(([each]) => each.test(command)) ?? [];
  const result = handler?.(gateway, pattern?.exec(command)?.[1] ?? '') ?? CME.notSupported;
  if (typeof result === 'number') {
    return {
      gateway,
      lines: [gateway.link.reports.includes('CMEE') ? `+CME ERROR: ${result}` : 'ERROR'],
    };
  }
  const { gateway: after = gateway, lines = [] } = result;
  const changes = changeLines(gateway, after);
  const isChangeFirst = FLAVOURS[gateway.flavour].tellsChangesFirst;
  return {
    gateway: after,
    lines: [...lines, ...(isChangeFirst ? [...changes, 'OK'] : ['OK', ...changes])],
  };
}
