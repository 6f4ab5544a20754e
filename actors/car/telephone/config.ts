export const telephoneConfig = {};

export const telephoneSaved = {};
