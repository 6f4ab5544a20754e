export const videoConfig = {};

export const videoSaved = {};
