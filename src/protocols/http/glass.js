// Draws a `screen` event as a fluorescent dot-matrix glass. Lengths are in dots.

/**
 * @typedef {number[]} Shape A cell's rows, a bit for each dot.
 * @typedef {Record<string, Shape>} Font
 * @typedef {{char: string, rows: string[]}} Glyph
 * @typedef {(interval?: number) => boolean} IsDark Whether what blinks at this rate is off now.
 * @typedef {{
 *   lines: string[], wanted?: string[], columns: number, brightness: number, blink?: number,
 *   cursor?: {visible: boolean, line: number, column: number}, glyphs?: Glyph[], marks?: number[],
 *   reverse_lines?: number[], blink_lines?: number[],
 * }} Screen
 */

const WIDTH = 5, HEIGHT = 7;
const COLUMN_PITCH = 6.6, ROW_PITCH = 10.5, MARGIN = 3.5, DOT = 0.8;
const LINE_BLINK_MS = 500;
const UNLIT = "#0b1a1b", LIT = "#a6ffe9", GLOW = "#12e0b0";
const LIGHT_BY_LEVEL = [0, 0.35, 0.55, 0.78, 1];

const RIGHT_TO_LEFT = /(?=\p{L})[\p{Script=Hebrew}\p{Script=Arabic}]/u;
const FULL_ROW = 0b11111;
/** @type {Shape} */
const BLANK = Array(HEIGHT).fill(0);
const UNKNOWN = [FULL_ROW, ...Array(HEIGHT - 2).fill(0b10001), FULL_ROW];

const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {string} char */
const isPoint = (char) => char === "." || char === ",";

// On a unit with punctuation a line is longer than the glass: a point rides on the cell before it.
/** @param {string} line @param {number} columns */
function cellsOf(line, columns) {
	/** @type {{char: string, point?: string}[]} */
	const cells = [];
	const chars = [...line];
	let riders = chars.length - columns;
	for (const char of chars) {
		const last = cells.at(-1);
		if (riders > 0 && isPoint(char) && last && !last.point && last.char !== " " &&
		    !isPoint(last.char) && !RIGHT_TO_LEFT.test(last.char)) {
			last.point = char;
			riders--;
		} else {
			cells.push({ char });
		}
	}
	return cells;
}

/** @param {Glyph} glyph @returns {Shape} */
function rowsOf(glyph) {
	return glyph.rows.map((row) =>
		[...row].reduce((bits, dot) => bits << 1 | Number(dot === "#"), 0));
}

export class Glass {
	#canvas;
	#font;
	#columns = 0;
	#rows = 0;
	/** @type {Screen | null} */
	#screen = null;
	/** @type {number | undefined} */
	#timer;

