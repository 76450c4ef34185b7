// A till that uses webserial-customer-display, with a pty in place of the browser's serial port.
// Arguments: the folder that has the package, the pty, the display's language, and two lines.
import fs from 'node:fs';

const [folder, path, language, ...lines] = process.argv.slice(2);
const fd = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NOCTTY);
const port = {
	open: async () => {},
	close: async () => fs.closeSync(fd),
	getInfo: () => ({}),
	writable: new WritableStream({ write: (bytes) => void fs.writeSync(fd, bytes) }),
};
Object.defineProperty(globalThis, 'navigator', {
	value: { serial: { addEventListener() {}, requestPort: async () => port } },
});

// The package does not declare its file a module, so it is imported as data.
const name = 'webserial-customer-display';
const source = fs.readFileSync(`${folder}/node_modules/@point-of-sale/${name}/dist/${name}.esm.js`);
const { default: Display } = await import(`data:text/javascript;base64,${source.toString('base64')}`);

const display = new Display({ language });
await display.connect();
await display.line(['To be replaced', 'at once']);
await display.line(lines);
await display.disconnect();
