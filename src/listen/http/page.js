// The live page. Its addresses are relative, so that a proxy can put it under any path.

import { Glass } from "./glass.js";

// poled sends something every 2 s. After this much silence the glass can no longer be trusted.
const SILENCE_MS = 5000;
const RETRY_MS = 1000;
// No event tells that a reload has added or removed a display.
const STATUS_MS = 5000;
const POINTER_MS = 2500;
const TOKEN_KEY = "poled-token";

const byId = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const cards = new Map();
let font, mayWrite = false, isLive = false;
let token = withStorage(() => sessionStorage[TOKEN_KEY] ?? localStorage[TOKEN_KEY]);

// A browser may forbid storage. The token then lasts as long as the page.
function withStorage(use) {
	try {
		return use();
	} catch {
		return undefined;
	}
}

// The display that fills the window, or "".
const soloName = () => location.hash.slice(1);

class Refusal extends Error {
	constructor(status, message) {
		super(message);
		this.status = status;
	}
}

async function call(path, options) {
	// A header holds bytes, and the token is UTF-8.
	const bytes = token && String.fromCharCode(...new TextEncoder().encode(token));
	const headers = bytes ? { Authorization: `Bearer ${bytes}` } : {};
	const response = await fetch(path, { ...options, headers });
	if (!response.ok) {
		const reply = await response.json().catch(() => null);
		throw new Refusal(response.status, reply?.error?.message);
	}
	return response;
}

async function ask(request, signal) {
	return (await call("api", { method: "POST", body: JSON.stringify(request), signal })).json();
}

class Card {
	#name;
	#glass;
	#screen = null;
	#unsent = new Map();
	#isSending = false;

