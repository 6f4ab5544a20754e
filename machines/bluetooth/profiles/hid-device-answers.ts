import {
  encodeProtocol,
  type HandshakeResult,
  type HidMessage,
  type HidProtocol,
  isHandshakeResult,
  type Malformed,
  type ReportRequest,
} from '../../../protocols/bluetooth/profiles/hid-messages.js';
import { isBootReport } from '../../../protocols/bluetooth/profiles/keys.js';
import { hasBootProtocol, type HidApp } from '../../../protocols/bluetooth/profiles/records.js';
import {
  hasReport,
  parseDescriptor,
} from '../../../protocols/bluetooth/profiles/report-descriptor.js';

export interface DeviceSettings {
  app: HidApp;
  protocol: HidProtocol;
  idleRate: number;
}

export const handshake = (result: HandshakeResult): HidMessage => ({ kind: 'handshake', result });

/** Whether the application must answer it. The boot protocol has ids that no descriptor names. */
export function isForApp(
  { app, protocol }: DeviceSettings,
  message: HidMessage | Malformed,
): message is ReportRequest {
  if (message.kind !== 'getReport' && message.kind !== 'setReport') return false;
  const reportId = message.kind === 'getReport' ? message.reportId : message.data[0];
  if (protocol === 'boot') return reportId === 1 || reportId === 2;
  return hasReport(parseDescriptor(app.descriptor), message.reportType, reportId);
}

export function isInputReport({ app, protocol }: DeviceSettings, report: Uint8Array): boolean {
  if (protocol === 'boot') return isBootReport(report);
  return report.length > 0 && hasReport(parseDescriptor(app.descriptor), 'input', report[0]);
}

/** What the device says by itself, to a message that is not for the application. */
export function ownAnswer(
  { app, protocol, idleRate }: DeviceSettings,
  message: HidMessage | Malformed,
): HidMessage | undefined {
  const byte = (value: number): HidMessage => ({
    kind: 'data',
    reportType: 'other',
    data: Uint8Array.of(value),
  });
  switch (message.kind) {
    case 'getReport':
    case 'setReport':
      return handshake('invalidReportId');
    case 'getProtocol':
      return byte(encodeProtocol(protocol));
    case 'setProtocol':
      return handshake(
        message.protocol === 'report' || hasBootProtocol(app) ? 'successful' : 'unsupportedRequest',
      );
    case 'getIdle':
      return byte(idleRate);
    case 'setIdle':
      return handshake('successful');
    case 'malformed':
      return handshake(message.result);
    default:
      return undefined;
  }
}

/** Undefined if the response does not fit the request. */
export function appAnswer(
  request: ReportRequest,
  response: Uint8Array | HandshakeResult,
): HidMessage | undefined {
  if (typeof response === 'string') {
    const lacksReport = request.kind === 'getReport' && response === 'successful';
    return lacksReport || !isHandshakeResult(response) ? undefined : handshake(response);
  }
  if (request.kind === 'setReport') return undefined;
  return {
    kind: 'data',
    reportType: request.reportType,
    data: response.slice(0, request.maxBytes),
  };
}
