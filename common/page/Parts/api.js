// Talks to the server that sent this page. The token is kept until the tab is closed.

const storedToken = () => sessionStorage.getItem("token");

function request(method, path, body, token) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  return fetch(path, { method, body, headers, signal: AbortSignal.timeout(method === "GET" ? 15000 : 40000) });
}

// Gives the answer's JSON, or throws. If the server wants the token even for reading, the reader is asked for it.
async function getJson(path) {
  const token = storedToken();
  const answer = await request("GET", path, undefined, token);
  if (answer.status === 401 && token === storedToken()) {
    if (token) show("login-problem", "That is not the token.");
    sessionStorage.removeItem("token");
    if (!byId("login").open) byId("login").showModal();
  }
  const json = await answer.json();
  if (!answer.ok) throw new Error(json.message);
  return json;
}

byId("login").addEventListener("submit", event => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("login-token").value.trim().replace(/[^ -~]/g, "?"));
  event.target.reset();
  byId("login").close();
});

class BadInput extends Error {}

// Asks first, then sends a command with the token, and shows the server's answer until the operator closes it.
// When the command is accepted, the document gets the event "commanded".
//   title, explanation  what will happen, in plain words
//   action              the label of the button that does it
//   fields              optional inputs, made by field()
//   command(values)     gives {method, path, body} from the fields' values. The body is sent as JSON, unless it is a Blob.
//                       It may be asynchronous, and may throw a BadInput.
function confirmCommand({ title, explanation, action, fields = [], command }) {
  const dialog = byId("confirm"), answer = byId("confirm-answer"), go = byId("confirm-go");
  const tokenField = field("Token", "input", { name: "token", type: "password", autocomplete: "current-password", required: true });
  const tell = (text, refused) => Object.assign(answer, { textContent: text, className: refused ? "problem" : "" });
  const question = byId("confirm-question");
  question.replaceChildren(element("p", explanation), ...fields, ...(storedToken() ? [] : [tokenField]));
  show("confirm-title", title);
  show("confirm-close", "Cancel");
  Object.assign(go, { textContent: action, hidden: false, disabled: false });
  tell("");

  dialog.onsubmit = async event => {
    event.preventDefault();
    const { token: typedToken, ...values } = Object.fromEntries(new FormData(event.target));
    const token = typedToken?.trim().replace(/[^ -~]/g, "?") ?? storedToken();
    go.disabled = byId("confirm-close").disabled = true;
    try {
      const { method, path, body } = await command(values);
      const response = await request(method, path, body instanceof Blob ? body : JSON.stringify(body), token);
      const message = withLocalTimes((await response.json()).message);
      if (response.status === 401) {
        sessionStorage.removeItem("token");
        question.append(tokenField);
        tell("That is not the token.", true);
      } else if (response.ok) {
        sessionStorage.setItem("token", token);
        question.replaceChildren();
        go.hidden = true;
        show("confirm-close", "Close");
        document.dispatchEvent(new Event("commanded"));
        tell(`Accepted. ${message}`.trim());
      } else {
        tell(`Refused, and nothing has changed. ${capitalised(message)}`, true);
      }
    } catch (problem) {
      const silence = "No answer came, so it is not known whether the command ran. Look at the page before you try again.";
      tell(problem instanceof BadInput ? `Nothing was sent. ${problem.message}` : silence, true);
    }
    go.disabled = byId("confirm-close").disabled = false;
  };
  dialog.showModal();
}

byId("login").addEventListener("cancel", event => event.preventDefault());
byId("confirm-close").addEventListener("click", () => byId("confirm").close());
byId("confirm").addEventListener("cancel", event => {
  // Escape must not hide the answer to a command that is under way.
  if (byId("confirm-close").disabled) event.preventDefault();
});

