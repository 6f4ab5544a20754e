import { section, setting, text } from '../kernel/setting.js';

export const inspectorConfig = {
  http: section('The inspector and the HTTP routes.', {
    listen: setting(text, '127.0.0.1:8731', 'HOST:PORT to listen on, or "off".'),
  }),
};