	/** @param {HTMLCanvasElement} canvas @param {Font} font */
	constructor(canvas, font) {
		this.#canvas = canvas;
		this.#font = font;
		new ResizeObserver(() => this.#draw()).observe(canvas);
	}

	/** @param {number} columns @param {number} rows */
	resize(columns, rows) {
		this.#columns = columns;
		this.#rows = rows;
		this.#canvas.style.setProperty("--aspect", String(this.#width / this.#height));
	}

	// null leaves it dark.
	/** @param {Screen | null} screen */
	show(screen) {
		this.#screen = screen;
		if (screen) {
			this.resize(screen.columns, screen.lines.length);
		}
		this.#draw();
	}

	get #width() {
		return (this.#columns - 1) * COLUMN_PITCH + WIDTH + 2 * MARGIN;
	}

	get #height() {
		return (this.#rows - 1) * ROW_PITCH + HEIGHT + 2 * MARGIN;
	}

	#draw() {
		clearTimeout(this.#timer);
		const canvas = this.#canvas;
		canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
		canvas.height = Math.round(canvas.width * this.#height / this.#width);
		if (canvas.width === 0) {
			return;
		}
		const scale = canvas.width / this.#width;
		const all = new Path2D(), lit = new Path2D();
		const now = performance.now(), blinks = /** @type {number[]} */ ([]);
		/** @type {IsDark} */
		const isDark = (interval) => {
			if (!interval || stillness.matches) {
				return false;
			}
			blinks.push(interval - now % interval);
			return Math.floor(now / interval) % 2 === 1;
		};
		for (let row = 0; row < this.#rows; row++) {
			for (let column = 0; column < this.#columns; column++) {
				addShape(all, row, column, BLANK.map(() => FULL_ROW));
			}
			if (this.#screen && !isDark(this.#screen.blink)) {
				this.#addLine(lit, this.#screen, row, isDark);
			}
		}

		const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
		context.scale(scale, scale);
		context.fillStyle = UNLIT;
		context.fill(all);
		context.globalAlpha = LIGHT_BY_LEVEL[this.#screen?.brightness ?? 0];
		context.shadowColor = GLOW;
		for (const [colour, blur] of /** @type {const} */ ([[GLOW, 3], [LIT, 0.8]])) {
			context.fillStyle = colour;
			context.shadowBlur = blur * scale;
			context.fill(lit);
		}
		if (blinks.length > 0) {
			this.#timer = setTimeout(() => this.#draw(), Math.min(...blinks));
		}
	}

	/** @param {string} char */
	#shapeOf(char) {
		const glyph = this.#screen?.glyphs?.find((glyph) => glyph.char === char);
		return glyph ? rowsOf(glyph) : char === " " ? BLANK : this.#font[char] ?? UNKNOWN;
	}

	/** @param {Path2D} path @param {Screen} screen @param {number} row @param {IsDark} isDark */
	#addLine(path, screen, row, isDark) {
		const { lines, cursor, marks, reverse_lines, blink_lines } = screen;
		const mask = reverse_lines?.includes(row + 1) ? FULL_ROW : 0;
		if (!(blink_lines?.includes(row + 1) && isDark(LINE_BLINK_MS))) {
			cellsOf(lines[row], this.#columns).forEach(({ char, point }, column) => {
				addShape(path, row, column, this.#shapeOf(char).map((bits) => bits ^ mask));
				addPoint(path, row, column, point);
			});
		}
		if (cursor?.visible && cursor.line === row + 1 && !isDark(LINE_BLINK_MS)) {
			addShape(path, row, cursor.column - 1, [...BLANK, FULL_ROW]);
		}
		if (row === this.#rows - 1) {
			marks?.forEach((column) => addMark(path, row, column - 1));
		}
	}
}

/** @param {number} row @param {number} column */
const cornerOf = (row, column) => [MARGIN + column * COLUMN_PITCH, MARGIN + row * ROW_PITCH];

/** @param {Path2D} path @param {number} row @param {number} column @param {Shape} shape */
function addShape(path, row, column, shape) {
	const [left, top] = cornerOf(row, column);
	shape.forEach((bits, y) => {
		for (let x = 0; x < WIDTH; x++) {
			if (bits >> (WIDTH - 1 - x) & 1) {
				path.rect(left + x + (1 - DOT) / 2, top + y + (1 - DOT) / 2, DOT, DOT);
			}
		}
	});
}

/** @param {Path2D} path @param {number} row @param {number} column @param {string} [point] */
function addPoint(path, row, column, point) {
	const [left, top] = cornerOf(row, column);
	const x = left + (WIDTH + COLUMN_PITCH - DOT) / 2, y = top + HEIGHT - DOT / 2;
	if (point) {
		path.rect(x, y, DOT, DOT);
	}
	if (point === ",") {
		path.rect(x - DOT / 2, y + DOT, DOT, DOT);
	}
}

// An annunciator: a triangle under the last line.
/** @param {Path2D} path @param {number} row @param {number} column */
function addMark(path, row, column) {
	const [left, top] = cornerOf(row, column);
	const x = left + WIDTH / 2, y = top + HEIGHT + 1.2;
	path.moveTo(x - 1.2, y);
	path.lineTo(x + 1.2, y);
	path.lineTo(x, y + 1.4);
	path.closePath();
}
