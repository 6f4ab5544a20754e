import './styles/theme.css';
import './styles/base.css';

import { render } from 'preact';

import { App } from './shell/app.js';
import { connect } from './state/daemon.js';
import { followTheme } from './state/theme.js';

// A token has done its work once the cookie is set, and must not be bookmarked or passed on.
if (location.search) history.replaceState(null, '', location.pathname + location.hash);
followTheme();
connect();
render(<App />, document.body);
