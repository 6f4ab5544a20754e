export type DisplayEvent = never;
