export type ModuleEvent = never;
