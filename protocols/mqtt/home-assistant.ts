import {
  MQTT_COMMANDS,
  type MqttCommandName,
  type PlayerReport,
  type VehicleReport,
} from './reports.js';
import { type MqttMessage, topicsUnder } from './topics.js';

interface Entity {
  name: string;
  device_class?: string;
  unit_of_measurement?: string;
  state_class?: string;
}

const measured = (name: string, unit: string, deviceClass?: string): Entity => ({
  name,
  device_class: deviceClass,
  unit_of_measurement: unit,
  state_class: 'measurement',
});

const VEHICLE_SENSORS: Partial<Record<keyof VehicleReport, Entity>> = {
  ignition: { name: 'Ignition' },
  speed_kmh: measured('Speed', 'km/h', 'speed'),
  rpm: measured('Engine speed', 'rpm'),
  gear: { name: 'Gear' },
  outside_c: measured('Outside temperature', '°C', 'temperature'),
  coolant_c: measured('Coolant temperature', '°C', 'temperature'),
  odometer_km: { ...measured('Odometer', 'km', 'distance'), state_class: 'total_increasing' },
};

const VEHICLE_CONTACTS: Partial<Record<keyof VehicleReport, Entity>> = {
  locked: { name: 'Locks', device_class: 'lock' },
  door_open: { name: 'Doors', device_class: 'door' },
  window_open: { name: 'Windows', device_class: 'window' },
};

const PLAYER_SENSORS: Record<keyof PlayerReport, Entity> = {
  status: { name: 'Music' },
  title: { name: 'Title' },
  artist: { name: 'Artist' },
  album: { name: 'Album' },
  phone: { name: 'Phone' },
};

/** The retained messages from which Home Assistant makes one device with all of its entities. */
export function discoveryMessages(
  discoveryPrefix: string,
  prefix: string,
  commands: readonly MqttCommandName[],
): MqttMessage[] {
  const topics = topicsUnder(prefix);
  const node = prefix.replace(/[^\w-]/g, '_');
  const shared = {
    availability_topic: topics.availability,
    device: { identifiers: [node], name: prefix, model: 'dashbridge' },
  };
  const announce = (component: string, key: string, entity: object | undefined): MqttMessage => ({
    topic: `${discoveryPrefix}/${component}/${node}/${key}/config`,
    // An empty payload takes away an entity that an earlier config announced.
    payload: entity ? JSON.stringify({ ...entity, unique_id: `${node}_${key}`, ...shared }) : '',
    retain: true,
  });
  const sensors = (stateTopic: string, entities: Record<string, Entity>): MqttMessage[] =>
    Object.entries(entities).map(([key, entity]) =>
      announce('sensor', key, {
        ...entity,
        state_topic: stateTopic,
        value_template: `{{ value_json.${key} }}`,
      }),
    );

  return [
    ...sensors(topics.vehicle, VEHICLE_SENSORS),
    ...sensors(topics.player, PLAYER_SENSORS),
    ...Object.entries(VEHICLE_CONTACTS).map(([key, entity]) => {
      // For a lock, Home Assistant takes "on" to mean unlocked.
      const [on, off] = entity.device_class === 'lock' ? ['False', 'True'] : ['True', 'False'];
      const state = { state_topic: topics.vehicle, value_template: `{{ value_json.${key} }}` };
      return announce('binary_sensor', key, {
        ...entity,
        ...state,
        payload_on: on,
        payload_off: off,
      });
    }),
    ...MQTT_COMMANDS.map((command) => {
      const name = command.charAt(0).toUpperCase() + command.slice(1);
      const button = { name, command_topic: topics.command, payload_press: command };
      return announce('button', command, commands.includes(command) ? button : undefined);
    }),
  ];
}
