// The live page. Its addresses are relative, so that a proxy can put it under any path.

import { Controls } from "./controls.js";
import { Glass } from "./glass.js";

/**
 * @typedef {import("./glass.js").Screen} Screen
 * @typedef {{state: string, reason?: string, advice?: string}} State
 * @typedef {State & {
 *   name: string, driver: string, model: string, columns: number, rows: number, port: string,
 *   capabilities: {brightness: boolean},
 * }} Status
 * @typedef {HTMLElementTagNameMap} Tags
 */

// poled sends something every 2 s. After this much silence the glass can no longer be trusted.
const SILENCE_MS = 5000;
const RETRY_MS = 1000;
// Events do not tell a display that a reload has removed from one that is unplugged.
const STATUS_MS = 5000;
const POINTER_MS = 2500;
const TOKEN_KEY = "poled-token";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
// TypeScript 4.8 does not know this one.
/** @type {(ms: number) => AbortSignal} */
const timeout = (ms) => /** @type {any} */ (AbortSignal).timeout(ms);

const template = /** @type {HTMLTemplateElement} */ (byId("display"));
const tokenField = /** @type {HTMLInputElement} */ (byId("token"));
const rememberBox = /** @type {HTMLInputElement} */ (byId("remember"));

/** @type {Map<string, Card>} */
const cards = new Map();
/** @type {import("./glass.js").Font} */
let font;
let mayWrite = false, isLive = false;
/** @type {string | undefined} */
let token = withStorage(() => sessionStorage[TOKEN_KEY] ?? localStorage[TOKEN_KEY]);

// A browser may forbid storage. The token then lasts as long as the page.
/** @template T @param {() => T} use */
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
	/** @param {number} status @param {string} [message] */
	constructor(status, message) {
		super(message);
		this.status = status;
	}
}

/** @param {string} path @param {RequestInit} options */
async function call(path, options) {
	// A header holds bytes, and the token is UTF-8.
	const bytes = token && String.fromCharCode(...new TextEncoder().encode(token));
	const headers = bytes ? { Authorization: `Bearer ${bytes}` } : undefined;
	const response = await fetch(path, { ...options, headers });
	if (!response.ok) {
		const reply = await response.json().catch(() => null);
		throw new Refusal(response.status, reply?.error?.message);
	}
	return response;
}

/** @param {object} request @param {AbortSignal} signal */
async function ask(request, signal) {
	return (await call("api", { method: "POST", body: JSON.stringify(request), signal })).json();
}

class Card {
	#name;
	#glass;
	/** @type {Screen | null} */
	#screen = null;
	#controls;
	#state = "unknown";

	/** @param {string} name */
	constructor(name) {
		this.#name = name;
		this.element = /** @type {HTMLElement} */
			(template.content.children[0].cloneNode(true));
		this.element.dataset.name = name;
		this.element.setAttribute("aria-label", name);
		this.#part("h2").textContent = name;
		this.#part(".fill").setAttribute("href", `#${name}`);
		this.#part(".fill").setAttribute("aria-label", `Fill window with ${name}`);
		this.#controls = new Controls(this.#part(".controls"), name, sendForOutcome);
		this.#glass = new Glass(this.#part("canvas"), font);
	}

	/** @param {Status} status */
	describe(status) {
		const { driver, model, columns, rows, port, capabilities } = status;
		this.#part(".model").textContent = model === "generic" ? driver : `${driver} ${model}`;
		this.#part(".simulated").hidden = port !== "sim";
		this.#part(".controls").hidden = !mayWrite;
		this.#controls.fitUnit(rows, capabilities.brightness);
		if (!this.#screen) {
			this.#glass.resize(columns, rows);
		}
		this.showState(status);
	}

	/** @param {State} state */
	showState({ state, reason, advice }) {
		this.#part(".state").textContent = this.element.dataset.state = this.#state = state;
		this.#part(".reason").textContent = [reason, advice].filter(Boolean).join("\n");
		this.#part(".why-dark").textContent = whyDark(this.#state, this.#screen);
	}

