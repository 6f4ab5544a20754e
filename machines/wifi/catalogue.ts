export { blockAckOriginatorMachine } from './block-ack-originator.js';
export { blockAckRecipientMachine } from './block-ack-recipient.js';
export { tkipCountermeasuresMachine } from './countermeasures.js';
export { wifiHandshakeMachine } from './handshake.js';
export { networkDeviceMachine } from './network-device.js';
export { receiveViewMachine } from './receive-view.js';
export { wifiStationMachine } from './station.js';
