export type ProfilesEvent = never;
