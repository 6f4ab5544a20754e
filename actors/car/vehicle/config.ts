export const vehicleConfig = {};

export const vehicleSaved = {};
