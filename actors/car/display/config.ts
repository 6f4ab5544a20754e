export const displayConfig = {};

export const displaySaved = {};
