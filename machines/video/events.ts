export type VideoEvent = never;
