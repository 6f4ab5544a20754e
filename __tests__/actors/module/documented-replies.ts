// Each call, the bytes that it must send, a reply in the documented form, and what it means.

const OK = 'CMDRSP:OK';
const READY = 'EVT:READY TO RECV DATA';
const URL = 'http://127.0.0.1/a';
const bytes = (text: string) => new Uint8Array(Buffer.from(text));
const client = { socket: 0, kind: 'client', port: 64256 };
const udp = { socket: 0, kind: 'udp', port: 8084 };
const peer = { address: '127.0.0.1', port: 12138 };
const scanHead = [
  'scan found 2 APs',
  'SSID BSSID RSSI CHAN SECURITY',
  '------------ ---- ---- ---------',
];
const network = {
  ssid: 'Café 2',
  bssid: '10:5f:02:f8:5c:38',
  rssi: -37,
  channel: 6,
  security: 'WPA2-AES',
};
const sendReply = [READY, 'EVT:lWIP_DATA_READY_SEND', 'EVT:SERVER AT_SAL_DATA_SEND SUCCESS', OK];

export const EXCHANGES = [
  {
    call: ({ wlan }) => wlan.scan(),
    sent: 'AT+WIFISCAN\r\n',
    reply: [...scanHead, 'Café 2 10:5f:02:f8:5c:38 -37 6 WPA2-AES', 'EVT:WLAN STA SCAN_DONE', OK],
    means: [network],
  },
  {
    call: ({ wlan }) => wlan.scan('Café 2'),
    sent: 'AT+WIFISCAN=Café 2\r\n',
    reply: [
      ...scanHead,
      'Café 2      10:5f:02:f8:5c:38  -37   6  WPA2-AES',
      'EVT:WLAN STA SCAN_DONE',
      OK,
    ],
    means: [network],
  },
  {
    call: ({ wlan }) => wlan.connect('Home', '12345678'),
    sent: 'AT+STASTART=Home,12345678\r\n',
    reply: [
      'EVT:WLAN STA CONNECTED',
      'CONNECTED SSID:Home',
      "STA CONNECT IND: connect to 'Home' (-35 dBm)",
      'ip: 192.168.31.43, mk: 255.255.255.0, gw: 192.168.31.1, dns: 192.168.31.2',
      'EVT:BK STA GOT IP',
      'sta got ip:192.168.31.43',
      OK,
    ],
    means: {
      address: '192.168.31.43',
      mask: '255.255.255.0',
      gateway: '192.168.31.1',
      dns: '192.168.31.2',
    },
  },
  {
    call: ({ wlan }) => wlan.connect('Gone').catch(({ reason }) => reason),
    sent: 'AT+STASTART=Gone\r\n',
    reply: [
      'EVT:WLAN STA DISCONNECTED',
      'EVT:DISCONNECT REASON:NO_AP_FOUND(REASON CODE:257)',
      'local generated:yes',
      'CMDRSP:ERROR',
    ],
    means: 257,
  },
  {
    call: ({ wlan }) => wlan.disconnect(),
    sent: 'AT+STASTOP\r\n',
    reply: [
      'STA DISCONNECT IND: disconnect',
      OK,
      'EVT:WLAN STA DISCONNECTED',
      'EVT:DISCONNECT REASON:DEAUTH_LEAVING(REASON CODE:3)',
    ],
  },
  {
    call: ({ wlan }) => wlan.startHotspot('Car', { password: '12345678', channel: 11 }),
    sent: 'AT+SAPSTART=Car,12345678,11\r\n',
    reply: [OK],
  },
  {
    call: ({ wlan }) => wlan.startHotspot('Car', { channel: 11 }),
    sent: 'AT+SAPSTART=Car,11\r\n',
    reply: [OK],
  },
  { call: ({ wlan }) => wlan.stopHotspot(), sent: 'AT+SAPSTOP\r\n', reply: [OK] },
  {
    call: ({ wlan }) => wlan.getStatus(),
    sent: 'AT+WIFISTATUS\r\n',
    reply: [
      'sta: 1, ap: 1, b/g/n',
      'EVT:sta:rssi=-37,aid=23,ssid=Café 2,bssid=10:5f:02:f8:5c:38,channel=6,cipher_type=WPA2-AES',
      'softap: ssid=Car, channel=1, cipher_type=WPA2-AES',
      'EVT:ap_ip=192.168.176.1,ap_gate=192.168.176.2,ap_mask=255.255.255.0,ap_dns=0.0.0.0',
      OK,
    ],
    means: {
      standards: 'b/g/n',
      station: { ...network, aid: 23 },
      hotspot: {
        ssid: 'Car',
        channel: 1,
        security: 'WPA2-AES',
        net: {
          address: '192.168.176.1',
          gateway: '192.168.176.2',
          mask: '255.255.255.0',
          dns: '0.0.0.0',
        },
      },
    },
  },
  {
    call: ({ wlan }) => wlan.getNetInfo(),
    sent: 'AT+WIFISTATUS=STA,IP\r\n',
    reply: [
      'CMDRSP:STA_IP=192.168.32.201,GATE=192.168.32.3,MASK=255.255.255.0,DNS=192.168.32.4',
      OK,
    ],
    means: {
      address: '192.168.32.201',
      gateway: '192.168.32.3',
      mask: '255.255.255.0',
      dns: '192.168.32.4',
    },
  },
  {
    call: ({ wlan }) => wlan.getRssi(),
    sent: 'AT+WIFISTATUS=STA,RSSI\r\n',
    reply: ['CMDRSP:sta_rssi:-47', OK],
    means: -47,
  },
  {
    call: ({ net }) => net.ping('192.168.31.1', { count: 2, size: 32 }),
    sent: 'AT+STAPING=192.168.31.1,2,32\r\n',
    reply: [
      OK,
      '60 bytes from 192.168.31.1 icmp_seq=1 ttl=64 time=52 ticks',
      'ping end, sent cnt: 2, recv cnt: 1, drop cnt: 1(50.0%)',
    ],
    means: {
      sent: 2,
      received: 1,
      replies: [{ bytes: 60, from: '192.168.31.1', sequence: 1, ttl: 64, ticks: 52 }],
    },
  },
  {
    call: ({ net }) => net.stopPing(),
    sent: 'AT+STAPINGSTOP\r\n',
    reply: [OK, 'ping end, sent cnt: 4, recv cnt: 4, drop cnt: 0(0.0%)'],
  },
  { call: ({ wlan }) => wlan.setChannelSwitch(false), sent: 'AT+CLOSECSA=1\r\n', reply: [OK] },
  {
    call: ({ system }) => system.getVersion(),
    sent: 'AT+VERSION\r\n',
    reply: ['EVT:version:Jun 9 2025 11:50:19', 'EVT:chip id:72390101', 'EVT:soc: bk7239', OK],
    means: { firmware: 'Jun 9 2025 11:50:19', chipId: '72390101', soc: 'bk7239' },
  },
  {
    call: ({ system }) => system.getMac(),
    sent: 'AT+WLMAC\r\n',
    reply: [
      'base mac: 8c:87:d0:04:2d:6e',
      'sta mac: 8c:87:d0:04:2d:6e',
      'ap mac: 8c:87:d0:04:2d:6f',
      OK,
    ],
    means: {
      base: '8c:87:d0:04:2d:6e',
      station: '8c:87:d0:04:2d:6e',
      hotspot: '8c:87:d0:04:2d:6f',
    },
  },
  {
    call: ({ system }) => system.setMac('8c:87:d0:04:2d:6e'),
    sent: 'AT+WLMAC=8c87d0042d6e\r\n',
    reply: ['set base mac: 8c:87:d0:04:2d:6e', OK],
  },
  { call: ({ net }) => net.setDataPath(true), sent: 'AT+DATACTL=1\r\n', reply: [OK] },
  {
    call: ({ net }) => net.connectTcp('127.0.0.1', 5150),
    sent: 'AT+TCPSTART=5150,127.0.0.1\r\n',
    reply: [
      'EVT:TCP CLIENT PORT:64256,SOCKET ID:0,CONNECTED TO SERVER',
      'SOCKET CREATE SUCCESS',
      OK,
    ],
    means: client,
  },
  {
    call: ({ net }) => net.listenTcp(5350),
    sent: 'AT+SERVERSTART=5350\r\n',
    reply: [OK, 'EVT:TCP SERVER INFO:PORT:5350,IP:192.168.32.201,LISTEN FD:0'],
    means: { socket: 0, kind: 'server', port: 5350 },
  },
  { call: ({ net }) => net.closeSocket(client), sent: 'AT+TCPCLOSE=1,0\r\n', reply: [OK] },
  {
    call: ({ net }) => net.openUdp(8084),
    sent: 'AT+UDPSTART=8084\r\n',
    reply: [
      'EVT:UDP CONNECTION SOCKET ID:0,PORT:8084,IP:192.168.32.201,ESTABLISHED.',
      'SOCKET CREATE SUCCESS',
      OK,
    ],
    means: udp,
  },
  { call: ({ net }) => net.closeSocket(udp), sent: 'AT+UDPCLOSE=0\r\n', reply: [OK] },
  {
    call: ({ net }) => net.send(client, '1\r\n\0'),
    sent: 'AT+IPSEND=0,0,0,4\r\n1\r\n\0',
    reply: sendReply,
  },
  {
    call: ({ net }) => net.send(udp, 'ab', peer),
    sent: 'AT+IPSEND=0,0,12138,127.0.0.1,2\r\nab',
    reply: sendReply,
  },
  {
    call: ({ net }) => net.send(client, '1234').catch(({ message }) => message),
    sent: 'AT+IPSEND=0,0,0,4\r\n1234',
    reply: [READY, 'EVT:AT_SAL_SEND_DATA_TIMEOUT', 'CMDRSP:ERROR'],
    means: 'AT+IPSEND failed: the module waited in vain for the data',
  },
  {
    call: ({ net }) => net.receive(client, { index: 0, length: 4 }),
    sent: 'AT+IPDATARECV=1,0,0,0,4\r\n',
    reply: ['1234', OK],
    means: bytes('1234'),
  },
  {
    call: ({ net }) => net.receive(udp, { index: 0, length: 4 }, peer),
    sent: 'AT+IPDATARECV=1,0,12138,127.0.0.1,0,4\r\n',
    reply: ['1234', OK],
    means: bytes('1234'),
  },
  {
    call: ({ web }) => web.httpRequest(URL, { headers: { A: 'b' } }),
    sent: `AT+HTTPSTART=1,0,24,18,0,6\r\n${URL}A: b\r\n`,
    reply: [READY, 'webclient get response data bytes_read:4', 'test', 'EVT: GET SUCCESS', OK],
    means: { status: undefined, headers: {}, body: bytes('test') },
  },
  {
    call: ({ web }) => web.httpHead(URL),
    sent: `AT+HTTPHEAD=${URL}\r\n`,
    reply: ['HTTP/1.1 200 OK', 'Content-Length: 277', 'Date: Tue, 10 Jun 2025 05:56:26 GMT', OK],
    means: {
      status: 200,
      headers: { 'content-length': '277', date: 'Tue, 10 Jun 2025 05:56:26 GMT' },
      body: bytes(''),
    },
  },
  {
    call: ({ web }) => web.httpGet(URL),
    sent: `AT+HTTPGET=0,18\r\n${URL}`,
    reply: [
      READY,
      'AT_HTTP get position handle response status(200).',
      'EVT: GET SUCCESS, resp data len 4',
      'test',
      OK,
    ],
    means: { status: 200, headers: {}, body: bytes('test') },
  },
  {
    call: ({ web }) => web.httpPost(URL, '{}', 'application/json'),
    sent: `AT+HTTPPOST=2,20,18,2\r\n${URL}{}`,
    reply: [
      READY,
      'HTTP/1.1 200 OK',
      'Content-Length: 5',
      'AT_HTTP post response status (200)',
      'AT_HTTP post response data resp_len:5',
      'AT_HTTP post response data resp:::a=1',
      OK,
    ],
    means: { status: 200, headers: { 'content-length': '5' }, body: bytes('::a=1') },
  },
  {
    call: ({ web }) => web.httpPost(URL, '{}', 'text/xml').catch(({ message }) => message),
    sent: `AT+HTTPPOST=4,20,18,2\r\n${URL}{}`,
    reply: [READY, 'AT_HTTP post response status (400)', 'CMDRSP:ERROR'],
    means: 'AT+HTTPPOST failed: the server answered with status 400',
  },
  {
    call: ({ web }) =>
      web.mqttConnect('127.0.0.1', { username: 'car', password: 'pw', topic: '/cmd' }),
    sent: 'AT+MQTTCLIENT=127.0.0.1,car,pw,/cmd\r\n',
    reply: [OK],
  },
  {
    call: ({ web }) => web.mqttPublish('/cmd', '123456'),
    sent: 'AT+MQTTSEND=/cmd,123456\r\n',
    reply: [OK],
  },
];
