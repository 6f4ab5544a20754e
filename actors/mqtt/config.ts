import * as z from 'zod/mini';

import { MQTT_COMMANDS } from '../../protocols/mqtt/reports.js';
import { optionalSetting, secret, section, setting, text } from '../setting.js';

const brokerUrl = z
  .string()
  .check(
    z.refine(
      (url) => /^(mqtts?|wss?):\/\/[^@?\s]+$/.test(url) && URL.canParse(url),
      'expected mqtt://HOST:PORT (or mqtts, ws, wss); a password belongs in mqtt.password',
    ),
  );
const topic = z
  .string()
  .check(z.regex(/^[^\s#+/$]+(\/[^\s#+/]+)*$/, 'expected a topic without spaces or wildcards'));

export const mqttConfig = {
  mqtt: section('Reports to an MQTT broker, for Home Assistant and the like.', {
    url: optionalSetting(brokerUrl, 'mqtt://127.0.0.1:1883', 'The broker. Unset, MQTT is off.'),
    username: optionalSetting(text, 'car', 'For the broker.'),
    password: optionalSetting(secret(), 'change me', 'For the broker.'),
    prefix: setting(topic, 'dashbridge', 'The start of every topic. Give each car its own.'),
    commands: setting(z.array(z.enum(MQTT_COMMANDS)), [], 'What may be sent to the command topic.'),
    discovery: setting(z.boolean(), true, 'Whether the car announces itself to Home Assistant.'),
    discovery_prefix: setting(topic, 'homeassistant', 'Where Home Assistant looks for that.'),
  }),
};
