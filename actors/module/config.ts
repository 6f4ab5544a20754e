export const moduleConfig = {};

export const moduleSaved = {};