	constructor(name) {
		this.#name = name;
		this.element = byId("display").content.firstElementChild.cloneNode(true);
		this.element.dataset.name = name;
		this.element.setAttribute("aria-label", name);
		this.#part("h2").textContent = name;
		this.#part(".fill").href = `#${name}`;
		this.#part(".fill").setAttribute("aria-label", `Fill window with ${name}`);
		this.#part("form").addEventListener("submit", (event) => event.preventDefault());
		this.#part("button").addEventListener("click", () => {
			this.#part("form").reset();
			this.#unsent.clear();
			this.#send("idle", { cmd: "idle" });
		});
		this.#glass = new Glass(this.#part("canvas"), font);
	}

	describe(status) {
		const { driver, model, columns, rows } = status;
		this.#part(".model").textContent = model === "generic" ? driver : `${driver} ${model}`;
		this.#part("form").hidden = !mayWrite;
		const fields = this.#part(".fields");
		if (fields.children.length !== rows) {
			fields.replaceChildren(...Array.from({ length: rows }, (_, i) => this.#field(i + 1)));
		}
		if (!this.#screen) {
			this.#glass.resize(columns, rows);
		}
		this.showState(status);
	}

	showState({ state, reason, advice }) {
		this.#part(".state").textContent = this.element.dataset.state = state;
		this.#part(".reason").textContent = [reason, advice].filter(Boolean).join("\n");
	}

	showScreen(screen) {
		this.#screen = screen;
		const isSolo = soloName() === this.#name;
		// A monitor that is the customer's display need not wait for a busy printer.
		const lines = (isSolo && screen?.wanted) || screen?.lines;
		const text = lines?.join("\n") ?? "";
		if (this.#part(".text").textContent !== text) {
			this.#part(".text").textContent = text;
		}
		this.#glass.show(screen && { ...screen, lines });
	}

	// A display that a reload has added sends no event for as long as it is blank.
	async readIfUnseen(signal) {
		if (!this.#screen) {
			const screen = await ask({ cmd: "read", display: this.#name }, signal);
			this.showScreen(this.#screen ?? screen);
		}
	}

	arrange() {
		const isSolo = soloName() === this.#name;
		this.element.hidden = soloName() !== "" && !isSolo;
		this.#part(".text").setAttribute("aria-live", isSolo ? "polite" : "off");
		this.showScreen(this.#screen);
	}

	#part(selector) {
		return this.element.querySelector(selector);
	}

	#field(line) {
		const field = document.createElement("input");
		field.placeholder = `Line ${line}`;
		field.autocomplete = "off";
		field.spellcheck = false;
		field.setAttribute("aria-label", `Line ${line} of ${this.#name}`);
		field.addEventListener("input",
			() => this.#send(line, { cmd: "show", line, text: field.value }));
		return field;
	}

	// One request at a time, so that keys keep their order. The newest for each `key` wins.
	async #send(key, request) {
		this.#unsent.set(key, request);
		if (this.#isSending) {
			return;
		}
		this.#isSending = true;
		for (const [next, fields] of this.#unsent) {
			this.#unsent.delete(next);
			this.#part(".outcome").textContent =
				await ask({ ...fields, display: this.#name }, AbortSignal.timeout(SILENCE_MS))
					.then((reply) => reply.warnings?.join("; ") ?? "", explain);
		}
		this.#isSending = false;
	}
}

function explain(error) {
	return error instanceof Refusal && error.message ? error.message : "poled cannot be reached";
}

function arrange() {
	const solo = soloName();
	const isMissing = solo ? !cards.has(solo) : cards.size === 0;
	document.body.classList.toggle("solo", solo !== "");
	document.title = solo ? `${solo} · poled` : "poled";
	byId("nothing").hidden = !isLive || !isMissing;
	byId("nothing").textContent = solo ? `There is no display ${solo}.` : "There are no displays.";
	cards.forEach((card) => card.arrange());
}

function cardOf(name) {
	if (!cards.has(name)) {
		cards.set(name, new Card(name));
		byId("displays").append(cards.get(name).element);
		cards.get(name).arrange();
	}
	return cards.get(name);
}

function keepOnly(names) {
	for (const [name, card] of cards) {
		if (!names.includes(name)) {
			card.showScreen(null);
			card.element.remove();
			cards.delete(name);
		}
	}
}

async function readStatus(signal) {
	const { displays } = await (await call("api/status", { signal })).json();
	keepOnly(displays.map(({ name }) => name));
	displays.forEach((status) => cardOf(status.name).describe(status));
	arrange();
}

async function followReload(signal) {
	await readStatus(signal);
	await Promise.all([...cards.values()].map((card) => card.readIfUnseen(signal)));
}

function showLink(live, message) {
	isLive = live;
	document.body.classList.toggle("lost", !live && message !== "");
	if (byId("link").textContent !== message) {
		byId("link").textContent = message;
	}
	if (!live) {
		for (const card of cards.values()) {
			card.showScreen(null);
			card.showState({ state: "unknown" });
		}
	}
	arrange();
}

// EventSource can neither send a token nor tell of silence, so the stream is read by hand.
async function readEvents(response, onSignOfLife) {
	const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
	let rest = "";
	for (let chunk; !(chunk = await reader.read()).done;) {
		onSignOfLife();
		const lines = (rest + chunk.value).split("\n");
		rest = lines.pop();
		const screens = new Map(); // of a burst, only each display's last is worth drawing
		for (const line of lines.filter((line) => line.startsWith("data: "))) {
			const event = JSON.parse(line.slice("data: ".length));
			if (event.event === "screen") {
				screens.set(event.display, event);
			} else {
				cardOf(event.display).showState(event);
			}
		}
		screens.forEach((screen, name) => cardOf(name).showScreen(screen));
	}
}

// Runs for as long as the connection lasts.
async function follow() {
	const connection = new AbortController(), { signal } = connection;
	let silence, poll;
	const onSignOfLife = () => {
		clearTimeout(silence);
		silence = setTimeout(() => connection.abort(), SILENCE_MS);
	};
	try {
		onSignOfLife();
		font ??= await (await fetch("font.json", { signal })).json();
		const { access } = await ask({ cmd: "hello" }, signal);
		mayWrite = access !== "none" && access !== "read";
		await readStatus(signal);
		const events = await call("api/events?events=screen,state", { signal });
		showLink(true, "Live");
		// If the trouble lasts, the stream will show it.
		poll = setInterval(() => followReload(signal).catch(() => {}), STATUS_MS);
		await readEvents(events, onSignOfLife);
	} finally {
		clearTimeout(silence);
		clearInterval(poll);
		connection.abort();
	}
}

async function askForToken() {
	keepOnly([]);
	showLink(false, "");
	byId("login-note").textContent = token ? "That token was refused." : "";
	withStorage(() => [sessionStorage, localStorage].forEach((kept) => kept.removeItem(TOKEN_KEY)));
	byId("login").hidden = false;
	byId("token").focus();
	await new Promise((resolve) => byId("login").addEventListener("submit", resolve, { once: true }));
	token = byId("token").value.trim();
	withStorage(() => (byId("remember").checked ? localStorage : sessionStorage)
		.setItem(TOKEN_KEY, token));
	byId("token").value = "";
	byId("login").hidden = true;
}

let pointerTimer;
for (const type of ["pointermove", "pointerdown"]) {
	addEventListener(type, () => {
		document.body.classList.add("pointing");
		clearTimeout(pointerTimer);
		pointerTimer = setTimeout(() => document.body.classList.remove("pointing"), POINTER_MS);
	});
}
addEventListener("hashchange", arrange);
addEventListener("keydown", (event) => {
	if (event.key === "Escape" && soloName()) {
		location.hash = "";
	}
});
byId("login").addEventListener("submit", (event) => event.preventDefault());

arrange();
for (;;) {
	const error = await follow().catch((error) => error);
	if (error?.status === 401) {
		await askForToken();
	} else {
		showLink(false, `${explain(error)}. Trying again…`);
		await sleep(RETRY_MS);
	}
}
