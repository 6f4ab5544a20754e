export type BluetoothEvent = never;
