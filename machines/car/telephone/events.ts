export type TelephoneEvent = never;
