// One process for all, which starts sooner than one for each file.

import "./floor.js";
import "./messages.js";
import "./plans.js";
import "./settings.js";
import "./status.js";
