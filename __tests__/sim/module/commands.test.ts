import { expect, test } from '@jest/globals';
import { Subject } from 'rxjs';

import { ActorSystem } from '../../../actors/kernel/actor-system.js';
import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { Cable } from '../../../sim/module/cable.js';
import { startChip } from '../../../sim/module/chip.js';
import { noNetwork } from '../../../sim/module/no-network.js';
import { HOME_NETWORK } from '../../../sim/wifi/neighbourhood.js';

const OK = 'CMDRSP:OK';
const ERROR = 'CMDRSP:ERROR';
const READY = 'EVT:READY TO RECV DATA';
const JOIN = `AT+STASTART=${HOME_NETWORK.ssid},${HOME_NETWORK.passphrase}`;

/** A terminal on the module's line. Its sockets open at once, and the test plays their peers. */
function terminal() {
  const clock = new VirtualClock();
  const cable = new Cable(clock);
  const net = new Subject();
  const handles = [];
  const open = ({ handle }) => {
    handles.push(handle);
    net.next({ type: 'net.opened', handle, port: 4000 });
  };
  const commands = {
    ...noNetwork().commands,
    'net.connect': open,
    'net.listen': open,
    'net.bind': open,
  };
  startChip({ world: new ActorSystem(clock), seed: 1 }, cable.device, {
    ...noNetwork(),
    events: net,
    commands,
  });
  let said = '';
  cable.host.events.subscribe(({ bytes = [] }) => (said += Buffer.from(bytes).toString()));
  cable.host.commands['uart.open']();

  const wait = (milliseconds) => {
    clock.advance(milliseconds);
    const lines = said.split('\r\n').slice(0, -1);
    said = '';
    return lines;
  };
  const write = (text) => cable.host.commands['uart.write']({ bytes: Buffer.from(text) });
  const type = (line, milliseconds = 10) => (write(`${line}\r\n`), wait(milliseconds));
  const arrive = (text, handle = handles.at(-1)) => {
    net.next({ type: 'net.received', handle, data: Buffer.from(text) });
    return wait(10);
  };
  return { type, write, wait, arrive, net, handles };
}

function withSocket() {
  const module = terminal();
  module.type('AT+DATACTL=1');
  module.type('AT+TCPSTART=80,127.0.0.1');
  return module;
}

test('joining, asking and leaving read as documented', () => {
  const { type } = terminal();
  expect(type('AT+ WIFISTATUS =STA, RSSI')).toEqual([ERROR]);
  expect(type(JOIN, 3_000).join('\n')).toMatch(
    /^EVT:WLAN STA CONNECTED\nCONNECTED SSID:Garage\nSTA CONNECT IND: connect to 'Garage' \(-\d+ dBm\)\nip: ([\d.]+), mk: 255.255.255.0, gw: 192.168.4.1, dns: [\d.]+\nEVT:BK STA GOT IP\nsta got ip:\1\nCMDRSP:OK$/,
  );
  expect(type('AT+ WIFISTATUS =STA, RSSI')).toEqual([
    expect.stringMatching(/^CMDRSP:sta_rssi:-\d+$/),
    OK,
  ]);
  expect(type('AT+ WIFISTATUS =STA')).toEqual(['CMDRSP:sta: 1', OK]);
  expect(type('AT+STASTOP')).toEqual([
    'STA DISCONNECT IND: disconnect',
    OK,
    'EVT:WLAN STA DISCONNECTED',
    'EVT:DISCONNECT REASON:DEAUTH_LEAVING(REASON CODE:3)',
  ]);
  expect(type('AT+STASTART=Nowhere', 5_000)).toEqual([
    'EVT:WLAN STA DISCONNECTED',
    'EVT:DISCONNECT REASON:NO_AP_FOUND(REASON CODE:257)',
    'local generated:yes',
    ERROR,
  ]);
});

test.each([
  ['Car', 'channel=1, cipher_type=NONE'],
  ['Car,11', 'channel=11, cipher_type=NONE'],
  ['Car,1234567', 'channel=1, cipher_type=NONE'],
  ['Car,12345678', 'channel=1, cipher_type=WPA2-AES'],
  ['Car,12345678,11', 'channel=11, cipher_type=WPA2-AES'],
])('AT+SAPSTART=%s gives %s', (parameters, result) => {
  const { type } = terminal();
  expect(type(`AT+SAPSTART =${parameters}`)).toEqual([OK]);
  expect(type('AT+WIFISTATUS').slice(0, 2)).toEqual([
    'sta: 0, ap: 1, b/g/n',
    `softap: ssid=Car, ${result}`,
  ]);
  expect(type('AT+WIFISTATUS=AP,BSSID')).toEqual([ERROR]);
});

test.each([
  [0, HOME_NETWORK.channel],
  [1, 11],
])('after AT+CLOSECSA=%i the hotspot ends on channel %i', (closed, channel) => {
  const { type } = terminal();
  expect(type(`AT+CLOSECSA=${closed}`)).toEqual([OK]);
  type('AT+SAPSTART=Car,11');
  type(JOIN, 3_000);
  expect(type('AT+WIFISTATUS=AP,CHANNEL')).toEqual([`CMDRSP:ap_channel:${channel}`, OK]);
  expect(type(`AT+CLOSECSA=${closed}`)).toEqual([ERROR]);
  type('AT+STASTOP');
  expect(type(`AT+CLOSECSA=${closed}`)).toEqual([OK]);
});

