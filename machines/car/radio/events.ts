export type RadioEvent = never;
