// The fields and buttons under one display. Each sends a request, and shows it as JSON.

/** @typedef {(request: object) => Promise<string>} Send Resolves to what fell short, or "". */

export class Controls {
	#element;
	#name;
	#send;
	/** @type {Map<number | string, object>} */
	#unsent = new Map();
	#isSending = false;

	/** @param {HTMLElement} element @param {string} name The display's. @param {Send} send */
	constructor(element, name, send) {
		this.#element = element;
		this.#name = name;
		this.#send = send;
		element.addEventListener("submit", (event) => event.preventDefault());

		this.#part(".idle").addEventListener("click", () => {
			element.querySelectorAll("form").forEach((form) => form.reset());
			this.#unsent.clear();
			this.#queue("idle", { cmd: "idle" });
		});
		this.#part(".item").addEventListener("submit", () => this.#queue(1, {
			cmd: "show", line: 1, left: this.#input(".name").value, right: this.#input(".price").value,
		}));
		this.#part(".scroll").addEventListener("submit", () => {
			const line = this.#part(".fields").children.length;
			this.#queue(line, { cmd: "scroll", line, text: this.#input(".scroll input").value });
		});
		this.#part(".brightness").addEventListener("change", () => this.#queue("brightness",
			{ cmd: "brightness", level: Number(this.#input(".brightness").value) }));
		this.#part(".test").addEventListener("click", () => this.#queue("test", { cmd: "test" }));
	}

	/** @param {number} rows @param {boolean} canDim */
	fitUnit(rows, canDim) {
		const fields = this.#part(".fields");
		if (fields.children.length !== rows) {
			fields.replaceChildren(...Array.from({ length: rows }, (_, i) => this.#field(i + 1)));
		}
		// A unit that cannot dim is either dark or at its brightest.
		for (const option of this.#element.querySelectorAll("option")) {
			option.disabled = !canDim && option.value !== "0" && option.value !== "4";
		}
	}

	/** @param {number} level */
	showBrightness(level) {
		this.#input(".brightness").value = String(level);
	}

	/** @param {string} selector */
	#part(selector) {
		return /** @type {HTMLElement} */ (this.#element.querySelector(selector));
	}

	/** @param {string} selector */
	#input(selector) {
		return /** @type {HTMLInputElement} */ (this.#part(selector));
	}

	/** @param {number} line */
	#field(line) {
		const field = document.createElement("input");
		field.placeholder = `Line ${line}`;
		field.spellcheck = false;
		field.setAttribute("aria-label", `Line ${line} of ${this.#name}`);
		field.addEventListener("input",
			() => this.#queue(line, { cmd: "show", line, text: field.value }));
		return field;
	}

	// One request goes out at a time, so that keystrokes keep their order. Of those that wait
	// under the same `key`, only the newest is sent.
	/** @param {number | string} key @param {{cmd: string} & Record<string, unknown>} request */
	async #queue(key, { cmd, ...fields }) {
		this.#unsent.set(key, { cmd, display: this.#name, ...fields });
		if (this.#isSending) {
			return;
		}
		this.#isSending = true;
		for (const [next, request] of this.#unsent) {
			this.#unsent.delete(next);
			this.#part(".sent").hidden = false;
			this.#part(".sent code").textContent = JSON.stringify(request);
			this.#part(".outcome").textContent = await this.#send(request);
		}
		this.#isSending = false;
	}
}