test('a ping can be stopped, and lost pings are counted', () => {
  const { type } = terminal();
  expect(type('AT+STAPING=192.168.4.1')).toEqual([ERROR]);
  type(JOIN, 3_000);
  expect(type('AT+STAPING =192.168.4.1,10,100', 500)).toEqual([
    OK,
    expect.stringMatching(/^128 bytes from 192.168.4.1 icmp_seq=0 ttl=\d+ time=\d+ ticks$/),
  ]);
  expect(type('AT+STAPINGSTOP', 5_000)).toEqual([
    OK,
    'ping end, sent cnt: 1, recv cnt: 1, drop cnt: 0(0.0%)',
  ]);
  expect(type('AT+STAPING=192.168.4.200,2', 5_000)).toEqual([
    OK,
    'ping end, sent cnt: 2, recv cnt: 0, drop cnt: 2(100.0%)',
  ]);
});

test('a reset keeps the MAC address, forgets the rest, and loses no command', () => {
  const { type } = withSocket();
  expect(type('AT+WLMAC =c893ffddeebb')).toEqual(['set base mac: c8:93:ff:dd:ee:bb', OK]);
  expect(type('AT+RST\r\nAT+TCPCLOSE=1,0\r\nAT+UDPSTART=1\r\nAT+WLMAC', 1_000)).toEqual([
    OK,
    ERROR,
    ERROR,
    'base mac: c8:93:ff:dd:ee:bb',
    'sta mac: c8:93:ff:dd:ee:bb',
    'ap mac: c8:93:ff:dd:ee:ba',
    OK,
  ]);
});

test('without DATACTL no data goes out or comes in', () => {
  const { type, arrive } = withSocket();
  type('AT+DATACTL=0');
  for (const line of [
    'TCPSTART=80,127.0.0.1',
    'SERVERSTART=80',
    'UDPSTART=80',
    'IPSEND=0,0,0,4',
    'HTTPGET=0,9',
  ]) {
    expect(type(`AT+${line}`)).toEqual([ERROR]);
  }
  expect(arrive('lost')).toEqual([]);
});

test('the fifth client is refused, and a closed descriptor is used again', () => {
  const { type } = withSocket();
  for (const fd of [1, 2, 3])
    expect(type('AT+TCPSTART= 80,127.0.0.1')[0]).toContain(`SOCKET ID:${fd},`);
  expect(type('AT+TCPSTART=80,127.0.0.1')).toEqual([
    'EVT:TCP_CLIENT ID NUMS REACHES LIMITED NUM.',
    ERROR,
  ]);
  expect([type('AT+TCPCLOSE=0,2'), type('AT+UDPCLOSE=2'), type('AT+TCPCLOSE=1,2')]).toEqual([
    [ERROR],
    [ERROR],
    [OK],
  ]);
  expect(type('AT+TCPSTART=80,127.0.0.1')[0]).toContain('SOCKET ID:2,');
});

test('a server turns its fifth peer away', () => {
  const { type, wait, net, handles } = terminal();
  type('AT+DATACTL=1');
  expect(type('AT+SERVERSTART=4000')).toEqual([
    OK,
    'EVT:TCP SERVER INFO:PORT:4000,IP:127.0.0.1,LISTEN FD:0',
  ]);
  for (const handle of 'abcde') net.next({ type: 'net.accepted', handle, server: handles[0] });
  expect(wait(10).slice(-2)).toEqual([
    'EVT:TCP CLIENT CONNECTED,LINK-ID: 4.',
    'EVT:TCP_CLIENT ID NUMS REACHES LIMITED NUM.',
  ]);
});

test('received data is fetched in parts, under either spelling, and only once', () => {
  const { type, arrive } = withSocket();
  expect(arrive('123456')).toEqual(['EVT:TCP CLIENT FD:0, RECVED LENGTH:6 DATA,FROM FD:0']);
  expect([type('AT+IPDATARECV=1,0,0,0,7'), type('AT+IPDATARECV=0,0,0,0,6')]).toEqual([
    [ERROR],
    [ERROR],
  ]);
  expect(type('AT+IPDATARECV=1,0,0,0,4')).toEqual(['1234', OK]);
  expect(type('AT+DATARECV=1,0,0,0,2')).toEqual(['56', OK]);
  expect(type('AT+DATARECV=1,0,0,0,1')).toEqual([ERROR]);
});

test('each packet is discarded 5 s after it came', () => {
  const { type, arrive, wait } = withSocket();
  arrive('a');
  wait(2_000);
  arrive('b');
  expect(wait(2_950)).toEqual([]);
  expect(wait(100)).toEqual(['EVT:recv packet 0 save too long,discard']);
  expect(type('AT+IPDATARECV=1,0,0,0,1')).toEqual([ERROR]);
  expect(wait(2_000)).toEqual(['EVT:recv packet 1 save too long,discard']);
});

test('a send times out when its data falls short, and that data never runs as a command', () => {
  const { type, write, wait } = withSocket();
  expect(type('AT+IPSEND=0,0,0,40')).toEqual([READY]);
  write('AT+RST\r\n');
  expect(wait(4_900)).toEqual([]);
  expect(wait(200)).toEqual(['EVT:AT_SAL_SEND_DATA_TIMEOUT', ERROR]);
  expect(type('AT+TCPCLOSE=1,0')).toEqual([OK]);
});

test('nonsense, an endless line and lengths that do not add up each get one error', () => {
  const { type } = withSocket();
  expect([type('hello'), type('x'.repeat(50_000))]).toEqual([[ERROR], [ERROR]]);
  expect(type('AT+HTTPPOST=2,4,3,3\r\nabcd')).toEqual([READY, ERROR]);
});
