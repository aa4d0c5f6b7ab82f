import { buildApp } from './app.js';
import { serve } from './generated/index.js';

void serve(buildApp);
