export const wifiConfig = {};

export const wifiSaved = {};
