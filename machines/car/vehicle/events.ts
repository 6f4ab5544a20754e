export type VehicleEvent = never;
