export interface MqttMessage {
  topic: string;
  payload: string;
  retain: boolean;
}

export const ONLINE = 'online';
export const OFFLINE = 'offline';

/** The bridge's topics, under its configured prefix. */
export function topicsUnder(prefix: string) {
  return {
    availability: `${prefix}/availability`,
    vehicle: `${prefix}/vehicle`,
    player: `${prefix}/player`,
    command: `${prefix}/command`,
  };
}
