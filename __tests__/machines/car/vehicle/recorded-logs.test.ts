import { expect, test } from '@jest/globals';
import { createActor } from 'xstate';

import { vehicleStateMachine } from '../../../../machines/car/vehicle/vehicle-state.js';
import { received } from '../../../../machines/ibus/events.js';
import { decodeMessage } from '../../../../protocols/ibus/message.js';
import { loadRecording } from '../../../../io/recording/recordings.js';
import { navCoderReadings, readSharedLog, sharedLogs } from '../../../support/frames.js';
import { describeNeeding } from '../../../support/needs.js';
import { EVERY_COMFORT } from '../../../support/story.js';

const MONTHS = { Juni: '06', Juli: '07', August: '08', Oktober: '10', October: '10' };
const PROPERTIES = {
  Time: 'time',
  Date: 'date',
  Range: 'range',
  Distance: 'distance',
  Arrival: 'arrival',
  Average_Speed: 'averageSpeed',
  Consumption_1: 'consumption1',
  Consumption_2: 'consumption2',
};

/** NavCoder groups digits with a dot or a comma, by locale. */
const amount = (digits: string) => Number(digits.replace(/[.,]/g, ''));

/** Our names for those of NavCoder's words that the line holds. */
const named = (line: string, names: Record<string, string>) =>
  Object.entries(names).flatMap(([word, name]) =>
    line.split(/[\s:,]+/).includes(word) ? [name] : [],
  );

/** For each fact: how NavCoder words it, and what those words say in our terms. */
const READINGS = {
  speed: [
    /^Speed\/RPM.*Speed (\d+) km\/h.*, ([\d.]+) RPM/,
    ([, kmh, rpm]) => ({ kmh: amount(kmh), rpm: amount(rpm) }),
  ],
  temperature: [
    /^Temperature.*Outside (-?\d+).*Coolant (\d+)/,
    ([, outside, coolant]) => ({ outsideC: Number(outside), coolantC: Number(coolant) }),
  ],
  odometer: [/^Odometer[:,] ([\d.,]+) km/, ([, km]) => ({ km: amount(km) })],
  drivetrain: [
    /^IKE sensor status[:,].*/,
    ([line]) => ({
      handbrake: line.includes('Handbrake_On'),
      engineRunning: line.includes('Motor_Running'),
      warnings: named(line, { Oil_Pressure_Low: 'oilPressure' }),
      gear:
        named(line, { Gear_P: 'park', Gear_R: 'reverse', Gear_N: 'neutral', Gear_D: 'drive' })[0] ??
        'none',
    }),
  ],
  // Not the locks: NavCoder calls a car unlocked even just after the remote has locked it.
  doors: [
    /^Doors?\/flaps? status[:,].*/i,
    ([line]) => ({
      doors: named(line, {
        DvrDoorFr: 'driver',
        PgrDoorFr: 'passenger',
        DvrDoorRr: 'rearDriver',
        PgrDoorRr: 'rearPassenger',
      }),
      windows: named(line, {
        WndwDvr: 'driver',
        WndwPgr: 'passenger',
        WndwDvrRr: 'rearDriver',
        WndwPgrRr: 'rearPassenger',
      }),
      lids: named(line, { Sunroof: 'sunroof', Boot: 'boot', Bonnet: 'bonnet' }),
    }),
  ],
  lamps: [
    /^Lamp status[:,].*All_OK/,
    ([line]) => ({ on: named(line, { Park: 'parking', Low_Beam: 'lowBeam' }), faults: [] }),
  ],
  key: [
    /^Immobiliser status[:,](?:.*Key_(\d))?/,
    ({ input, 1: key }) => ({
      present: input.includes('Valid_key'),
      number: key ? Number(key) : null,
    }),
  ],
  remote: [
    /Remote Central Locking[:,].*/,
    ([line]) => ({ pressed: named(line, { Lock_Pressed: 'lock', Unlock_Pressed: 'unlock' }) }),
  ],
  daylight: [
    /^Light control status.*Turn_lights_(on|off)/,
    ([, wish]) => ({ lightsWanted: wish === 'on' }),
  ],
  coding: [
    /^Country coding status[:,] Ntwk=(\S+) Lang=(..).*OutTemp=\S*([CF]) .*Dist=(\w+)/,
    ([, cars, language, degrees, distance]) => ({
      cluster: { 'E38/E39': 'high', R50: 'mini' }[cars],
      language: { DE: 'german', US: 'americanEnglish' }[language],
      fahrenheit: degrees === 'F',
      miles: distance === 'mls',
    }),
  ],
  time: [
    /^Time & date: UTC +(\d\d:\d\d) (\d\d) (\w+) (\d{4})/,
    ([, time, day, month, year]) => ({ reported: `${year}-${MONTHS[month]}-${day}T${time}Z` }),
  ],
  trip: [
    new RegExp(`^Update Text.*Layout=(${Object.keys(PROPERTIES).join('|')}) .*F0="([^-"]*)"`),
    ([, property, text]) => ({ values: { [PROPERTIES[property]]: text.trim() } }),
  ],
};

describeNeeding(['shared'], 'logs from real cars', () => {
  const logs = sharedLogs().flatMap(([name, frames]) => (frames ? [name] : []));
  const readings = logs.filter((name) => /^(navcoder|plain)/.test(name)).flatMap(navCoderReadings);

  test.each(Object.keys(READINGS))(
    'vehicle.%s agrees with every line that NavCoder decoded',
    (fact) => {
      const [wording, toFields] = READINGS[fact];
      const vehicle = createActor(vehicleStateMachine).start();
      const lines = readings.filter(({ words }) => wording.test(words));
      expect(lines.length).toBeGreaterThan(5);
      for (const { frame, words } of lines) {
        vehicle.send(received(decodeMessage(frame)));
        const { facts } = vehicle.getSnapshot().context;
        expect(facts[`vehicle.${fact}`]).toMatchObject(toFields(wording.exec(words)));
      }
    },
  );

  test('the ignition agrees too', () => {
    const lines = readings.filter(({ words }) => /^Ignition status[:,]/.test(words));
    const said = lines.map(
      ({ words }) => named(words, { Pos2_On: 'on', Pos1_Acc: 'accessory', Off: 'off' })[0],
    );
    expect(new Set(said).size).toBe(3);
    expect(lines.map(({ frame }) => decodeMessage(frame).position)).toEqual(said);
  });

  test.each(logs)(
    '%s replays with every option on: no actor fails, and no output is driven',
    (name) => {
      const settings = { ...EVERY_COMFORT, quiet_reverse: true, gps_clock: true };
      const { bridge, commands } = loadRecording(readSharedLog(name), {
        config: { settings },
      }).play();
      const sent = commands.flatMap(({ command }) =>
        command.bytes ? [decodeMessage(command.bytes)] : [],
      );

      expect(bridge.actors().filter(({ crashes }) => crashes > 0)).toEqual([]);
      expect(sent.length).toBeGreaterThan(0);
      expect(sent.filter(({ job }) => job === 'driveOutputs')).toEqual([]);
    },
  );

  test("the whole bridge ends a drive's log with the state of its last lines", () => {
    const { bridge } = loadRecording(readSharedLog('navcoder-cdc-drive.log')).play();
    for (const fact of ['temperature', 'doors', 'key']) {
      const [wording, toFields] = READINGS[fact];
      const { words } = navCoderReadings('navcoder-cdc-drive.log').findLast((line) =>
        wording.test(line.words),
      );
      expect(bridge.latest(`vehicle.${fact}`)).toMatchObject(toFields(wording.exec(words)));
    }
  });
});
