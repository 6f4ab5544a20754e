import { lastReport } from '../../protocols/module/reports.js';
import { parseScanTable } from '../../protocols/module/scan-table.js';
import { parseStatus } from '../../protocols/module/status-lines.js';
import type { Milestone, ModuleRequest, Outcome } from './events.js';

/** Told when a request is made, not when its turn comes, so that no retry can overtake a newer wish. */
export function milestonesOfRequest({ id, call }: ModuleRequest): Milestone[] {
  switch (call.name) {
    case 'WIFISCAN':
      return [{ type: 'module.scan.started' }];
    case 'STASTART':
      return [
        { type: 'module.station.connecting', id },
        { type: 'module.station.wanted', network: { ssid: call.ssid, password: call.password } },
      ];
    case 'STASTOP':
      return [{ type: 'module.station.disconnecting' }, { type: 'module.station.wanted' }];
    case 'SAPSTART': {
      const { name, ...hotspot } = call;
      return [
        { type: 'module.hotspot.starting', id },
        { type: 'module.hotspot.wanted', hotspot },
      ];
    }
    case 'SAPSTOP':
      return [{ type: 'module.hotspot.stopping' }, { type: 'module.hotspot.wanted' }];
    case 'exitSleep':
      return [{ type: 'module.sleep.wanted', asleep: false }];
    case 'IPSEND': {
      if (!('address' in call)) return [];
      const { socket, address, port } = call;
      return [{ type: 'module.socket.addressed', socket, to: { address, port } }];
    }
    default:
      return [];
  }
}

export function milestoneOfReply(
  { id, call }: ModuleRequest,
  { status, lines, data, value }: Outcome,
): Milestone | undefined {
  const ok = status === 'ok';
  switch (call.name) {
    case 'WIFISCAN':
      return { type: 'module.scan.finished', found: ok ? parseScanTable(lines).length : undefined };
    case 'STASTART': {
      const reason = ok ? undefined : lastReport(lines, 'module.disconnected')?.reason;
      return { type: 'module.station.attempted', id, joined: ok, reason };
    }
    case 'STASTOP':
      return { type: 'module.station.stopped' };
    case 'SAPSTART':
      return { type: 'module.hotspot.attempted', id, started: ok };
    case 'SAPSTOP':
      return { type: 'module.hotspot.stopped' };
    case 'WIFISTATUS': {
      const wlan = ok ? parseStatus(lines) : undefined;
      return wlan && { type: 'module.status', status: wlan };
    }
    case 'enterSleep':
    case 'exitSleep':
      return ok ? { type: 'module.sleep.wanted', asleep: call.name === 'enterSleep' } : undefined;
    case 'IPDATARECV':
      return { type: 'module.socket.fetched', socket: call.socket, data: ok ? data : undefined };
    case 'TCPCLOSE':
    case 'UDPCLOSE':
      return ok ? { type: 'module.socket.closed', socket: call.socket } : undefined;
    case 'startOta':
      return ok ? { type: 'module.firmware.started', size: call.size } : undefined;
    case 'sendOtaPacket':
      return ok
        ? { type: 'module.firmware.progressed', sent: call.offset + call.data.length }
        : { type: 'module.firmware.failed' };
    case 'stopOta':
      return { type: 'module.firmware.stopped', installed: ok && value === true };
    default:
      return undefined;
  }
}
