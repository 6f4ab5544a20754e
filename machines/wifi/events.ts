export type WifiEvent = never;
