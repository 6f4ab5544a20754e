export type IbusEvent = never;
