#!/usr/bin/env node
// The bundle's `main.js`. It runs `command.js`, which is made from main.ts.
import { requireCached } from './code-cache.js';

requireCached('command');
