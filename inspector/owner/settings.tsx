import type { OwnerSetting, SettingValue } from '../../protocols/inspector/owner.js';
import { Hint, Toggle } from '../cockpit/kit.js';
import { complain, post } from '../state/requests.js';
import { usePolled } from './use-polled.js';

const PATH = 'api/settings';
const SPELLINGS: Record<string, string | undefined> = { gps: 'GPS', dsp: 'DSP', kmh: 'km/h' };
const languageNames = new Intl.DisplayNames('en', { type: 'language' });

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const titleOf = (key: string): string =>
  capitalised(
    key
      .split('_')
      .map((word) => SPELLINGS[word] ?? word)
      .join(' '),
  );

function inWords(key: string, value: SettingValue): string {
  if (!value) return 'Off';
  if (value === true) return 'On';
  const isLanguage = key === 'language' && value !== 'auto';
  return (isLanguage ? languageNames.of(String(value)) : undefined) ?? capitalised(String(value));
}

export function Settings() {
  const [settings, show] = usePolled<OwnerSetting[]>(PATH);
  if (!settings) return <Hint>Waiting for the bridge.</Hint>;
  return settings.map((setting) => (
    <SettingRow
      key={setting.key}
      setting={setting}
      onChange={(value) =>
        void post<OwnerSetting[]>(PATH, { [setting.key]: value }).then(show, complain)
      }
    />
  ));
}

function SettingRow(props: { setting: OwnerSetting; onChange: (value: SettingValue) => void }) {
  const { setting, onChange } = props;
  const { key, description, value, choices } = setting;
  return (
    <div class="setting">
      {choices.every((choice) => typeof choice === 'boolean') ? (
        <Toggle label={titleOf(key)} on={value === true} onChange={onChange} />
      ) : (
        <label>
          {titleOf(key)}
          <select
            value={choices.indexOf(value)}
            onChange={({ currentTarget }) =>
              onChange(choices[currentTarget.selectedIndex] ?? value)
            }
          >
            {choices.map((choice, index) => (
              <option value={index}>{inWords(key, choice)}</option>
            ))}
          </select>
        </label>
      )}
      <Hint>{description}</Hint>
    </div>
  );
}
