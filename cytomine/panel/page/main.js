import { setUpAnswer } from "./answer.js";
import { setUpForm } from "./form.js";
import { setUpHistory } from "./history.js";
import { complain } from "./notice.js";
import { setUpProgress } from "./progress.js";
import { ask } from "./server.js";
import { followSession } from "./session.js";
import { state } from "./state.js";
import { setUpTabs } from "./tabs.js";

async function start() {
  setUpTabs();
  const form = await ask("form");
  Object.assign(state, { formats: form.formats, largestFile: form.largest_file });
  setUpForm(form);
  setUpProgress();
  setUpAnswer();
  setUpHistory();
}

start().catch(complain).then(followSession);