	/** @param {Screen | null} screen */
	showScreen(screen) {
		if (screen && screen.brightness !== this.#screen?.brightness) {
			this.#controls.showBrightness(screen.brightness);
		}
		this.#screen = screen;
		this.#part(".why-dark").textContent = whyDark(this.#state, screen);
		const isSolo = soloName() === this.#name;
		// A monitor that is the customer's display need not wait for a busy printer.
		const lines = (isSolo && screen?.wanted) || screen?.lines || [];
		const text = lines.join("\n");
		if (this.#part(".text").textContent !== text) {
			this.#part(".text").textContent = text;
		}
		this.#glass.show(screen && { ...screen, lines });
	}

	// A display that a reload has added sends no event for as long as it is blank.
	/** @param {AbortSignal} signal */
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

	/** @template {string} S @param {S} selector */
	#part(selector) {
		return /** @type {S extends keyof Tags ? Tags[S] : HTMLElement} */ (
			this.element.querySelector(selector));
	}
}

// Returns "" if the glass is lit.
/** @param {string} state @param {Screen | null} screen */
function whyDark(state, screen) {
	if (state === "unknown") {
		return "Dark, because this page has lost poled and cannot tell what is shown.";
	}
	if (state === "absent") {
		return "poled cannot reach this unit. The grey text will be drawn when it is back.";
	}
	if (screen?.brightness === 0) {
		return "Dark, because its brightness is 0.";
	}
	if (!screen || screen.lines.join("").trim() !== "") {
		return "";
	}
	return screen.wanted?.join("").trim()
		? "Dark, because its text is waiting for the line."
		: "Dark, because there is nothing to show. Set idle1 in its configuration for a greeting.";
}

/** @param {object} request */
function sendForOutcome(request) {
	return ask(request, timeout(SILENCE_MS))
		.then((reply) => reply.warnings?.join("; ") ?? "", explain);
}

/** @param {unknown} error */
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

/** @param {string} name */
function cardOf(name) {
	let card = cards.get(name);
	if (!card) {
		card = new Card(name);
		cards.set(name, card);
		byId("displays").append(card.element);
		card.arrange();
	}
	return card;
}

/** @param {string[]} names */
function keepOnly(names) {
	for (const [name, card] of cards) {
		if (!names.includes(name)) {
			card.showScreen(null);
			card.element.remove();
			cards.delete(name);
		}
	}
}

/** @param {AbortSignal} signal */
async function readStatus(signal) {
	/** @type {{displays: Status[]}} */
	const { displays } = await (await call("api/status", { signal })).json();
	keepOnly(displays.map(({ name }) => name));
	displays.forEach((status) => cardOf(status.name).describe(status));
	arrange();
}

/** @param {AbortSignal} signal */
async function followReload(signal) {
	await readStatus(signal);
	await Promise.all([...cards.values()].map((card) => card.readIfUnseen(signal)));
}

/** @param {boolean} live @param {string} message */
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
/** @param {Response} response @param {() => void} onSignOfLife */
async function readEvents(response, onSignOfLife) {
	const body = /** @type {ReadableStream<Uint8Array>} */ (response.body);
	const reader = body.pipeThrough(new TextDecoderStream()).getReader();
	let rest = "";
	for (let chunk; !(chunk = await reader.read()).done;) {
		onSignOfLife();
		const lines = (rest + chunk.value).split("\n");
		rest = lines.pop() ?? "";
		/** @type {Map<string, Screen>} */
		const screens = new Map(); // In a burst, only each display's last is worth drawing.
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
	let silence = 0, poll = 0;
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
	tokenField.focus();
	await new Promise((resolve) => byId("login").addEventListener("submit", resolve, { once: true }));
	const entered = token = tokenField.value.trim();
	withStorage(() => (rememberBox.checked ? localStorage : sessionStorage)
		.setItem(TOKEN_KEY, entered));
	tokenField.value = "";
	byId("login").hidden = true;
}

/** @type {number | undefined} */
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
