import { defineDriver } from '../../symbols/index.js';
import { cookies, dialog } from './actions/browser-state.js';
import { clickImage, download, upload } from './actions/files.js';
import { clear, fill, press, select, submit, type } from './actions/forms.js';
import { frame, go, open, resize, window } from './actions/navigation.js';
import { click, doubleClick, drag, hover, mouse, scroll } from './actions/pointer.js';
import { read, script } from './actions/read.js';
import { see, waitFor } from './actions/see.js';
import { bot, route } from './bots/actions.js';
import { WebSession } from './session.js';
import { settings } from './settings.js';

export const webDriver = defineDriver({
  settings,
  deferred: ['elements', 'pages'],
  secrets: ['auth.password'],
  fields: ['fileName', 'fileSize', 'hex'],
  actions: {
    ...{ open, go, frame, window, resize },
    ...{ click, doubleClick, hover, mouse, drag, scroll, clickImage },
    ...{ fill, clear, type, press, select, submit, upload, download },
    ...{ see, waitFor, read, script, dialog, cookies },
    ...{ bot, route },
  },
  open: (endpoint) => WebSession.open(endpoint),
});
